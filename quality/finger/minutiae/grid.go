package minutiae

import "ficha/quality/finger/minutiae/internal/kernel"

// grid has a value for each cell of a canvas.
type grid []float32

// Each step of blurring widens the one before: the standard deviations are 0.7, 1.6 and 3.2 cells.
const (
	fine   = 1
	medium = 2
	coarse = 4
)

// blur averages each cell of the grids with those that lie a step away, in place.
func (c *canvas) blur(step int, grids ...grid) {
	for _, g := range grids {
		blurLine(c.scratch, g, step)
		blurLine(g, c.scratch, step*c.cols)
	}
}

// blurLine lets a row's end run into the next row. The margins between them are empty, and as wide as the widest step.
func blurLine(dst, src grid, step int) {
	n := len(src) - 2*step
	kernel.Blend(dst[step:][:n], src[:n], src[step:][:n], src[2*step:][:n])
	for i := range step {
		dst[i] = src[i]/2 + src[i+step]/4
		dst[n+step+i] = src[n+step+i]/2 + src[n+i]/4
	}
}

// measure fills the grids of moments from a plane, as means over each inked cell.
func (c *canvas) measure(plane []int16) {
	clear(c.xx)
	clear(c.yy)
	clear(c.xy)
	clear(c.energy)
	const perSample = 1.0 / (cell * cell)
	for _, s := range c.inked {
		m := kernel.Measure(plane, s.sample, c.stride)
		c.xx[s.cell], c.yy[s.cell] = float32(m.XX)*perSample, float32(m.YY)*perSample
		c.xy[s.cell], c.energy[s.cell] = float32(m.XY)*perSample, float32(m.Energy)*perSample
	}
}
