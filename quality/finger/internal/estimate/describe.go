package estimate

import (
	"image"

	"ficha/quality/finger/internal/iso"
	"ficha/quality/finger/internal/survey"
	"ficha/quality/finger/minutiae"
)

// Description is what the model knows of a print: iso's native values, then hints at what another extractor would find.
type Description []float64

// Our extractor's minutiae are counted above each of these qualities.
var qualitySteps = [...]uint8{25, 50, 75}

// Describe lists the model's inputs. Any change to it, or to what it reads, calls for training the model again.
func Describe(m *iso.Measures, p *survey.Print, t *minutiae.Template) Description {
	region, contact := float64(max(m.Region.Pixels, 1)), float64(max(p.Contact, 1))
	d := append(m.NativeValues(),
		float64(m.Minutiae.Count), float64(m.Minutiae.Central), m.Minutiae.WellInked, m.Minutiae.WellOriented,
		m.Region.WellInked, m.Region.WellOriented, region, float64(m.Minutiae.Count)/region, m.Deviation, (m.Mean-m.Region.Mean)/max(m.Deviation, 1),
		contact, float64(p.Ridged), contact-float64(p.Ridged), float64(p.Ridged)/contact, p.Spacing, p.Ink, p.Contrast,
	)
	var above [len(qualitySteps)]float64
	for _, minutia := range t.Minutiae {
		for i, step := range qualitySteps {
			if minutia.Quality > step {
				above[i]++
			}
		}
	}
	return append(append(d, above[:]...), float64(len(t.Minutiae))-above[1])
}

// Places returns where a template's minutiae are. A nil template has none.
func Places(t *minutiae.Template) []image.Point {
	if t == nil {
		return nil
	}
	places := make([]image.Point, len(t.Minutiae))
	for i, m := range t.Minutiae {
		places[i] = image.Pt(m.X, m.Y)
	}
	return places
}
