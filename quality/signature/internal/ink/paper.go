package ink

import (
	"image"
	"slices"
)

type histogram struct {
	counts [256]int
	total  int
}

func (h *histogram) add(v uint8) { h.counts[v]++; h.total++ }

func (h *histogram) percentile(share float64) int {
	seen := 0
	for v, n := range h.counts {
		if seen += n; n > 0 && float64(seen) >= share*float64(h.total) {
			return v
		}
	}
	return 0
}

func rowOf(img *image.Gray, y int) []uint8 {
	return img.Pix[img.PixOffset(img.Rect.Min.X, y):][:img.Rect.Dx()]
}

// darkOnLight inverts the picture of a pad that draws light on dark. The result has its origin at (0, 0).
func darkOnLight(img *image.Gray) *image.Gray {
	img = &image.Gray{Pix: img.Pix, Stride: img.Stride, Rect: image.Rectangle{Max: img.Rect.Size()}}
	var h histogram
	for y := range img.Rect.Dy() {
		for row, x := rowOf(img, y), y%sampleStep; x < len(row); x += sampleStep {
			h.add(row[x])
		}
	}
	darkest, median, lightest := h.percentile(0.001), h.percentile(0.5), h.percentile(0.999)
	if median >= darkMedian || lightest-median <= max(median-darkest, 2*minDarkness) || h.percentile(1-maxLightShare) > (3*median+lightest)/4 {
		return img
	}
	inverse := image.NewGray(img.Rect)
	for y := range img.Rect.Dy() {
		for x, v := range rowOf(img, y) {
			inverse.Pix[y*inverse.Stride+x] = 255 - v
		}
	}
	return inverse
}

// paper is the shade that each cell would have without ink.
type paper struct{ *image.Gray }

// estimatePaper closes over the strokes, which unlike a blur leaves the edge of a shadow where it is.
func estimatePaper(img *image.Gray) paper {
	w, h := img.Rect.Dx(), img.Rect.Dy()
	cells := image.NewGray(image.Rect(0, 0, (w+cell-1)/cell, (h+cell-1)/cell))
	for y := range cells.Rect.Dy() {
		row := func(i int) []uint8 { return rowOf(img, min(cell*y+i, h-1)) }
		a, b, c, d, shades := row(0), row(1), row(2), row(3), rowOf(cells, y)
		// The mean of the cell's diagonal evens out grain, and the halo that JPEG and sharpening put around strokes.
		for i := range shades {
			x := cell * i
			shades[i] = uint8((int(a[x]) + int(b[min(x+1, w-1)]) + int(c[min(x+2, w-1)]) + int(d[min(x+3, w-1)])) / cell)
		}
	}
	reach := min(max(int(float64(min(w, h))*reachPerSide), minReach), maxReach) / cell
	spread(cells, reach)
	invert(cells.Pix)
	// One cell more keeps the cells on a shadow's edge from counting as light.
	spread(cells, reach+1)
	invert(cells.Pix)
	return paper{cells}
}

func invert(pix []uint8) {
	for i, v := range pix {
		pix[i] = 255 - v
	}
}

// spread gives each pixel the largest value within reach of it, by steps that grow threefold.
func spread(img *image.Gray, reach int) {
	w, h := img.Rect.Dx(), img.Rect.Dy()
	across := image.NewGray(img.Rect)
	for done := 0; done < reach; {
		step := min(2*done+1, reach-done)
		for y := range h {
			src, dst := rowOf(img, y), rowOf(across, y)
			for x, v := range src {
				dst[x] = max(src[max(x-step, 0)], v, src[min(x+step, w-1)])
			}
		}
		for y := range h {
			above, below, dst := rowOf(across, max(y-step, 0)), rowOf(across, min(y+step, h-1)), rowOf(img, y)
			for x, v := range rowOf(across, y) {
				dst[x] = max(above[x], v, below[x])
			}
		}
		done += step
	}
}

// clutter is the share of a box where the paper's shade bends. Uneven light bends it in few places, and a photograph in most.
func (p paper) clutter(box image.Rectangle) float64 {
	box = image.Rectangle{box.Min.Div(cell), box.Max.Div(cell)}.Intersect(p.Rect.Inset(clutterSpan))
	bent, limit := 0, int(maxPaperBend*float64(slices.Max(p.Pix)))
	for y := box.Min.Y; y < box.Max.Y; y++ {
		above, row, below := rowOf(p.Gray, y-clutterSpan), rowOf(p.Gray, y), rowOf(p.Gray, y+clutterSpan)
		for x := box.Min.X; x < box.Max.X; x++ {
			if abs(int(row[x-clutterSpan])+int(row[x+clutterSpan])-2*int(row[x]))+abs(int(above[x])+int(below[x])-2*int(row[x])) > limit {
				bent++
			}
		}
	}
	return float64(bent) / float64(max(box.Dx()*box.Dy(), 1))
}

func abs(n int) int { return max(n, -n) }

// darkness returns how much darker than its paper each pixel is, and 0 for what is within the paper's grain.
func darkness(img *image.Gray, p paper) *image.Gray {
	darkestPaper := max(int(minPaperShare*float64(slices.Max(p.Pix))), 1)
	grain, threshold := grainOf(img, p, darkestPaper)
	// inkBelow is the grey under which a pixel is ink, for each shade of paper.
	var inkBelow [256]uint8
	for shade := darkestPaper; shade < len(inkBelow); shade++ {
		inkBelow[shade] = uint8(max(shade*(255-threshold)/255, 0))
	}
	out := image.NewGray(img.Rect)
	for y := range img.Rect.Dy() {
		shades, dst := rowOf(p.Gray, y/cell), rowOf(out, y)
		for x, v := range rowOf(img, y) {
			if shade := shades[uint(x)/cell]; v < inkBelow[shade] {
				dst[x] = uint8((darker(v, shade) - grain) * 255 / (255 - grain))
			}
		}
	}
	return out
}

func darker(v, shade uint8) int { return max(int(shade)-int(v), 0) * 255 / int(shade) }

// grainOf returns the darkness of bare paper, which is above 0 since its shade is that of its lightest fibres,
// and the darkness at which ink begins.
func grainOf(img *image.Gray, p paper, darkestPaper int) (grain, threshold int) {
	var h histogram
	for y := 0; y < img.Rect.Dy(); y += sampleStep {
		for row, x := rowOf(img, y), 0; x < len(row); x += sampleStep {
			if shade := p.Pix[y/cell*p.Stride+x/cell]; int(shade) >= darkestPaper {
				h.add(uint8(darker(row[x], shade)))
			}
		}
	}
	// The lower half of the histogram holds no ink. Its 16th percentile lies one standard deviation under the median.
	grain = min(h.percentile(0.5), 255/3)
	return grain, grain + max(minDarkness, min(grainMultiple*(grain-h.percentile(0.16)), 255/4))
}
