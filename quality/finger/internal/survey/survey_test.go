package survey

import (
	"image"
	"math"
	"testing"

	"ficha/internal/testenv"
	"ficha/quality/finger/internal/corpus"
	"ficha/quality/finger/internal/picture"
)

// rings draws a disc of concentric ridges on white.
func rings(size, centre image.Point, radius, spacing float64) *image.Gray {
	img := image.NewGray(image.Rectangle{Max: size})
	for i := range img.Pix {
		img.Pix[i] = 255
		if r := math.Hypot(float64(i%size.X-centre.X), float64(i/size.X-centre.Y)); r < radius {
			img.Pix[i] = uint8(145 + 110*math.Cos(2*math.Pi*r/spacing))
		}
	}
	return img
}

func TestFindsADrawnPrint(t *testing.T) {
	t.Parallel()
	centre := image.Pt(420, 250)
	for _, spacing := range []float64{3.6, 4.5, 6, 9.3, 12, 18.5, 23} {
		p := Of(rings(image.Pt(700, 600), centre, 200, spacing))
		area := math.Pi * 200 * 200
		if off := p.Centre.Sub(centre); !p.Found() || math.Abs(p.Spacing/spacing-1) > 0.04 || math.Hypot(float64(off.X), float64(off.Y)) > 10 {
			t.Errorf("spacing %v: found %v, spacing %v, centre %v", spacing, p.Found(), p.Spacing, p.Centre)
		}
		if ratio := float64(p.Contact) / area; ratio < 0.95 || ratio > 1.2 || math.Abs(p.Ink-0.5) > 0.1 || p.Inverted {
			t.Errorf("spacing %v: contact is %.2f of the disc, tone %+v", spacing, ratio, p.Tone)
		}
	}
}

func TestTellsPolarityOnEverySensor(t *testing.T) {
	t.Parallel()
	prints, err := corpus.Read(testenv.Shared(t, "corpus", "finger"))
	if err != nil {
		t.Fatal(err)
	}
	all, noticed := map[string]float64{}, map[string]float64{}
	for _, p := range prints {
		clean, negative := Of(p.Image), Of(picture.Negative(p.Image))
		if !clean.Found() || clean.Inverted {
			t.Errorf("%s/%s: found %v, inverted %v", p.Sensor, p.Name, clean.Found(), clean.Inverted)
		}
		if clean.Spacing != negative.Spacing || clean.Centre != negative.Centre {
			t.Errorf("%s/%s: its negative has another spacing or centre", p.Sensor, p.Name)
		}
		all[p.Sensor]++
		if negative.Inverted {
			noticed[p.Sensor]++
		}
	}
	t.Logf("negatives noticed: %v of %v", noticed, all)
	// The thermal sensor, fvc2004_db3_b, has a middle grey background, which says nothing.
	for sensor, least := range map[string]float64{"600x640": 1, "fvc2002_db1_b": 1, "fvc2004_db2_b": 1, "fvc2002_db4_b": 0.95} {
		if noticed[sensor] < least*all[sensor] {
			t.Errorf("%s: %v of %v negatives were noticed", sensor, noticed[sensor], all[sensor])
		}
	}
}
