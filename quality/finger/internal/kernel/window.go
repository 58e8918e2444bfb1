package kernel

// Lines is the most pixels that a window has along the ridges. Across them it has Block.
const Lines = Block / 2

// Fraction is the number of fractional bits in a Grid's coordinates.
const Fraction = 10

// Grid places a turned window: pixel i of line l is at (AcrossX[i]+AlongX[l], AcrossY[i]+AlongY[l]), rounded down.
type Grid struct {
	AcrossX, AcrossY [Block]int32
	AlongX, AlongY   [Lines]int32
}

// Window holds the pixels at a Grid's points.
type Window struct {
	// Profile is the sum of the lines.
	Profile [Block]int32
	Pixels  [Lines][Block]int32
}

// gatherSlack is how far past a pixel the AVX2 form reads.
const gatherSlack = 3

// Sample fills the first lines of the window from a rectangle that starts at pix[0]. Points outside it are black.
func (w *Window) Sample(g *Grid, lines int, pix []byte, stride, width, height int) {
	last := (height-1)*stride + width - 1
	_, _ = pix[last], w.Pixels[lines-1]
	if accelerated && width > 0 && height > 0 && last+gatherSlack < len(pix) {
		sampleAVX2(w, g, lines, &pix[0], stride, width, height)
		return
	}
	w.Profile = [Block]int32{}
	for l := range lines {
		for i := range Block {
			x, y := int(g.AcrossX[i]+g.AlongX[l])>>Fraction, int(g.AcrossY[i]+g.AlongY[l])>>Fraction
			var v int32
			if uint(x) < uint(width) && uint(y) < uint(height) {
				v = int32(pix[y*stride+x])
			}
			w.Pixels[l][i] = v
			w.Profile[i] += v
		}
	}
}

// Darker counts, at each place across a full window, the pixels that are below that place's level.
func (w *Window) Darker(levels *[Block]int32) (counts [Block]int32) {
	if accelerated {
		darkerAVX2(&counts, &w.Pixels, levels)
		return counts
	}
	for l := range w.Pixels {
		for i, v := range &w.Pixels[l] {
			counts[i] -= (v - levels[i]) >> 31
		}
	}
	return counts
}
