package slap

import (
	"image"
	"slices"

	"ficha/quality/finger/minutiae"
)

// dropMarks removes the pads that are handwriting, noise or the grain of paper. A faint finger looks much like those,
// so a pad in doubt is put to the minutiae extractor, which is slower and surer.
func (s *skin) dropMarks(img *image.Gray, pads []pad) []pad {
	return slices.DeleteFunc(pads, func(p pad) bool {
		clear := p.mean(s.coherence) >= clearCoherence && p.mean(s.ridged) >= clearShare*s.usual
		return !clear && s.countMinutiae(img, p) < minMinutiae
	})
}

func (p pad) mean(values []float64) (sum float64) {
	for _, i := range p.cells {
		sum += values[i]
	}
	return sum / float64(len(p.cells))
}

func (s *skin) countMinutiae(img *image.Gray, p pad) (count int) {
	b := boxOf(p.places, 0, float64(s.rows))
	area := image.Rect(int(b.left*cell), int(b.top*cell), int(b.right*cell), int(b.bottom*cell))
	for _, m := range minutiae.Extract(img.SubImage(area.Add(img.Rect.Min)).(*image.Gray)).Minutiae {
		if slices.Contains(p.cells, s.cellAt(area.Min.X+m.X, area.Min.Y+m.Y)) {
			count++
		}
	}
	return count
}

// cellAt returns the cell of a pixel, counted from the image's top left corner.
func (s *skin) cellAt(x, y int) int { return (y/cell+1)*s.cols + x/cell + 1 }
