package minutiae

import (
	"math/bits"

	"ficha/quality/finger/minutiae/internal/kernel"
)

// spiral is a point around which the wave's phase winds. Its coordinates are the canvas's.
type spiral struct {
	at vector
	// direction points to the side that has one more ridge.
	direction uint8
	cell      int
	// crowd grows with the other spirals nearby, and cancelled marks one of a pair that undo each other.
	crowd     float32
	cancelled bool
}

// findSpirals returns the spirals of the foreground, by rows of cells.
func (c *canvas) findSpirals() []spiral {
	c.spirals = c.spirals[:0]
	for _, s := range c.inked {
		if c.depth[s.cell] == 0 {
			continue
		}
		// Both parts of the wave change sign around a spiral.
		suspects := c.signChanges(c.even, s.sample) & (c.signChanges(c.odd, s.sample) | c.seams(s.cell))
		for ; suspects != 0; suspects &= suspects - 1 {
			bit := bits.TrailingZeros64(suspects)
			x, y := s.cell%c.cols*cell+bit%cell, s.cell/c.cols*cell+bit/cell
			if turns := c.winding(x, y, c.normal[s.cell]); turns != 0 {
				at := vector{float32(x) + 0.5, float32(y) + 0.5}
				c.spirals = append(c.spirals, spiral{at: at, direction: c.normalAt(at, c.normal[s.cell]) - uint8(quarterTurn*turns), cell: s.cell})
			}
		}
	}
	return c.spirals
}

// signChanges marks the pixels of a cell whose square of four, to the right and down, has both signs.
func (c *canvas) signChanges(plane []int16, at int) uint64 {
	here, right := kernel.Signs(plane, at, c.stride), kernel.Signs(plane, at+1, c.stride)
	below, across := kernel.Signs(plane, at+c.stride, c.stride), kernel.Signs(plane, at+c.stride+1, c.stride)
	return (here ^ right) | (here ^ below) | (here ^ across)
}

// seams marks a cell's last row and column if the phase runs the other way beyond them.
func (c *canvas) seams(i int) uint64 {
	const lastRowAndColumn = 0xFF80808080808080
	n := c.normal
	if opposed(n[i], n[i+1]) || opposed(n[i], n[i+c.cols]) || opposed(n[i], n[i+c.cols+1]) {
		return lastRowAndColumn
	}
	return 0
}

// opposed reports whether two normals point away from each other.
func opposed(a, b uint8) bool { return max(a, b)-min(a, b) > 128 }

// waveAt returns the wave at a pixel, with its phase growing along the given normal.
func (c *canvas) waveAt(x, y int, normal uint8) vector {
	z := vector{float32(c.even[y*c.stride+x]) + 0.5, float32(c.odd[y*c.stride+x]) + 0.5}
	if opposed(normal, c.normal[y/cell*c.cols+x/cell]) {
		z.y = -z.y
	}
	return z
}

// winding counts the turns of the phase around the square of four pixels at (x, y).
func (c *canvas) winding(x, y int, normal uint8) (turns int) {
	corners := [...]vector{c.waveAt(x, y, normal), c.waveAt(x+1, y, normal), c.waveAt(x+1, y+1, normal), c.waveAt(x, y+1, normal)}
	for i, from := range corners {
		to := corners[(i+1)%len(corners)]
		switch side := from.cross(to); {
		case from.y < 0 && to.y > 0 && side > 0:
			turns++
		case from.y > 0 && to.y < 0 && side < 0:
			turns--
		}
	}
	return turns
}

// normalAt interpolates the normal between cells. It returns 256ths of a turn, on the same side as near.
func (c *canvas) normalAt(p vector, near uint8) uint8 {
	x, y := (p.x-(cell-1)/2.0)/cell, (p.y-(cell-1)/2.0)/cell
	i, right, down := int(y)*c.cols+int(x), x-float32(int(x)), y-float32(int(y))
	top := unit[c.normal[i]].times(1 - right).plus(unit[c.normal[i+1]].times(right))
	bottom := unit[c.normal[i+c.cols]].times(1 - right).plus(unit[c.normal[i+c.cols+1]].times(right))
	change := int8(top.times(1-down).plus(bottom.times(down)).angle() - near)
	return uint8((int(near) + int(change) + 1) >> 1)
}
