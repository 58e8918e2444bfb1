// Package mesh names the parts of MediaPipe's face mesh and derives the head's geometry and pose from it.
// Left and right are those of the picture.
package mesh

import (
	"image"
	"math"

	"ficha/cmd/ficha-vision/internal/pixels"
	"ficha/internal/portrait"
)

// Point is a position in the photo.
type Point = portrait.Point

// Landmarks is how many points the mesh has.
const Landmarks = 468

// Face is a mesh fitted to a face.
type Face struct {
	Points [Landmarks]Point
	// Depth grows away from the camera, in pixels.
	Depth [Landmarks]float64
	// Irises are the left and the right one.
	Irises [2]Circle
	// Confidence is the network's log odds that this is a face.
	Confidence float64
}

// Circle is an iris.
type Circle struct {
	Centre Point
	Radius float64
}

// Eye names the landmarks of one eye.
type Eye struct {
	Outer, Inner int
	// Upper and Lower face each other across the middle of the opening.
	Upper, Lower  [3]int
	Outline, Brow []int
}

// Single landmarks.
const (
	Chin        = 152
	NoseTip     = 4
	LeftEar     = 234
	RightEar    = 454
	LeftCorner  = 61
	RightCorner = 291
	Philtrum    = 164
	UnderLip    = 200
	LeftJowl    = 205
	RightJowl   = 425
)

// Groups of landmarks.
var (
	Eyes = [2]Eye{
		{33, 133, [3]int{160, 159, 158}, [3]int{144, 145, 153},
			[]int{33, 7, 163, 144, 145, 153, 154, 155, 133, 173, 157, 158, 159, 160, 161, 246}, []int{46, 53, 52, 65, 55, 107, 66, 105, 63, 70}},
		{263, 362, [3]int{387, 386, 385}, [3]int{373, 374, 380},
			[]int{263, 249, 390, 373, 374, 380, 381, 382, 362, 398, 384, 385, 386, 387, 388, 466}, []int{276, 283, 282, 295, 285, 336, 296, 334, 293, 300}},
	}
	// UpperLip and LowerLip face each other across the middle of the mouth.
	UpperLip  = [3]int{82, 13, 312}
	LowerLip  = [3]int{87, 14, 317}
	OuterLips = []int{61, 146, 91, 181, 84, 17, 314, 405, 321, 375, 291, 409, 270, 269, 267, 0, 37, 39, 40, 185}
	InnerLips = []int{78, 95, 88, 178, 87, 14, 317, 402, 318, 324, 308, 415, 310, 311, 312, 13, 82, 81, 80, 191}
	// LowerLipSurface is the part of the lips that a moustache leaves bare.
	LowerLipSurface = []int{91, 181, 84, 17, 314, 405, 321, 318, 402, 317, 14, 87, 178, 88}
	// Cheeks holds two landmarks for each side. Between them is skin below most lenses and above most beards.
	Cheeks = [2][2]int{{36, 50}, {266, 280}}
	// Mirrored pairs landmarks of the cheeks and forehead on the left with their twins on the right.
	Mirrored = [][2]int{{50, 280}, {123, 352}, {187, 411}, {205, 425}, {117, 346}, {101, 330}, {207, 427}, {214, 434}, {104, 333}, {69, 299}, {147, 376}}
	Oval     = []int{
		10, 338, 297, 332, 284, 251, 389, 356, 454, 323, 361, 288, 397, 365, 379, 378, 400, 377,
		152, 148, 176, 149, 150, 136, 172, 58, 132, 93, 234, 127, 162, 21, 54, 103, 67, 109,
	}
	// BrowsToChin is the face region of ISO/IEC 29794-5, which leaves out the forehead.
	BrowsToChin = []int{
		107, 336, 296, 334, 293, 300, 356, 454, 323, 361, 288, 397, 365, 379, 378, 400, 377,
		152, 148, 176, 149, 150, 136, 172, 58, 132, 93, 234, 127, 70, 63, 105, 66,
	}
)

// crownHeight is the height of the skull above the eyes, as a share of the distance from the eyes to the chin.
const crownHeight = 0.9

// Trace returns the positions of some landmarks.
func (f *Face) Trace(landmarks []int) []Point {
	points := make([]Point, len(landmarks))
	for i, landmark := range landmarks {
		points[i] = f.Points[landmark]
	}
	return points
}

// Centre returns the point halfway between an eye's corners.
func (f *Face) Centre(e Eye) Point { return f.Points[e.Outer].Mid(f.Points[e.Inner]) }

// Axes returns the face's own coordinates: from between the eyes, in units of their distance.
func (f *Face) Axes() pixels.Axes {
	left, right := f.Centre(Eyes[0]), f.Centre(Eyes[1])
	return pixels.Axes{Origin: left.Mid(right), Right: right.Sub(left), Down: right.Sub(left).Clockwise()}
}

// Bounds returns the rectangle around the face.
func (f *Face) Bounds() image.Rectangle { return portrait.Bounds(f.Trace(Oval)...) }

// Head returns the points of ICAO's geometry. The crown is an estimate, since hair hides it.
func (f *Face) Head() portrait.Head {
	axes, chin := f.Axes(), f.Points[Chin]
	crown := axes.At(0, -crownHeight*axes.Locate(chin).Y)
	return portrait.Head{
		LeftEye: f.Centre(Eyes[0]), RightEye: f.Centre(Eyes[1]), Crown: crown, Chin: chin,
		LeftEar: f.Points[LeftEar], RightEar: f.Points[RightEar], HairTop: crown.Y,
		NoseTip: f.Points[NoseTip], LeftCorner: f.Points[LeftCorner], RightCorner: f.Points[RightCorner],
	}
}

// Outlines traces the parts of the face for an annotated picture.
func (f *Face) Outlines() map[portrait.Region][][]Point {
	return map[portrait.Region][][]Point{
		portrait.Oval:   {f.Trace(Oval)},
		portrait.Eyes:   {f.Trace(Eyes[0].Outline), f.Trace(Eyes[1].Outline)},
		portrait.Irises: {f.Irises[0].Polygon(1), f.Irises[1].Polygon(1)},
		portrait.Brows:  {f.Trace(Eyes[0].Brow), f.Trace(Eyes[1].Brow)},
		portrait.Lips:   {f.Trace(OuterLips), f.Trace(InnerLips)},
	}
}

// Polygon returns the circle, with its radius scaled, as a polygon.
func (c Circle) Polygon(scale float64) []Point {
	corners := make([]Point, 12)
	for i := range corners {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(len(corners)))
		corners[i] = c.Centre.Add(Point{X: cos, Y: sin}.Times(scale * c.Radius))
	}
	return corners
}
