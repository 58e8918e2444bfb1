package portrait

import (
	"image"
	"math"
)

// Point is a position or a displacement in pixels. A pixel's centre lies at half a unit from its corner.
type Point struct{ X, Y float64 }

// Add returns p+q.
func (p Point) Add(q Point) Point { return Point{p.X + q.X, p.Y + q.Y} }

// Sub returns p-q.
func (p Point) Sub(q Point) Point { return Point{p.X - q.X, p.Y - q.Y} }

// Times returns p scaled by k.
func (p Point) Times(k float64) Point { return Point{p.X * k, p.Y * k} }

// Dot returns the scalar product.
func (p Point) Dot(q Point) float64 { return p.X*q.X + p.Y*q.Y }

// Length returns the distance from the origin.
func (p Point) Length() float64 { return math.Sqrt(p.Dot(p)) }

// Unit returns p with length 1.
func (p Point) Unit() Point { return p.Times(1 / p.Length()) }

// Clockwise returns p turned by a quarter, so that right becomes down.
func (p Point) Clockwise() Point { return Point{-p.Y, p.X} }

// Mid returns the point halfway to q.
func (p Point) Mid(q Point) Point { return p.Add(q).Times(0.5) }

// Bounds returns the smallest rectangle of whole pixels around some points.
func Bounds(points ...Point) (r image.Rectangle) {
	for _, p := range points {
		x, y := int(math.Floor(p.X)), int(math.Floor(p.Y))
		r = r.Union(image.Rect(x, y, x+1, y+1))
	}
	return r
}

// Head holds the points that ICAO's geometry is defined on. Left and right are those of the picture.
type Head struct {
	// An eye's centre is halfway between its corners.
	LeftEye, RightEye Point
	// Crown is the top of the skull, under the hair.
	Crown, Chin Point
	// The ears join the head at LeftEar and RightEar.
	LeftEar, RightEar Point
	// LeftCorner and RightCorner are the mouth's.
	NoseTip, LeftCorner, RightCorner Point
	// HairTop is the height of the highest hair or head covering.
	HairTop float64
}

// Eyes returns the point between the eyes, which ICAO calls M.
func (h Head) Eyes() Point { return h.LeftEye.Mid(h.RightEye) }

// InterEye returns the distance between the eyes.
func (h Head) InterEye() float64 { return h.RightEye.Sub(h.LeftEye).Length() }

// Width returns the head's width, W.
func (h Head) Width() float64 { return h.RightEar.Sub(h.LeftEar).Length() }

// Length returns the distance from crown to chin, L.
func (h Head) Length() float64 { return h.Chin.Sub(h.Crown).Length() }

// Span is a closed range.
type Span struct{ Min, Max float64 }

// Holds reports whether v is in the range.
func (s Span) Holds(v float64) bool { return s.Min <= v && v <= s.Max }

// Geometry bounds a head's place in a portrait, as shares of the portrait's width and height.
type Geometry struct{ EyesAcross, EyesDown, HeadWidth, HeadLength Span }

// Placement is a head's place in a portrait, in the terms of Geometry.
type Placement struct{ EyesAcross, EyesDown, HeadWidth, HeadLength float64 }

// In returns the head's place in a rectangle.
func (h Head) In(r image.Rectangle) Placement {
	width, height := float64(r.Dx()), float64(r.Dy())
	return Placement{
		EyesAcross: (h.Eyes().X - float64(r.Min.X)) / width, EyesDown: (h.Eyes().Y - float64(r.Min.Y)) / height,
		HeadWidth: h.Width() / width, HeadLength: h.Length() / height,
	}
}

// Admits reports whether a placement is within every bound.
func (g Geometry) Admits(p Placement) bool {
	return g.EyesAcross.Holds(p.EyesAcross) && g.EyesDown.Holds(p.EyesDown) && g.HeadWidth.Holds(p.HeadWidth) && g.HeadLength.Holds(p.HeadLength)
}
