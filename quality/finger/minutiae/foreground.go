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
	around := c.spare[0]
	copy(around, c.strength)
	c.blur(medium, around)
	for _, s := range c.inked {
		if c.strength[s.cell] > minStrength && around[s.cell] > minStrengthAround {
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

// dropIslands removes the patches that are nowhere deep or nowhere clear.
func (c *canvas) dropIslands() {
	stack := c.stack[:0]
	for _, s := range c.inked {
		if float32(c.depth[s.cell]) >= minIslandDepth && c.spare[0][s.cell] >= minIslandStrength {
			c.marks[s.cell] = 1
			stack = append(stack, s.cell)
		}
	}
	for len(stack) > 0 {
		i := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		for _, next := range [...]int{i - 1, i + 1, i - c.cols, i + c.cols} {
			if c.depth[next] > 0 && c.marks[next] == 0 {
				c.marks[next] = 1
				stack = append(stack, next)
			}
		}
	}
	for _, s := range c.inked {
		c.depth[s.cell] *= c.marks[s.cell]
	}
	c.stack = stack
}

// trust says how far the ridges found in a cell can be believed, from 0 to 1.
func (c *canvas) trust(i int) float32 { return ramp(c.strength[i], trustLow, trustHigh) }
