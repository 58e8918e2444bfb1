package measure

import (
	"math"

	"ficha/cmd/ficha-vision/internal/pixels"
)

// histogram counts the pixels at each level.
type histogram struct {
	counts [256]int32
	total  int32
}

func (h *histogram) add(level byte) {
	h.counts[level]++
	h.total++
}

// quantile returns the level under which a share of the pixels lie, or NaN if there are none.
func (h *histogram) quantile(share float64) float64 {
	rest := share * float64(h.total)
	for level, n := range h.counts {
		if n > 0 && rest <= float64(n) {
			return float64(level) + rest/float64(n)
		}
		rest -= float64(n)
	}
	return math.NaN()
}

// count returns how many pixels lie from one level to another.
func (h *histogram) count(from, to int) (n int32) {
	for _, atLevel := range h.counts[from : to+1] {
		n += atLevel
	}
	return n
}

func (h *histogram) share(from, to int) float64 { return float64(h.count(from, to)) / float64(h.total) }

// levels returns the histogram of the close view's luma in some polygons.
func (f *subject) levels(polygons ...[]pixels.Point) *histogram {
	h := &histogram{}
	for _, polygon := range polygons {
		for i := range f.Close.Inside(polygon) {
			h.add(f.luma[i])
		}
	}
	return h
}

// rgb is a colour in sRGB, from 0 to 255.
type rgb [3]float64

func colourAt(v *pixels.View, i int) rgb {
	return rgb{float64(v.Pix[3*i]), float64(v.Pix[3*i+1]), float64(v.Pix[3*i+2])}
}

func meanColour(v *pixels.View, at ...int) (mean rgb) {
	for _, i := range at {
		for k := range mean {
			mean[k] += float64(v.Pix[3*i+k])
		}
	}
	return rgb{mean[0] / float64(len(at)), mean[1] / float64(len(at)), mean[2] / float64(len(at))}
}

// shareOf returns the share of the close view's pixels in a polygon that pass a test. It looks at every fifth.
func (f *subject) shareOf(polygon []pixels.Point, test func(rgb) bool) float64 {
	var passed, all float64
	for i := range f.Close.Inside(polygon) {
		if i%5 != 0 {
			continue
		}
		if all++; test(colourAt(f.Close, i)) {
			passed++
		}
	}
	return passed / all
}

// medianColour returns the median of each channel of the close view in some polygons.
func (f *subject) medianColour(polygons ...[]pixels.Point) (c rgb) {
	var channels [3]histogram
	for _, polygon := range polygons {
		for i := range f.Close.Inside(polygon) {
			for k := range channels {
				channels[k].add(f.Close.Pix[3*i+k])
			}
		}
	}
	for k := range c {
		c[k] = channels[k].quantile(0.5)
	}
	return c
}

func (c rgb) luma() float64 { return 0.299*c[0] + 0.587*c[1] + 0.114*c[2] }

// noiseFloor is added to levels before they are divided, so that noise in the shadows does not pass for colour.
const noiseFloor = 8

// tint is a colour without its brightness: X grows from blue to orange, and Y from green to magenta.
func (c rgb) tint() pixels.Point {
	r, g, b := c[0]+noiseFloor, c[1]+noiseFloor, c[2]+noiseFloor
	return pixels.Point{X: math.Log(r / b), Y: math.Log(r * b / (g * g))}
}

// linear undoes the sRGB curve.
func linear(level float64) float64 {
	if level /= 255; level > 0.04045 {
		return math.Pow((level+0.055)/1.055, 2.4)
	}
	return level / 12.92
}

// ramp goes from 0 at low to 1 at high, and is flat beyond.
func ramp(v, low, high float64) float64 { return min(max((v-low)/(high-low), 0), 1) }
