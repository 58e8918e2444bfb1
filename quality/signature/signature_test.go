package signature

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"ficha/capture"
	"ficha/fixtures/synth"
	"ficha/internal/testenv"
	"ficha/quality"
)

func check(t testing.TB, r *capture.Raster, o Options) Analysis {
	t.Helper()
	a, err := Check(r, o)
	if err != nil {
		t.Fatal(err)
	}
	return a
}

// outcome is the verdict and the codes, as in "rejected blank".
func outcome(a Analysis) string {
	words := []string{string(a.Result.Verdict)}
	for _, f := range a.Result.Findings {
		words = append(words, strings.TrimPrefix(f.Code, "signature."))
	}
	return strings.Join(words, " ")
}

// surroundings are the ways in which a 1200x400 field reaches us. None should change what is found in it.
func surroundings(t testing.TB, s scene) map[string]scene {
	return map[string]scene{
		"clean":               s,
		"grainy tinted paper": s.grainy(6),
		"uneven light":        s.unevenlyLit(),
		"a level shadow":      s.shaded(200, 0.02),
		"a steep shadow":      s.shaded(-1500, 3).grainy(3),
		"blue ink":            s.each(func(_, _, grey float64) float64 { return 110 + grey*135/255 }),
		"transparent":         s.transparent(t),
		"light on dark":       s.each(func(_, _, grey float64) float64 { return 255 - grey }),
		"dust":                s.specks(150),
		"heavy JPEG":          s.grainy(3).compressed(t, 25),
		"a guide line":        s.line(50, 240, 1150, 240, 3),
		"a line to the edges": s.line(-9, 230, 1209, 230, 2),
		"a skewed line":       s.line(50, 220, 1150, 260, 3).grainy(4),
		"a dotted line":       s.dotted(245),
		"a line and caption":  s.line(50, 340, 1150, 340, 3).text(430, 380, "Assinatura do titular"),
		"a box":               s.box(30, 20, 1170, 380, 0),
		"a box and a line":    s.box(30, 20, 1170, 380, 0).line(80, 250, 1120, 250, 2),
		"a skewed, named box": s.within(-60, -80, 1260, 480).box(70, 60, 1260, 480, 0.02).text(80, 45, "ASSINATURA"),
		"a border":            s.surrounded(func(x, y float64) bool { return x >= 2 && y >= 2 && x < 1198 && y < 398 }, 0),
		"a scanner's lid":     s.surrounded(func(x, y float64) bool { return y > 30-x*0.035 && x < 1165+y*0.035 }, 20),
		"a desk":              s.within(-500, -400, 1700, 800).surrounded(func(x, y float64) bool { return x > 450 && x < 1750 && y > 350+x/50 && y < 850 }, 70).grainy(3),
		"a whole page":        s.within(-600, -900, 1880, 1100).specks(60),
	}
}

func TestTheSameInkIsFoundInAnySurroundings(t *testing.T) {
	t.Parallel()
	for seed, pen := range []float64{5, 2.5} {
		clean := signed(t, uint64(seed), synth.SignatureOptions{Pen: pen})
		want := check(t, clean.raster(300), Options{}).Result.Measures
		for name, s := range surroundings(t, clean) {
			a := check(t, s.raster(300), Options{})
			got := a.Result.Measures
			if outcome(a) != "accepted" || math.Abs(got["ink_width_px"]/want["ink_width_px"]-1) > 0.04 ||
				math.Abs(got["ink_height_px"]/want["ink_height_px"]-1) > 0.1 || math.Abs(got["fill"]/want["fill"]-1) > 0.3 {
				t.Errorf("pen %v, %s: %s %v, want %v", pen, name, outcome(a), got, want)
			}
		}
	}
}

func TestAnUnsignedFieldIsBlankInAnySurroundings(t *testing.T) {
	t.Parallel()
	scenes := surroundings(t, page(1200, 400))
	scenes["one pixel"] = page(1, 1)
	for name, s := range scenes {
		if a := check(t, s.raster(300), Options{Renditions: true}); outcome(a) != "rejected blank" || a.Print != nil {
			t.Errorf("%s: %s %v", name, outcome(a), a.Result.Measures)
		}
	}
}

func TestFaults(t *testing.T) {
	t.Parallel()
	good, random := signed(t, 3, synth.SignatureOptions{}), rand.New(rand.NewPCG(3, 3))
	letter := page(1200, 800)
	for y := 60; y < 780; y += 45 {
		letter = letter.text(40, y, "Declaro que as informações acima são verdadeiras e completas.")
	}
	for _, c := range []struct {
		name string
		s    scene
		want string
	}{
		{"cut on the right", good.within(0, 0, 800, 400), "rejected cut_off"},
		{"cut on the left", good.within(400, 0, 1200, 400), "rejected cut_off"},
		{"cut at the top", good.within(0, 150, 1200, 400), "rejected cut_off"},
		{"cut at the bottom", good.within(0, 0, 1200, 215), "rejected cut_off"},
		{"cut all round", good.within(300, 160, 900, 225), "rejected cut_off"},
		{"cut by a border", good.within(0, 0, 800, 400).surrounded(func(x, y float64) bool { return x >= 2 && y >= 2 && x < 798 && y < 398 }, 0), "rejected cut_off"},
		{"larger than the pad", signed(t, 3, synth.SignatureOptions{Scale: 1.6}), "rejected cut_off"},
		{"cut, then trimmed", good.within(0, 0, 800, 400).trimmed(), "review cut_off"},
		{"a dot", page(600, 200).line(300, 100, 300, 100, 14), "rejected too_small"},
		{"a tick", page(600, 200).line(300, 100, 310, 115, 4).line(310, 115, 330, 85, 4), "rejected too_small"},
		{"a dash", page(900, 300).line(300, 160, 520, 120, 5), "review too_plain"},
		{"a cross", page(900, 300).line(400, 100, 500, 200, 5).line(400, 200, 500, 100, 5), "accepted"},
		{"faint", signed(t, 3, synth.SignatureOptions{Faint: 0.75}), "accepted faint"},
		{"a marker pen", signed(t, 3, synth.SignatureOptions{Pen: 14}), "accepted"},
		{"a typed letter", letter, "rejected not_signature"},
		{"noise", page(600, 300).each(func(_, _, _ float64) float64 { return 255 * random.Float64() }), "rejected not_signature"},
		{"a fine pattern", page(1000, 1000).each(func(x, y, _ float64) float64 { return float64(255 * ((int(x) | int(y)) & 1)) }), "rejected not_signature"},
		{"a portrait", scene{decode(t, synth.Portrait(1, synth.PortraitOptions{})).Gray}, "rejected not_signature"},
		{"a fingerprint", scene{decode(t, synth.Finger(1, synth.FingerOptions{})).Gray}, "rejected not_signature"},
	} {
		if a := check(t, c.s.raster(300), Options{}); outcome(a) != c.want {
			t.Errorf("%s: %s, want %s %v", c.name, outcome(a), c.want, a.Result.Measures)
		}
	}
}

func TestATrimmedPictureIsNotCutOff(t *testing.T) {
	t.Parallel()
	for seed := range uint64(12) {
		s := signed(t, seed, synth.SignatureOptions{Pen: 3 + float64(seed)/2}).trimmed()
		if a := check(t, s.raster(0), Options{}); outcome(a) != "accepted" || a.Result.Measures["printed_lines"] != 0 {
			t.Errorf("seed %d: %s %v", seed, outcome(a), a.Result.Measures)
		}
	}
}

func TestResolution(t *testing.T) {
	t.Parallel()
	width := func(a Analysis) float64 { return a.Result.Measures["ink_width_px"] }
	at := func(dpi int) Analysis {
		return check(t, decode(t, synth.Signature(1, synth.SignatureOptions{DPI: dpi})), Options{})
	}
	right, fine, coarse, screen := at(300), at(600), at(150), at(96)
	if outcome(fine) != "accepted resolution" || math.Abs(width(fine)-width(right)) > 3 {
		t.Errorf("600 dpi: %s, %v wide against %v", outcome(fine), width(fine), width(right))
	}
	if outcome(coarse) != "accepted resolution" || math.Abs(2*width(coarse)-width(right)) > 4 {
		t.Errorf("150 dpi: %s, %v wide against %v", outcome(coarse), width(coarse), width(right))
	}
	if outcome(screen) != "accepted" || !slices.Contains(screen.Result.NotAssessed, "signature.resolution") {
		t.Errorf("96 dpi: %+v", screen.Result)
	}
}

func TestStrictTakesOnlyAFileFitForPrint(t *testing.T) {
	t.Parallel()
	small := decode(t, synth.Signature(1, synth.SignatureOptions{}))
	for want, r := range map[string]*capture.Raster{
		"rejected format":            small,
		"rejected resolution format": decode(t, synth.Signature(1, synth.SignatureOptions{DPI: 200})),
		"accepted":                   decode(t, check(t, small, Options{Renditions: true}).Print),
	} {
		if got := outcome(check(t, r, Options{Strict: true})); got != want {
			t.Errorf("%s, want %s", got, want)
		}
	}
}

func TestLimitsComeFromTheProfile(t *testing.T) {
	limits := quality.DefaultProfile().Signature
	limits.MinLength = 2000
	if got := outcome(check(t, signed(t, 1, synth.SignatureOptions{}).raster(300), Options{Limits: limits})); got != "rejected too_small" {
		t.Error(got)
	}
}

func TestTheSampleIsAccepted(t *testing.T) {
	r := decode(t, testenv.Read(t, testenv.Shared(t, "samples/complete/signature.png")))
	if a := check(t, r, Options{Renditions: true}); outcome(a) != "accepted" || a.Print == nil || a.Digital == nil {
		t.Error(outcome(a))
	}
}

func TestFacesAndPrintsAreNoSignatures(t *testing.T) {
	t.Parallel()
	for _, pattern := range []string{"samples/*/face.jpg", "samples/two-missing/finger-*", "corpus/finger/fvc/*/10[147]_1.png", "corpus/finger/tenprint/card/pos*[13].wsq"} {
		for _, path := range testenv.SharedFiles(t, pattern) {
			if a := check(t, decode(t, testenv.Read(t, path)), Options{}); !strings.HasPrefix(outcome(a), "rejected not_signature") {
				t.Errorf("%s: %s %v", path, outcome(a), a.Result.Measures)
			}
		}
	}
}

func TestAnyScribbleOfAnySizeGetsAVerdict(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(4, 4))
	for range 300 {
		w, h := 1+random.IntN(1<<random.IntN(10)), 1+random.IntN(1<<random.IntN(9))
		s := page(w, h)
		for range random.IntN(6) {
			x, y := float64(random.IntN(w)), float64(random.IntN(h))
			s = s.line(x*float64(random.IntN(2)), y, float64(random.IntN(2*w)), y*(1-random.Float64()*float64(random.IntN(2))), 1+9*random.Float64())
		}
		a := check(t, s.raster(float64(random.IntN(3))*300), Options{Renditions: true})
		if (a.Result.Verdict == quality.Rejected) != (a.Print == nil) {
			t.Errorf("%dx%d: %s with %d bytes", w, h, outcome(a), len(a.Print))
		}
	}
}

func BenchmarkCheckWithRenditions(b *testing.B) {
	file := synth.Signature(1, synth.SignatureOptions{})
	r := decode(b, file)
	each := testenv.CPUTime(func() {
		for b.Loop() {
			check(b, r, Options{Renditions: true})
		}
	})
	decoding := testenv.CPUTime(func() {
		for range b.N {
			decode(b, file)
		}
	})
	b.ReportMetric(1000*each.Seconds()/float64(b.N), "cpu-ms")
	b.ReportMetric(each.Seconds()/decoding.Seconds(), "png-decodes")
}
