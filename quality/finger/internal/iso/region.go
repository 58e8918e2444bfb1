package iso

import (
	"image"

	"ficha/quality/finger/internal/kernel"
)

// Region describes the region of interest: the dark patch that the finger leaves.
type Region struct {
	Pixels int
	// Mean is its grey level.
	Mean float64
	// CoherenceSum and CoherenceMean are over the blocks that it touches.
	CoherenceSum, CoherenceMean float64
	// WellInked and WellOriented are the shares of those blocks in which a minutia would count as such. The standard lacks them.
	WellInked, WellOriented float64
}

func (w *workspace) measureRegion(img *image.Gray, m *Measures) Region {
	w.shade.find(img)
	w.touched = resized(w.touched, len(w.blocks.cells))
	clear(w.touched)
	var region Region
	for _, r := range w.runs.largestPatch(&w.shade) {
		region.Pixels += int(r.to - r.from)
		region.Mean += float64(kernel.Sum(img.Pix[int(r.y)*img.Stride:][r.from:r.to]))
		for column := r.from / block; column <= (r.to-1)/block; column++ {
			w.touched[int(r.y)/block*w.blocks.columns+int(column)] = true
		}
	}
	if region.Pixels == 0 {
		return Region{Mean: 255}
	}
	region.Mean /= float64(region.Pixels)

	var blocks, inked, oriented int
	for i, c := range w.blocks.cells {
		if w.touched[i] || roundsBelowWhite(c.pixels) {
			blocks++
			region.CoherenceSum += c.coherence()
			inked += count(m.wellInked(c))
			oriented += count(wellOriented(c))
		}
	}
	region.CoherenceMean = region.CoherenceSum / float64(blocks)
	region.WellInked, region.WellOriented = float64(inked)/float64(blocks), float64(oriented)/float64(blocks)
	return region
}

// roundsBelowWhite reports whether NFIQ 2 takes a block of this size for part of the region even when it is not:
// it asks if the mask's mean is below white, and for a few sizes rounding makes it so.
func roundsBelowWhite(pixels int) bool { return float64(255*pixels)*(1/float64(pixels)) < 255 }
