// Package pixels holds small RGB pictures and ties them to the photo that they were taken from.
package pixels

import (
	"image"
	"iter"
	"math"
	"slices"

	"ficha/internal/portrait"
)

// Point is a position in pixels.
type Point = portrait.Point

// RGB is a picture in sRGB, three bytes to a pixel, with no gaps.
type RGB struct {
	Width, Height int
	Pix           []byte
}

// Axes place a grid in a photo: its corner, and the steps to the next column and the next row.
type Axes struct{ Origin, Right, Down Point }

// Centred returns the axes of a square grid of n by n cells with a centre, a side and the direction of its rows.
func Centred(centre, right Point, side float64, n int) Axes {
	step := right.Unit().Times(side / float64(n))
	return Axes{Origin: centre.Sub(step.Add(step.Clockwise()).Times(float64(n) / 2)), Right: step, Down: step.Clockwise()}
}

// At returns where a position in the grid lies in the photo.
func (a Axes) At(x, y float64) Point { return a.Origin.Add(a.Right.Times(x)).Add(a.Down.Times(y)) }

// Locate is the inverse of At, for axes at right angles.
func (a Axes) Locate(p Point) Point {
	p = p.Sub(a.Origin)
	return Point{X: p.Dot(a.Right) / a.Right.Dot(a.Right), Y: p.Dot(a.Down) / a.Down.Dot(a.Down)}
}

// Box returns the corners of a rectangle of the grid.
func (a Axes) Box(left, top, right, bottom float64) []Point {
	return []Point{a.At(left, top), a.At(right, top), a.At(right, bottom), a.At(left, bottom)}
}

// View is a picture of a part of a photo.
type View struct {
	RGB
	Axes
}

// Over returns the axes of a grid of some size that covers a rectangle.
func Over(r image.Rectangle, size image.Point) Axes {
	return Axes{
		Origin: Point{X: float64(r.Min.X), Y: float64(r.Min.Y)},
		Right:  Point{X: float64(r.Dx()) / float64(size.X)}, Down: Point{Y: float64(r.Dy()) / float64(size.Y)},
	}
}

// Inside yields the index of each pixel whose centre is inside a polygon, which is given in the photo's coordinates.
func (v *View) Inside(polygon []Point) iter.Seq[int] {
	corners := make([]Point, len(polygon))
	for i, p := range polygon {
		corners[i] = v.Locate(p)
	}
	rows := portrait.Bounds(corners...).Intersect(image.Rect(0, 0, v.Width, v.Height))
	return func(yield func(int) bool) {
		var crossings []float64
		for y := rows.Min.Y; y < rows.Max.Y; y++ {
			crossings = appendCrossings(crossings[:0], corners, float64(y)+0.5)
			for i := 0; i+1 < len(crossings); i += 2 {
				end := min(int(math.Round(crossings[i+1])), v.Width)
				for x := max(int(math.Round(crossings[i])), 0); x < end; x++ {
					if !yield(y*v.Width + x) {
						return
					}
				}
			}
		}
	}
}

// Centre returns where the pixel with an index lies in the photo.
func (v *View) Centre(index int) Point {
	return v.At(float64(index%v.Width)+0.5, float64(index/v.Width)+0.5)
}

func appendCrossings(xs []float64, corners []Point, y float64) []float64 {
	a := corners[len(corners)-1]
	for _, b := range corners {
		if (a.Y <= y) != (b.Y <= y) {
			xs = append(xs, a.X+(y-a.Y)/(b.Y-a.Y)*(b.X-a.X))
		}
		a = b
	}
	slices.Sort(xs)
	return xs
}

// Luma returns the picture in grey, by the weights of JPEG.
func (p RGB) Luma() []byte {
	grey := make([]byte, p.Width*p.Height)
	for i := range grey {
		rgb := p.Pix[3*i : 3*i+3 : 3*i+3]
		grey[i] = byte((19595*uint32(rgb[0]) + 38470*uint32(rgb[1]) + 7471*uint32(rgb[2]) + 1<<15) >> 16)
	}
	return grey
}

// Mask gives the chance that each cell of a square grid shows something.
type Mask struct {
	Axes   Axes
	Side   int
	Chance []float32
}

// At returns the chance at a point of the photo. Past the grid's edge it repeats the edge.
func (m *Mask) At(p Point) float32 {
	at := m.Axes.Locate(p)
	return m.Chance[min(max(int(at.Y), 0), m.Side-1)*m.Side+min(max(int(at.X), 0), m.Side-1)]
}

// Covers reports whether a point of the photo more likely shows it than not.
func (m *Mask) Covers(p Point) bool { return m.At(p) > 0.5 }
