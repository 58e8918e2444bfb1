package minutiae

import (
	"image"
	"math"
)

// wave describes the ridges of one cell as a plane wave.
type wave struct {
	// normal is the direction across the ridges, in 256ths of half a turn from the x axis towards the y axis.
	normal uint8
	// frequency is in 128ths of a radian a pixel, and 0 if unknown.
	frequency uint8
	// phase is taken at the cell's centre, in 256ths of a turn. It grows along the normal, and is 0 in a valley.
	phase uint8
	// clarity is 0 outside the print.
	clarity uint8
}

func (w wave) trust() float32 { return float32(w.clarity) / math.MaxUint8 }

const (
	frequencyUnit = 1.0 / 128
)

// packedWave is a wave as it is stored: from the top, 5 bits of normal, 4 of frequency, 4 of phase and 3 of clarity.
// Extract rounds its waves the same way, so that a stored template scores as a fresh one does.
type packedWave uint16

const (
	lowestFrequency = 52
	frequencyStride = 8
	clarityStride   = 36
)

func (w wave) pack() packedWave {
	if w.clarity == 0 {
		return 0
	}
	frequency := (min(max(int(w.frequency), lowestFrequency), lowestFrequency+15*frequencyStride) - lowestFrequency + frequencyStride/2) / frequencyStride
	clarity := max(1, (int(w.clarity)+clarityStride/2)/clarityStride)
	return packedWave(int(w.normal>>3)<<11 | frequency<<7 | int(w.phase>>4)<<3 | clarity)
}

func (p packedWave) unpack() wave {
	if p&7 == 0 {
		return wave{}
	}
	return wave{
		normal:    uint8(p>>11)<<3 + 4,
		frequency: lowestFrequency + uint8(p>>7&15)*frequencyStride,
		phase:     uint8(p>>3&15)<<4 + 8,
		clarity:   uint8(p&7) * clarityStride,
	}
}

// ridgeMap covers a print with waves.
type ridgeMap struct {
	// origin is the top left pixel of the first cell.
	origin     image.Point
	cols, rows int
	waves      []wave
}

// at returns the wave that covers a point, and the point's offset from that wave's centre.
func (m *ridgeMap) at(p vector) (wave, vector) {
	x, y := p.x-float32(m.origin.X)+0.5, p.y-float32(m.origin.Y)+0.5
	col, row := int(x)/cell, int(y)/cell
	if !(x >= 0 && y >= 0) || uint(col) >= uint(m.cols) || uint(row) >= uint(m.rows) {
		return wave{}, vector{}
	}
	return m.waves[row*m.cols+col], p.minus(m.centre(col, row))
}

func (m *ridgeMap) centre(col, row int) vector {
	return vector{float32(m.origin.X + col*cell + cell/2), float32(m.origin.Y + row*cell + cell/2)}
}

// mapRidges keeps what the matcher needs of the filtered print.
func (c *canvas) mapRidges() ridgeMap {
	var box image.Rectangle
	for i, depth := range c.depth {
		if depth > 0 {
			box = box.Union(image.Rect(i%c.cols, i/c.cols, i%c.cols+1, i/c.cols+1))
		}
	}
	if box.Empty() {
		return ridgeMap{}
	}
	m := ridgeMap{c.origin.Add(box.Min.Mul(cell)), box.Dx(), box.Dy(), make([]wave, box.Dx()*box.Dy())}
	for row := range m.rows {
		for col := range m.cols {
			i := (box.Min.Y+row)*c.cols + box.Min.X + col
			if c.depth[i] == 0 {
				continue
			}
			centre := ((box.Min.Y+row)*cell+cell/2)*c.stride + (box.Min.X+col)*cell + cell/2
			m.waves[row*m.cols+col] = wave{
				normal:    c.normal[i],
				frequency: uint8(c.frequency[i] / frequencyUnit),
				phase:     vector{float32(c.even[centre]), float32(c.odd[centre])}.angle(),
				clarity:   uint8(1 + 254*c.trust(i)),
			}.pack().unpack()
		}
	}
	return m
}
