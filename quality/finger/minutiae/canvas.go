package minutiae

import (
	"image"
	"slices"
	"sync"

	"ficha/quality/finger/minutiae/internal/kernel"
)

const (
	cell = kernel.Cell
	// margin is the ring of empty cells that lets filters run without minding the edges.
	margin = 2
)

// canvas is the working memory for one print.
type canvas struct {
	// origin is where the planes' first sample lies in the image.
	origin             image.Point
	cols, rows, stride int

	// The planes have a sample for each pixel: the print, and the two parts of its filtered wave.
	ridges, even, odd []int16

	// inked lists the cells that have any contrast. Only they are filtered.
	inked []site

	// These have a value for each cell.
	normal, depth      []uint8
	seen               []bool
	xx, yy, xy, energy grid // the moments of the plane last measured
	shadeSlope         grid
	flowX, flowY       grid
	coherence          grid
	frequency          grid
	straightness       grid
	strength, around   grid    // the filtered wave's amplitude, and its mean over the surroundings
	spare              [3]grid // free for any stage to use
	scratch            grid    // blur's own

	spirals []spiral
	island  []int
}

// site is a cell's index in the grids, and that of its top left sample in the planes.
type site struct{ cell, sample int }

var canvases = sync.Pool{New: func() any { return new(canvas) }}

// newCanvas loads the part of an image that is not flat, and returns nil if that is too small to be a print.
func newCanvas(img *image.Gray) *canvas {
	area := texturedArea(img)
	if area.Dx() < minSide || area.Dy() < minSide {
		return nil
	}
	c := canvases.Get().(*canvas)
	c.origin = area.Min.Sub(image.Pt(margin*cell, margin*cell))
	c.resize((area.Dx()+cell-1)/cell+2*margin, (area.Dy()+cell-1)/cell+2*margin)
	for y := range c.rows * cell {
		from := min(max(c.origin.Y+y, area.Min.Y), area.Max.Y-1)
		pixels := img.Pix[from*img.Stride+area.Min.X:][:area.Dx()]
		row := c.even[y*c.stride:][:c.stride]
		left, body, right := row[:margin*cell], row[margin*cell:][:len(pixels)], row[margin*cell+len(pixels):]
		kernel.Widen(body, pixels)
		fill(left, body[0])
		fill(right, body[len(body)-1])
	}
	return c
}

func (c *canvas) release() { canvases.Put(c) }

func (c *canvas) resize(cols, rows int) {
	c.cols, c.rows, c.stride = cols, rows, cols*cell
	for _, plane := range []*[]int16{&c.ridges, &c.even, &c.odd} {
		*plane = zeroed(*plane, cols*rows*cell*cell)
	}
	c.normal, c.depth, c.seen = zeroed(c.normal, cols*rows), zeroed(c.depth, cols*rows), zeroed(c.seen, cols*rows)
	for _, g := range []*grid{
		&c.xx, &c.yy, &c.xy, &c.energy, &c.shadeSlope, &c.flowX, &c.flowY, &c.coherence, &c.frequency, &c.straightness,
		&c.strength, &c.around, &c.spare[0], &c.spare[1], &c.spare[2], &c.scratch,
	} {
		*g = zeroed(*g, cols*rows)
	}
	c.inked = c.inked[:0]
	for row := margin; row < rows-margin; row++ {
		for col := margin; col < cols-margin; col++ {
			c.inked = append(c.inked, site{row*cols + col, row*cell*c.stride + col*cell})
		}
	}
}

// texturedArea returns the box, relative to the image's corner, around the cells whose diagonals are not flat.
func texturedArea(img *image.Gray) image.Rectangle {
	size := img.Rect.Size()
	low, high := size, image.Point{}
	for y := 0; y+cell <= size.Y; y += cell {
		for x := 0; x+cell <= size.X; x += cell {
			known := x >= low.X && x < high.X && y < high.Y
			if !known && textured(img.Pix[y*img.Stride+x:], img.Stride) {
				low, high = image.Pt(min(low.X, x), min(low.Y, y)), image.Pt(max(high.X, x+cell), y+cell)
			}
		}
	}
	area := image.Rectangle{low, high}
	if area.Empty() {
		return image.Rectangle{}
	}
	excess := image.Pt(max(area.Dx()-maxSide, 0), max(area.Dy()-maxSide, 0)).Div(2)
	return image.Rectangle{low.Add(excess), high.Sub(excess)}
}

func textured(pixels []uint8, stride int) bool {
	darkest, lightest := pixels[0], pixels[0]
	for i := range cell {
		a, b := pixels[i*stride+i], pixels[i*stride+cell-1-i]
		darkest, lightest = min(darkest, a, b), max(lightest, a, b)
	}
	return lightest-darkest >= minTexture
}

func zeroed[S ~[]E, E any](s S, n int) S {
	s = slices.Grow(s[:0], n)[:n]
	clear(s)
	return s
}

func fill[E any](s []E, v E) {
	for i := range s {
		s[i] = v
	}
}
