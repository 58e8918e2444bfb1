package slap

import (
	"fmt"
	"image"
	"image/draw"
	"maps"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"ficha/capture"
	"ficha/fixtures/synth"
	"ficha/quality"
	"ficha/quality/finger/minutiae"
)

type prints = map[capture.Position]*minutiae.Template

func decode(t testing.TB, data []byte) *image.Gray {
	t.Helper()
	raster, err := capture.Decoder{}.Gray(t.Context(), data)
	if err != nil {
		t.Fatal(err)
	}
	return raster.Gray
}

func whitePage(width, height int) *image.Gray {
	page := image.NewGray(image.Rect(0, 0, width, height))
	for i := range page.Pix {
		page.Pix[i] = math.MaxUint8
	}
	return page
}

// turn rotates an image clockwise onto a white page that holds all of it.
func turn(img *image.Gray, degrees float64) *image.Gray {
	if degrees == 0 {
		return img
	}
	back, w, h := cmplx.Rect(1, -degrees*degree), float64(img.Rect.Dx()), float64(img.Rect.Dy())
	cos, sin := math.Abs(real(back)), math.Abs(imag(back))
	out := whitePage(int(w*cos+h*sin), int(w*sin+h*cos))
	for y := range out.Rect.Dy() {
		for x := range out.Rect.Dx() {
			from := complex(float64(x-out.Rect.Dx()/2), float64(y-out.Rect.Dy()/2))*back + complex(w/2, h/2)
			if real(from) >= 0 && imag(from) >= 0 && real(from) < w-1 && imag(from) < h-1 {
				out.Pix[y*out.Stride+x] = sample(img, real(from), imag(from))
			}
		}
	}
	return out
}

func parseCodes(t *testing.T, codes string) (list []capture.Unavailable) {
	for code := range strings.FieldsSeq(codes) {
		u, err := capture.ParseUnavailable(code)
		if err != nil {
			t.Fatal(err)
		}
		list = append(list, u)
	}
	return list
}

func cutAndProve(t *testing.T, img *image.Gray, slot capture.Slot, codes string, singles prints, want ...capture.Position) {
	t.Helper()
	cut, findings := Cut(img, slot, parseCodes(t, codes))
	if got := slices.Sorted(maps.Keys(cut)); len(findings) > 0 || !slices.Equal(got, slices.Sorted(slices.Values(want))) {
		t.Fatalf("fingers %v, want %v; findings %v", got, want, findings)
	}
	prove(t, cut, singles)
}

// beyondChance is asked of a finger's own print. Same is more than a plain little finger may share with a rolled one.
const beyondChance = 15

// prove requires each finger to match its own single print best, and to be the same as no other.
func prove(t *testing.T, cut map[capture.Position]*image.Gray, singles prints) {
	t.Helper()
	for position, img := range cut {
		template := minutiae.Extract(img)
		own := minutiae.Match(template, singles[position])
		if own < beyondChance {
			t.Errorf("finger %d scores %.1f against its own print", position, own)
		}
		for other, single := range singles {
			if other == position {
				continue
			}
			if score := minutiae.Match(template, single); score.Same() || score >= own {
				t.Errorf("finger %d scores %.1f against print %d", position, score, other)
			}
		}
	}
}

func wantRefused(t *testing.T, img *image.Gray, slot capture.Slot, codes string, found float64) {
	t.Helper()
	cut, findings := Cut(img, slot, parseCodes(t, codes))
	if len(cut) > 0 || len(findings) != 1 {
		t.Fatalf("codes %q: %d fingers, findings %v", codes, len(cut), findings)
	}
	if f := findings[0]; f.Code != CodeCount || f.Severity != quality.Error || f.Subject != string(slot) || *f.Measured != found {
		t.Errorf("codes %q: got %+v with %v fingers, want %v", codes, f, *f.Measured, found)
	}
}

func drawnSingles(t *testing.T, slot capture.Slot) prints {
	singles := prints{}
	for _, position := range slot.Slap() {
		singles[position] = minutiae.Extract(decode(t, synth.Finger(1, synth.FingerOptions{Position: position, Impression: 1})))
	}
	return singles
}

func drawnSlap(t *testing.T, slot capture.Slot, absent ...capture.Position) *image.Gray {
	return decode(t, synth.Slap(1, slot, synth.FingerOptions{}, absent...))
}

func TestCodesDecideTheNumbers(t *testing.T) {
	t.Parallel()
	for slot, cases := range map[capture.Slot][]struct {
		absent []capture.Position
		codes  string
	}{
		capture.SlapRight: {
			{nil, "7UP"}, {nil, "3XX"}, {[]capture.Position{2}, "2UP"}, {[]capture.Position{3}, "3XX"},
			{[]capture.Position{4}, "3XX 4XX"}, {[]capture.Position{4, 5}, "4UP 5XX"}, {[]capture.Position{2, 3, 5}, "2UP 3UP 5UP"},
			{[]capture.Position{2, 3, 4, 5}, "2XX 3XX 4UP 5UP"},
		},
		capture.SlapLeft:   {{nil, ""}, {[]capture.Position{10}, "10UP"}},
		capture.SlapThumbs: {{nil, ""}, {[]capture.Position{6}, "6XX"}},
	} {
		singles := drawnSingles(t, slot)
		for _, c := range cases {
			t.Run(fmt.Sprint(slot, " ", c.codes), func(t *testing.T) {
				want := slices.DeleteFunc(slot.Slap(), func(p capture.Position) bool { return slices.Contains(c.absent, p) })
				cutAndProve(t, drawnSlap(t, slot, c.absent...), slot, c.codes, singles, want...)
			})
		}
	}
}

func TestNumbersAreNeverGuessed(t *testing.T) {
	t.Parallel()
	right := capture.SlapRight
	wantRefused(t, drawnSlap(t, right), right, "5UP", 4)
	wantRefused(t, drawnSlap(t, right), capture.SlapThumbs, "", 4)
	wantRefused(t, drawnSlap(t, right, 3), right, "", 3)
	wantRefused(t, drawnSlap(t, right, 3), right, "5UP", 3)     // The gap is elsewhere.
	wantRefused(t, drawnSlap(t, right, 5), right, "2XX 5XX", 3) // Either stump may have printed.
	noise, random := whitePage(800, 600), rand.NewChaCha8([32]byte{})
	_, _ = random.Read(noise.Pix)
	for _, img := range []*image.Gray{{}, whitePage(1, 1), whitePage(9, 700), whitePage(800, 600), image.NewGray(noise.Rect), noise} {
		wantRefused(t, img, right, "", 0)
	}
}

func TestOtherHandIsNoticed(t *testing.T) {
	t.Parallel()
	cut, findings := Cut(drawnSlap(t, capture.SlapLeft), capture.SlapRight, nil)
	if len(cut) != 4 || len(findings) != 1 || findings[0].Code != CodeHand {
		t.Errorf("%d fingers, findings %v", len(cut), findings)
	}
}

func TestTouchingFingersAreParted(t *testing.T) {
	t.Parallel()
	cut, _ := Cut(drawnSlap(t, capture.SlapRight), capture.SlapRight, nil)
	page, x := whitePage(1600, 1000), 50
	for i, position := range capture.SlapRight.Slap() {
		finger, y := cut[position], []int{200, 50, 130, 400}[i]
		for p, v := range finger.Pix {
			at := &page.Pix[(y+p/finger.Stride)*page.Stride+x+p%finger.Stride]
			*at = min(*at, v)
		}
		x += finger.Rect.Dx() - 2*cropMargin*cell - 20
	}
	cutAndProve(t, page, capture.SlapRight, "", drawnSingles(t, capture.SlapRight), 2, 3, 4, 5)
}

func TestFaintFingerAndPoorSkinAreFound(t *testing.T) {
	t.Parallel()
	slot := capture.SlapRight
	singles, faint := drawnSingles(t, slot), drawnSlap(t, slot)
	for i, v := range faint.Pix {
		if i%faint.Stride > faint.Stride*3/4 {
			faint.Pix[i] = math.MaxUint8 - (math.MaxUint8-v)/5
		}
	}
	framed := whitePage(faint.Rect.Dx()+30, faint.Rect.Dy()+30)
	draw.Draw(framed, faint.Rect.Add(image.Pt(13, 7)), faint, image.Point{}, draw.Src)
	for name, img := range map[string]*image.Gray{
		"faint, as part of an image": framed.SubImage(framed.Rect.Inset(5)).(*image.Gray),
		"dry":                        decode(t, synth.Slap(1, slot, synth.FingerOptions{Dry: 0.7})),
		"wet":                        decode(t, synth.Slap(1, slot, synth.FingerOptions{Wet: 0.7})),
		"worn":                       decode(t, synth.Slap(1, slot, synth.FingerOptions{Worn: 0.6})),
	} {
		t.Run(name, func(t *testing.T) { cutAndProve(t, img, slot, "", singles, 2, 3, 4, 5) })
	}
}

func TestFingersComeOutUpright(t *testing.T) {
	t.Parallel()
	for _, degrees := range []float64{-35, 20, 90, 160} {
		cut, _ := Cut(turn(drawnSlap(t, capture.SlapLeft), degrees), capture.SlapLeft, nil)
		if len(cut) != 4 {
			t.Fatalf("at %v degrees: %d fingers", degrees, len(cut))
		}
		for position, img := range cut {
			s := findSkin(img)
			pads := s.findPads()
			if lean := pads[0].lean(0) / degree; img.Rect.Dy() < img.Rect.Dx()*5/4 || math.Abs(float64(lean)) > 5 {
				t.Errorf("at %v degrees finger %d is %v and leans by %.0f degrees", degrees, position, img.Rect.Size(), lean)
			}
		}
	}
}
