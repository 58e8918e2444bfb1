package iso

import (
	"image"
	"math"
)

// Minutiae are the four measures that depend on the extractor.
type Minutiae struct {
	Count int
	// Central counts those in a square around their centroid.
	Central int
	// WellInked and WellOriented are shares of Count.
	WellInked, WellOriented float64
}

func measureMinutiae(img *image.Gray, points []image.Point, m *Measures) Minutiae {
	if len(points) == 0 {
		return Minutiae{}
	}
	var centroid image.Point
	for _, p := range points {
		centroid = centroid.Add(p)
	}
	centroid = centroid.Div(len(points))
	centre := image.Rectangle{centroid, centroid.Add(image.Pt(1, 1))}.Inset(-centralReach)

	var central, inked, oriented int
	for _, p := range points {
		corner := p.Sub(img.Rect.Min).Sub(image.Pt(block/2, block/2))
		around := cellAt(img, max(min(corner.X, img.Rect.Dx()-block), 0), max(min(corner.Y, img.Rect.Dy()-block), 0))
		central += count(p.In(centre))
		inked += count(m.wellInked(around))
		oriented += count(wellOriented(around))
	}
	n := float64(len(points))
	return Minutiae{Count: len(points), Central: central, WellInked: float64(inked) / n, WellOriented: float64(oriented) / n}
}

func (m *Measures) wellInked(c cell) bool {
	depth := m.Mean - c.mean()
	return depth > 0 && depth <= wellInkedDepth*m.Deviation
}

func wellOriented(c cell) bool { return math.Round(100*c.certainty()) > wellOrientedPercent }

func count(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
