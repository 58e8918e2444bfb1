package finger

import (
	"bytes"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"math"

	"ficha/quality/finger/internal/picture"
	"ficha/quality/finger/internal/survey"
	"ficha/quality/finger/minutiae"
)

// The colours stay apart for people who confuse red and green.
var (
	gradeTints = [...]color.NRGBA{
		survey.Clear: {0, 158, 115, 50},
		survey.Weak:  {240, 228, 66, 90},
		survey.Lost:  {213, 94, 0, 110},
	}
	endingColour      = color.RGBA{220, 0, 90, 255}
	bifurcationColour = color.RGBA{0, 80, 255, 255}
)

// The sizes of a minutia's mark, in pixels.
const markRadius, markTail, markHalfWidth = 5, 16, 0.9

// Annotate draws a 500 dpi print with dark ridges as a PNG. Green tints clear ridges, yellow weak ones and orange lost ones.
// A red circle marks an ending and a blue square a bifurcation, each with a tail in its direction.
// Of an image over 1,024 pixels a side it shows the part around the print.
func Annotate(img *image.Gray) ([]byte, error) {
	v := viewOf(picture.AtOrigin(img)).within(largestMeasured)
	canvas := image.NewRGBA(v.Rect)
	draw.Draw(canvas, v.Rect, v.Gray, image.Point{}, draw.Src)
	if v.hasRidges() {
		for cell := range v.print.Cells {
			draw.Draw(canvas, cell.Square, image.NewUniform(gradeTints[cell.Grade]), image.Point{}, draw.Over)
		}
		for _, m := range minutiae.Extract(v.Gray).Minutiae {
			mark(canvas, m)
		}
	}
	var file bytes.Buffer
	err := (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&file, canvas)
	return file.Bytes(), err
}

func mark(canvas *image.RGBA, m minutiae.Minutia) {
	sin, cos := math.Sincos(float64(m.Angle) * 2 * math.Pi / 256)
	for dy := -markTail; dy <= markTail; dy++ {
		for dx := -markTail; dx <= markTail; dx++ {
			x, y := float64(dx), float64(-dy) // Angles run anticlockwise, and rows downwards.
			colour, radius := endingColour, math.Hypot(x, y)
			if m.Type == minutiae.Bifurcation {
				colour, radius = bifurcationColour, max(math.Abs(x), math.Abs(y))
			}
			along, aside := x*cos+y*sin, math.Abs(y*cos-x*sin)
			if math.Abs(radius-markRadius) <= markHalfWidth || along >= markRadius && along <= markTail && aside <= markHalfWidth {
				canvas.SetRGBA(m.X+dx, m.Y+dy, colour)
			}
		}
	}
}
