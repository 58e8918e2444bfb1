package minutiae

import "ficha/quality/finger/minutiae/internal/kernel"

// findFrequency smooths the print along its ridges, then compares the energy of the gradient with that of the wave.
func (c *canvas) findFrequency() {
	bank := filters()
	for _, s := range c.inked {
		kernel.Filter(c.even, c.odd, c.ridges, s.sample, c.stride, bank.broadFor(c.normal[s.cell]))
	}
	c.measure(c.even)
	weight := c.spare[0]
	clear(weight)
	for _, s := range c.inked {
		i := s.cell
		energy := c.energy[i] + tiny
		k := sqrt(arcsineSquared(c.xx[i]/(4*energy)) + arcsineSquared(c.yy[i]/(4*energy)))
		w := energy * c.coherence[i] * c.coherence[i]
		c.frequency[i], weight[i] = k*w, w
	}
	for _, step := range []int{fine, medium, coarse} {
		c.blur(step, c.frequency, weight)
	}
	for _, s := range c.inked {
		c.frequency[s.cell] = min(max(c.frequency[s.cell]/(weight[s.cell]+tiny), minFrequency), maxFrequency)
	}
}

// arcsineSquared returns k² from sin² k, which is what central differences measure of a wave.
func arcsineSquared(u float32) float32 {
	return u * (1 + u*(1.0/3+u*(8.0/45+u*0.3)))
}
