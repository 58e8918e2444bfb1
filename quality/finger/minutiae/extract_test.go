package minutiae

import (
	"fmt"
	"image"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"runtime"
	"strings"
	"testing"

	"ficha/capture/wsq"
	"ficha/fixtures/synth"
	"ficha/internal/testenv"
)

// A wave with one spiral has one line more on one side: a ridge that ends, or the valley between two branches.
func TestDrawnMinutiaHasItsPlaceAngleAndType(t *testing.T) {
	t.Parallel()
	// Between fine ridges, a slip of one pixel is enough to change the type.
	for period, wrongTypeShare := range map[float64]float64{5.5: 0.4, 7: 0.15, 9: 0, 13: 0} {
		var drawn, wrongType float64
		for angle := 0; angle < 256; angle += 11 {
			for kind, extraLine := range map[Type]float64{Ending: -100, Bifurcation: 100} {
				towards := cmplx.Rect(1, -float64(angle)*turnUnit) // anticlockwise on the screen
				found := Extract(draw(200, 200, func(x, y float64) float64 {
					p := complex(x-101, y-98) / towards
					return 128 + extraLine*math.Cos(2*math.Pi*imag(p)/period+cmplx.Phase(p))
				})).Minutiae
				if len(found) != 1 {
					t.Fatalf("period %v, angle %d, type %d: found %v", period, angle, kind, found)
				}
				m := found[0]
				if drawn++; m.Type != kind {
					wrongType++
				}
				if off := int8(m.Angle - uint8(angle)); off < -5 || off > 5 || math.Hypot(float64(m.X-101), float64(m.Y-98)) > 4 || m.Quality < 60 {
					t.Errorf("period %v, angle %d, type %d at (101, 98): found %+v", period, angle, kind, m)
				}
			}
		}
		if t.Logf("period %v: %v wrong types in %v", period, wrongType, drawn); wrongType > wrongTypeShare*drawn {
			t.Error("too many wrong types")
		}
	}
}

func TestNothingIsFoundWithoutRidges(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(1, 1))
	noise := draw(600, 640, func(_, _ float64) float64 { return 255 * random.Float64() })
	for name, img := range map[string]*image.Gray{
		"empty":        {},
		"one pixel":    draw(1, 1, func(_, _ float64) float64 { return 0 }),
		"white":        draw(600, 640, func(_, _ float64) float64 { return 255 }),
		"black":        draw(600, 640, func(_, _ float64) float64 { return 0 }),
		"noise":        noise,
		"coarse noise": remap(noise, 600, func(p complex128) complex128 { return p / 3 }),
		"faint noise":  draw(600, 640, func(_, _ float64) float64 { return 240 + 4*random.NormFloat64() }),
		"stripes":      draw(600, 640, func(x, y float64) float64 { return 128 + 100*math.Sin(0.6*x+0.3*y) }),
		"ruled paper":  draw(600, 640, func(x, y float64) float64 { return 255 * min(math.Mod(x, 90), math.Mod(y, 70), 3) / 3 }),
		"a portrait":   decode(t, synth.Portrait(1, synth.PortraitOptions{})),
	} {
		if template := Extract(img); len(template.Minutiae) > 0 || template.Matchable() {
			t.Errorf("%s: %d minutiae", name, len(template.Minutiae))
		}
	}
}

func TestNextToNothingIsFoundInFaces(t *testing.T) {
	t.Parallel()
	faces, _ := templatesOf(t, "corpus/face/london/neutral_front/0[0-3]*.jpg")
	total := 0
	for _, face := range faces {
		total += len(face.Minutiae)
	}
	if total > len(faces) {
		t.Errorf("%d minutiae in %d faces", total, len(faces))
	}
}

func TestAnySizeAndStrideGiveAValidTemplate(t *testing.T) {
	t.Parallel()
	whole, random := decode(t, synth.Finger(1, synth.FingerOptions{})), rand.New(rand.NewPCG(2, 2))
	for range 150 {
		area := image.Rect(random.IntN(600), random.IntN(640), random.IntN(600), random.IntN(640))
		part := whole.SubImage(area).(*image.Gray)
		got := Extract(part)
		want := Extract(draw(area.Dx(), area.Dy(), func(x, y float64) float64 { return float64(whole.GrayAt(area.Min.X+int(x), area.Min.Y+int(y)).Y) }))
		if !area.Empty() && !reflect.DeepEqual(got, want) {
			t.Fatalf("%v differs from its copy", area)
		}
		for _, m := range got.Minutiae {
			if !image.Pt(m.X, m.Y).In(image.Rect(0, 0, area.Dx(), area.Dy())) || m.Quality < 1 || m.Quality > 100 {
				t.Fatalf("%v has the minutia %+v", area, m)
			}
		}
	}
}

func TestHugeImageIsReadInItsMiddle(t *testing.T) {
	t.Parallel()
	tile := decode(t, synth.Finger(1, synth.FingerOptions{}))
	template := Extract(draw(2003, 1901, func(x, y float64) float64 { return float64(tile.GrayAt(150+int(x)%300, 150+int(y)%340).Y) }))
	if _, err := template.MarshalBinary(); err != nil || len(template.Minutiae) != maxMinutiae || !Match(template, template).Same() {
		t.Errorf("%d minutiae, score %.0f, error %v", len(template.Minutiae), Match(template, template), err)
	}
}

// NBIS's extractor is an independent reading of the standard's conventions.
func TestMinutiaeAgreeWithMINDTCT(t *testing.T) {
	t.Parallel()
	var ours, found, sameWay int
	for _, path := range testenv.SharedFiles(t, "corpus/finger/fvc/fvc2002_db1_b/*_1.png") {
		img := decode(t, testenv.Read(t, path))
		theirs := mindtct(t, writeWSQ(t, img))
		for _, m := range Extract(img).Minutiae {
			ours++
			for _, other := range theirs {
				if math.Hypot(float64(m.X-other.X), float64(m.Y-other.Y)) <= 8 {
					found++
					if unit[m.Angle-other.Angle].x > sqrt(3)/2 {
						sameWay++
					}
					break
				}
			}
		}
	}
	t.Logf("%d minutiae: %d within 8 pixels of one of theirs, %d of those within 30 degrees", ours, found, sameWay)
	if found < ours*7/10 || sameWay < found*9/10 {
		t.Error("too few agree")
	}
}

func writeWSQ(t testing.TB, img *image.Gray) string {
	path := filepath.Join(t.TempDir(), "print.wsq")
	data, err := wsq.Encode(img, wsq.Options{BitRate: 2.25, PPI: dpi})
	if err == nil {
		err = os.WriteFile(path, data, 0o600)
	}
	if err != nil {
		t.Fatal(err)
	}
	return path
}

// mindtct asks for INCITS 378 conventions, which differ from ISO's only in counting angles in steps of two degrees.
func mindtct(t testing.TB, path string) (found []Minutia) {
	program := filepath.Join(testenv.Peer(t, "FICHA_PEER_NBIS"), "mindtct")
	if output, err := exec.Command(program, "-m1", path, path).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	for line := range strings.Lines(string(testenv.Read(t, path+".xyt"))) {
		var x, y, angle int
		if _, err := fmt.Sscan(line, &x, &y, &angle); err != nil {
			t.Fatal(err)
		}
		found = append(found, Minutia{X: x, Y: y, Angle: uint8(angle * 256 / 180)})
	}
	return found
}

func BenchmarkExtract(b *testing.B) {
	flat := decode(b, testenv.Read(b, testenv.Shared(b, "samples/complete/finger-2.wsq")))
	rolled := decode(b, testenv.Read(b, testenv.Shared(b, "corpus/finger/tenprint/600x640/crop02.png")))
	for name, img := range map[string]*image.Gray{"flat": flat, "rolled": rolled} {
		b.Run(name, func(b *testing.B) {
			filters()
			runtime.GC()
			runtime.GC() // The second empties the pool.
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			Extract(img)
			runtime.ReadMemStats(&after)
			ours := testenv.CPUTime(func() {
				for b.Loop() {
					Extract(img)
				}
			}).Seconds() / float64(b.N)
			b.ReportMetric(1000*ours, "cpu-ms/op")
			b.ReportMetric(float64(after.TotalAlloc-before.TotalAlloc)/1e6, "MB-in-flight")
			if os.Getenv("FICHA_PEER_NBIS") != "" {
				path := writeWSQ(b, img)
				b.ReportMetric(testenv.CPUTime(func() { mindtct(b, path) }).Seconds()/ours, "x-mindtct")
			}
		})
	}
}
