package iso

import (
	"image"
	"math"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"ficha/internal/testenv"
	"ficha/quality/finger/internal/corpus"
)

func TestMeasuresEqualNISTs(t *testing.T) {
	t.Parallel()
	prints, err := corpus.Read(testenv.Shared(t, "corpus", "finger"))
	if err != nil {
		t.Fatal(err)
	}
	names := append([]string{"UniformImage", "EmptyImageOrContrastTooLow", "SufficientFingerprintForeground"}, NativeNames...)
	compared, differing := 0, map[string]bool{}
	for _, p := range prints {
		if _, scored := p.Score(); !scored {
			continue
		}
		compared++
		got := Measure(p.Image, nil).Named()
		for _, name := range names {
			want, ok := p.Values[name]
			if !ok || math.Abs(got[name]-want) > 1e-8*max(want, 1) {
				differing[p.Sensor+"/"+p.Name] = true
				// In a block with one speck all frequencies are equally strong, and rounding picks NIST's peak.
				if !strings.HasPrefix(name, "FDA") {
					t.Errorf("%s/%s: %s = %v, NIST has %v", p.Sensor, p.Name, name, got[name], want)
				}
			}
		}
	}
	t.Logf("%d values are equal on %d of %d prints", len(names), compared-len(differing), compared)
	if compared < 300 || len(differing) > compared/100 {
		t.Errorf("of %d prints, these differ: %v", compared, differing)
	}
}

func noise(seed uint64, bounds image.Rectangle) *image.Gray {
	rng := rand.New(rand.NewPCG(seed, 0))
	img := image.NewGray(bounds)
	for i := range img.Pix {
		img.Pix[i] = byte(rng.Uint32())
	}
	return img
}

func TestAnySizeGivesFiniteMeasures(t *testing.T) {
	t.Parallel()
	sides := []int{0, 1, 2, 5, 31, 32, 33, 35, 36, 37, 60, 61, 64, 68, 100}
	for _, width := range sides {
		for _, height := range sides {
			for _, img := range []*image.Gray{noise(1, image.Rect(0, 0, width, height)), image.NewGray(image.Rect(0, 0, width, height))} {
				for name, v := range Measure(img, []image.Point{{}, {width - 1, height - 1}}).Named() {
					if math.IsNaN(v) || math.IsInf(v, 0) {
						t.Errorf("%dx%d: %s = %v", width, height, name, v)
					}
				}
			}
		}
	}
}

func TestReusedMemoryAndWhiteMarginsChangeNothing(t *testing.T) {
	t.Parallel()
	small := noise(2, image.Rect(0, 0, 150, 131))
	want := Measure(small, []image.Point{{40, 50}}).Named()
	Measure(noise(3, image.Rect(0, 0, 400, 400)), nil)

	padded := image.NewGray(image.Rect(-20, -9, 190, 170))
	for i := range padded.Pix {
		padded.Pix[i] = 255
	}
	for y := range 131 {
		copy(padded.Pix[padded.PixOffset(0, y):], small.Pix[y*150:][:150])
	}
	if got := Measure(padded, []image.Point{{40, 50}}).Named(); !reflect.DeepEqual(got, want) {
		t.Errorf("got %v\nwant %v", got, want)
	}
}

func TestMinutiaeAreCountedWhereTheyLie(t *testing.T) {
	t.Parallel()
	// Stripes on the left, a little darker than the noise on the right.
	img := noise(4, image.Rect(0, 0, 512, 128))
	for i := range img.Pix {
		if x := i % 512; x < 256 {
			img.Pix[i] = byte(110 + 90*math.Sin(float64(x)*math.Pi/4))
		}
	}
	got := Measure(img, []image.Point{{20, 60}, {200, 60}, {230, 60}, {490, 60}}).Minutiae
	if want := (Minutiae{Count: 4, Central: 2, WellInked: 0.75, WellOriented: 0.75}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}
