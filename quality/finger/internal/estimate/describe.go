package estimate

import (
	"image"
	"math"

	"ficha/quality/finger/internal/iso"
	"ficha/quality/finger/internal/survey"
	"ficha/quality/finger/minutiae"
)

// Description is what the model knows of a print: iso's native values, then hints at what another extractor would find.
type Description []float64

// Our extractor's minutiae are counted above each of these qualities.
var qualitySteps = [...]uint8{25, 50, 75}

const (
	// centralReach holds the cells of the square in which central minutiae are counted.
	centralReach = 112
	// softEdge blurs the bounds of being well inked (0 to 0.5 deviations darker) and well oriented (a coherence of 2/3), as a minutia seldom sits in a cell's middle.
	softEdge = 0.15
)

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
	d = append(append(d, above[:]...), float64(len(t.Minutiae))-above[1])
	centre := image.Rectangle{p.Centre, p.Centre}.Inset(-centralReach)
	d = describeCells(d, m, p, func(survey.Cell) bool { return true })
	return describeCells(d, m, p, func(c survey.Cell) bool { return c.Square.In(centre) })
}

// describeCells sums up some of the contact. NIST's extractor finds most minutiae where ridges are disordered, true or not, so those cells weigh most.
func describeCells(d Description, m *iso.Measures, p *survey.Print, chosen func(survey.Cell) bool) Description {
	var cells, disorder, irregularity, grain, roughness, depth, inked, oriented float64
	for c := range p.Cells {
		if !chosen(c) {
			continue
		}
		weight, darker := 1-c.Coherence, (m.Mean-c.Mean)/max(m.Deviation, 1)
		cells++
		disorder += weight
		irregularity += 1 - c.Regularity
		grain += c.Grain
		roughness += weight * c.Grain * c.Grain
		depth += weight * darker
		inked += weight * min(max((0.25-math.Abs(darker-0.25))/softEdge+0.5, 0), 1)
		oriented += weight * min(max((c.Coherence-2.0/3)/softEdge+0.5, 0), 1)
	}
	cells, weights := max(cells, 1), max(disorder, 1)
	return append(d, disorder, roughness, roughness/max(p.Spacing*p.Spacing, 1), disorder/cells, irregularity/cells, grain/cells, depth/weights, inked/weights, oriented/weights)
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
