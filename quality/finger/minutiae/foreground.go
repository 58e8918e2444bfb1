package minutiae

import "ficha/quality/finger/minutiae/internal/kernel"

// findForeground sets each cell's depth inside the print: 0 outside, 1 at its edge, and so on.
// The print is where the filters found a strong wave, over a patch too large to be a line, a letter or hair.
func (c *canvas) findForeground() {
	for _, s := range c.inked {
		energy := float32(kernel.Measure(c.even, s.sample, c.stride).Energy)
		c.strength[s.cell] = sqrt(energy) / (cell * fullAmplitude)
	}
	c.blur(fine, c.strength)
	copy(c.around, c.strength)
	c.blur(medium, c.around)
	for _, s := range c.inked {
		if c.strength[s.cell] > minStrength && c.around[s.cell] > minStrengthAround {
			c.depth[s.cell] = 1
		}
	}
	c.findDepth()
	c.dropIslands()
}

// findDepth turns the ones in depth into city-block distances from the nearest zero.
func (c *canvas) findDepth() {
	d := c.depth
	for _, s := range c.inked {
		if i := s.cell; d[i] > 0 {
			d[i] = min(d[i-1], d[i-c.cols]) + 1
		}
	}
	for k := len(c.inked) - 1; k >= 0; k-- {
		i := c.inked[k].cell
		d[i] = min(d[i], d[i+1]+1, d[i+c.cols]+1)
	}
}

// dropIslands removes the patches that are weak on the whole, or have no broad and clear heart.
func (c *canvas) dropIslands() {
	for _, s := range c.inked {
		if c.depth[s.cell] == 0 || c.seen[s.cell] {
			continue
		}
		var strength float32
		heart := 0
		island := c.islandAt(s.cell)
		for _, i := range island {
			strength += c.strength[i]
			if c.depth[i] >= heartDepth && c.around[i] >= heartStrength {
				heart++
			}
		}
		if heart < minHeart || strength < minIslandStrength*float32(len(island)) {
			for _, i := range island {
				c.depth[i] = 0
			}
		}
	}
}

// islandAt lists the foreground cells that are joined to one. The list is valid until the next call.
func (c *canvas) islandAt(start int) []int {
	c.island, c.seen[start] = append(c.island[:0], start), true
	for n := 0; n < len(c.island); n++ {
		i := c.island[n]
		for _, next := range [...]int{i - 1, i + 1, i - c.cols, i + c.cols} {
			if c.depth[next] > 0 && !c.seen[next] {
				c.island, c.seen[next] = append(c.island, next), true
			}
		}
	}
	return c.island
}

// trust says how far the ridges found in a cell can be believed, from 0 to 1.
func (c *canvas) trust(i int) float32 { return ramp(c.strength[i], trustLow, trustHigh) }
