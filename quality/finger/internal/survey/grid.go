package survey

import (
	"image"
	"math"

	"ficha/quality/finger/internal/kernel"
)

type cell struct {
	mean, deviation float32
	// grain is the gradient over the deviation: about 0.6 for ridges, more for specks and less for edges and shading.
	grain float32
	// across is the unit vector across the ridges, and coherence how well the gradients agree on it.
	acrossX, acrossY, coherence float32
	spacing, regularity         float32
	// darkest and lightest are known only for the ridged cells of the contact.
	darkest, lightest                  float32
	repeats, ridged, textured, contact bool
}

// grid holds the whole cells that fit in an image, centred on it.
type grid struct {
	origin        image.Point
	columns, rows int
	all           []cell
}

func readGrid(img *image.Gray) grid {
	size := img.Rect.Size()
	g := grid{origin: image.Pt(size.X%side/2, size.Y%side/2), columns: size.X / side, rows: size.Y / side}
	g.all = make([]cell, g.columns*g.rows)
	for i := range g.all {
		corner := g.bounds(i).Min
		g.all[i] = cellOf(kernel.BlockMoments(img.Pix[img.PixOffset(corner.X, corner.Y):], img.Stride, side, side))
	}
	return g
}

func cellOf(m kernel.Moments) cell {
	const n = side * side
	sum := float64(m.Sum)
	c := cell{mean: float32(sum / n), deviation: float32(math.Sqrt(n*float64(m.Squares)-sum*sum) / n)}
	c.grain = float32(math.Sqrt(float64(m.XX+m.YY)/n)/2) / max(c.deviation, 1)
	difference, product := float64(m.XX-m.YY), 2*float64(m.XY)
	if length := math.Sqrt(difference*difference + product*product); length > 0 {
		c.coherence = float32(length / float64(m.XX+m.YY))
		c.acrossX = float32(math.Sqrt((1 + difference/length) / 2))
		c.acrossY = float32(math.Copysign(math.Sqrt((1-difference/length)/2), product))
	}
	return c
}

func (g *grid) bounds(i int) image.Rectangle {
	corner := g.origin.Add(image.Pt(i%g.columns, i/g.columns).Mul(side))
	return image.Rectangle{corner, corner.Add(image.Pt(side, side))}
}

// neighbours appends the indexes of the up to eight cells around cell i.
func (g *grid) neighbours(dst []int, i int) []int {
	column, row := i%g.columns, i/g.columns
	for y := max(row-1, 0); y <= min(row+1, g.rows-1); y++ {
		for x := max(column-1, 0); x <= min(column+1, g.columns-1); x++ {
			if j := y*g.columns + x; j != i {
				dst = append(dst, j)
			}
		}
	}
	return dst
}
