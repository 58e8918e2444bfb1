package iso

import (
	"image"
	"math"

	"ficha/quality/finger/internal/kernel"
)

// cell is the sums of one block, which is smaller at the image's right and lower edges.
type cell struct {
	kernel.Moments
	pixels int
}

// cellAt sums the part of a block that is inside the image. X and y count from the image's corner.
func cellAt(img *image.Gray, x, y int) cell {
	width, height := min(block, img.Rect.Dx()-x), min(block, img.Rect.Dy()-y)
	return cell{kernel.BlockMoments(img.Pix[y*img.Stride+x:], img.Stride, width, height), width * height}
}

func (c cell) mean() float64 { return float64(c.Sum) / float64(c.pixels) }

func (c cell) deviation() float64 {
	return deviation(float64(c.Sum), float64(c.Squares), float64(c.pixels))
}

// coherence is 1 where all gradients are parallel, and 0 where there are none or they favour no direction.
func (c cell) coherence() float64 {
	difference, product := float64(c.XX)-float64(c.YY), 2*float64(c.XY)
	return math.Sqrt(difference*difference+product*product) / max(float64(c.XX)+float64(c.YY), 1)
}

// certainty is one less the ratio of the eigenvalues of the gradients' covariance.
func (c cell) certainty() float64 {
	coherence := c.coherence()
	return 2 * coherence / (1 + coherence)
}

// angle is the direction across the ridges. The standard does not double XY, which draws it towards the axes.
func (c cell) angle() float64 { return math.Atan2(float64(c.XY), float64(c.XX)-float64(c.YY)) / 2 }

// blocks tile the image. One pass serves the grey levels, the foreground, the certainty and the coherence.
type blocks struct {
	columns, rows int
	cells         []cell
	textured      []bool
}

func (b *blocks) read(img *image.Gray) {
	b.columns, b.rows = (img.Rect.Dx()+block-1)/block, (img.Rect.Dy()+block-1)/block
	b.cells = resized(b.cells, b.columns*b.rows)
	for i := range b.cells {
		b.cells[i] = cellAt(img, i%b.columns*block, i/b.columns*block)
	}
}

func (b *blocks) markTextured(imageDeviation float64) {
	b.textured = resized(b.textured, len(b.cells))
	for i, c := range b.cells {
		b.textured[i] = c.deviation() > texturedShare*imageDeviation
	}
}

// allTextured reports whether a square of blocks, given by its corner and side, is all foreground.
func (b *blocks) allTextured(column, row, side int) bool {
	for y := row; y < row+side; y++ {
		for _, textured := range b.textured[y*b.columns+column:][:side] {
			if !textured {
				return false
			}
		}
	}
	return true
}

func (m *Measures) measureGreys(b *blocks) {
	var sum, squares, pixels float64
	for _, c := range b.cells {
		sum += float64(c.Sum)
		squares += float64(c.Squares)
		pixels += float64(c.pixels)
		m.BlockMean += c.mean() / float64(len(b.cells))
		if c.pixels == block*block && c.XX+c.YY > 0 {
			m.Certainty.add(c.certainty())
		}
	}
	m.Mean, m.Deviation = sum/pixels, deviation(sum, squares, pixels)
}
