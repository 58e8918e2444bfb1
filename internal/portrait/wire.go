// Package portrait is what ficha and ficha-vision say to each other about a photo: ficha-vision measures, and ficha judges.
package portrait

import (
	"image"

	"ficha/capture"
)

// The operations of ficha-vision. Each takes one part: an image file that capture.Probe has passed.
const (
	// OpMeasure takes a Request and gives a Report, with the parts numbered below.
	OpMeasure = "measure"
	// OpGray gives a Decoded, with one part: a byte for each pixel.
	OpGray = "gray"
	// OpColour is OpGray with three bytes for each pixel.
	OpColour = "colour"
)

// The parts of a Report. One that was not asked for, or cannot be made, is empty.
const (
	PartPaper = iota
	PartCard
	PartDigital
	PartPreview
	Parts
)

// MI-CIN's limits on the delivered images.
const (
	MinPrintWidth   = 480
	MinPrintHeight  = 640
	MaxPrintBytes   = 200_000
	PrintDPI        = 300
	BestDigitalSide = 750
	// MaxDigitalBytes makes 500,000 characters of base64.
	MaxDigitalBytes = 375_000
)

// Request says what is wanted besides the measures.
type Request struct {
	Geometry Geometry
	// Preview asks for a small JPEG of the upright photo.
	Renditions, Descriptor, Preview bool
}

// Decoded is the size of a photo, once upright, or the reason why it has none.
type Decoded struct {
	Fault *capture.Error
	Size  image.Point
}

// Report is what was seen in a photo. Positions are in the pixels of the upright photo at full size.
type Report struct {
	Decoded
	// Faces outlines every face, the largest first. The rest of the report is about that one.
	Faces []image.Rectangle
	// QuarterTurns is how far the photo was turned clockwise, beyond what its tag asks for.
	QuarterTurns int
	// Fitted is false for a face in profile, which has no landmarks, no crop and no measure but its yaw.
	Fitted bool
	Head   Head
	// Outlines traces the landmarks of each part of the face.
	Outlines map[Region][][]Point
	Crop     Crop
	// Measures lacks whatever could not be measured.
	Measures   map[Measure]float64
	Descriptor []float32
}

// Crop is the part of the photo that is delivered.
type Crop struct {
	// Print is the 3:4 portrait. It lies inside the photo.
	Print image.Rectangle
	// Digital is the square one. It may reach past the photo's sides.
	Digital image.Rectangle
	// Short says how many pixels the photo lacks on each side for a portrait within the geometry.
	Short struct{ Left, Top, Right, Bottom float64 }
	// TooNear says that no such portrait would fit, wherever the head were.
	TooNear bool
	// PrintSize is the size of the paper and card renditions.
	PrintSize image.Point
}

// Deliverable reports whether the crop has the pixels that MI-CIN asks for.
func (c Crop) Deliverable() bool {
	return c.Print.Dx() >= MinPrintWidth && c.Print.Dy() >= MinPrintHeight
}

// Region is a part of the picture that a finding can point at.
type Region string

// The regions.
const (
	Oval   Region = "oval"
	Eyes   Region = "eyes"
	Irises Region = "irises"
	Brows  Region = "brows"
	Lips   Region = "lips"
)
