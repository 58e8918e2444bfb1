package minutiae

import (
	"math"

	"ficha/quality/finger/minutiae/internal/kernel"
)

// greyLevel is the size of one grey level in the band-passed plane.
const greyLevel = 8

// keepRidgeBand takes the pixels from the even plane, and removes what is much coarser or finer than ridges.
func (c *canvas) keepRidgeBand() {
	from, to := margin*cell*c.stride, (c.rows-margin)*cell*c.stride
	kernel.Accumulate(c.odd, c.even, from, to, c.stride, shadeDown)
	kernel.Accumulate(c.ridges, c.odd, from, to, c.stride, shadeAcross)
	c.measureShade()
	kernel.Accumulate(c.even, c.ridges, from, to, c.stride, negative)
	clear(c.ridges)
	clear(c.even[:from])
	clear(c.even[to:])
	kernel.Accumulate(c.ridges, c.even, from, to, c.stride, binomial)
	for at := from; at <= to; at += c.stride {
		clear(c.ridges[at-margin*cell : at+margin*cell])
	}
	clear(c.even)
	clear(c.odd)
}

// measureShade notes how steeply the shade changes in each cell, in the band-passed plane's units.
func (c *canvas) measureShade() {
	first, last := margin*cell*c.stride, ((c.rows-margin)*cell-1)*c.stride
	copy(c.ridges[first-c.stride:first], c.ridges[first:])
	copy(c.ridges[last+c.stride:], c.ridges[last:last+c.stride])
	for _, s := range c.inked {
		m := kernel.Measure(c.ridges, s.sample, c.stride)
		c.shadeSlope[s.cell] = sqrt(float32(m.XX)+float32(m.YY)) / cell * greyLevel / 64
	}
}

var (
	shadeDown   = gaussianTaps(0, 1)
	shadeAcross = gaussianTaps(1, 0)
	negative    = []kernel.Tap{{Even: -kernel.One / 2}}
	// binomial is the 3x3 blur, scaled from 64 to greyLevel. The centre is counted twice.
	binomial = []kernel.Tap{{Even: 512}, {DX: 1, Even: 512}, {DY: 1, Even: 512}, {DX: 1, DY: 1, Even: 256}, {DX: -1, DY: 1, Even: 256}}
)

func gaussianTaps(dx, dy int16) []kernel.Tap {
	weights, total := make([]float64, shadeReach+1), 0.0
	for i := range weights {
		weights[i] = math.Exp(-float64(i*i) / (2 * shadeSigma * shadeSigma))
	}
	weights[0] /= 2
	for _, w := range weights {
		total += 2 * w
	}
	taps := make([]kernel.Tap, len(weights))
	for i, w := range weights {
		taps[i] = kernel.Tap{DX: dx * int16(i), DY: dy * int16(i), Even: int16(math.Round(kernel.One * w / total))}
	}
	return taps
}

// evenContrast gives faint and strong ridges the same amplitude, and lists the cells that have any.
// What is far fainter than the print stays faint, so that an earlier finger's residue is not taken for ridges.
// A step from dark to light, such as the edge of a sensor or of padding, is damped for the same reason.
func (c *canvas) evenContrast() {
	amplitude, kept := c.spare[0], c.spare[1]
	for _, s := range c.inked {
		own := sqrt(float32(kernel.Measure(c.ridges, s.sample, c.stride).Energy)) / cell
		kept[s.cell] = 1 - edgeDamping*ramp(c.shadeSlope[s.cell]/(own+tiny), edgeLow, edgeHigh)
		amplitude[s.cell] = own * kept[s.cell]
	}
	c.blur(fine, amplitude)
	floor := max(minAmplitude*greyLevel, faintShare*typicalAmplitude(amplitude))
	inked := c.inked[:0]
	for _, s := range c.inked {
		limit := clipAt * max(amplitude[s.cell], floor)
		kernel.Stretch(c.ridges, s.sample, c.stride, int16(limit), int16(kept[s.cell]*(kernel.One-1)/limit))
		if amplitude[s.cell] > inkedShare*floor {
			inked = append(inked, s)
		}
	}
	c.inked = inked
}

// typicalAmplitude weighs each cell by its own amplitude, so that the amount of background does not matter.
func typicalAmplitude(amplitude grid) float32 {
	var sum, squares float32
	for _, a := range amplitude {
		sum += a
		squares += a * a
	}
	return squares / (sum + tiny)
}
