package face

import (
	"bytes"
	"image"
	"image/color"
	"image/draw"
	"image/jpeg"
	"slices"

	"golang.org/x/image/vector"

	"ficha/internal/portrait"
	"ficha/quality"
)

const (
	annotatedQuality = 88
	// Line widths, in thousandths of the picture's longer side.
	thinLine, thickLine = 1.3, 4
	// faultMargin is the room between a part at fault and the box around it, in distances between the eyes.
	faultMargin = 0.12
)

var (
	landmarkColour = color.NRGBA{0x20, 0xe0, 0xa0, 0xe0}
	guideColour    = color.NRGBA{0x10, 0x70, 0xf0, 0xd0}
	outsideColour  = color.NRGBA{0, 0, 0, 0x60}
	faultColours   = map[quality.Severity]color.NRGBA{quality.Error: {0xe8, 0x10, 0x10, 0xff}, quality.Review: {0xff, 0x98, 0, 0xff}}
)

type point = portrait.Point

// annotate draws the landmarks, ICAO's guides and the parts at fault. It has no text, so it serves both languages.
func annotate(preview []byte, report *portrait.Report, g portrait.Geometry, findings []quality.Finding) ([]byte, error) {
	if len(report.Faces) == 0 {
		return preview, nil
	}
	photo, err := jpeg.Decode(bytes.NewReader(preview))
	if err != nil {
		return nil, err
	}
	c := canvas{RGBA: image.NewRGBA(photo.Bounds()), scale: float64(photo.Bounds().Dx()) / float64(report.Size.X)}
	draw.Draw(c.RGBA, c.Rect, photo, image.Point{}, draw.Src)
	if report.Fitted {
		c.guides(report, g)
	}
	for _, region := range []portrait.Region{portrait.Oval, portrait.Brows, portrait.Eyes, portrait.Irises, portrait.Lips} {
		c.stroke(landmarkColour, thinLine, report.Outlines[region]...)
	}
	for _, f := range slices.Backward(findings) {
		if colour, ok := faultColours[f.Severity]; ok {
			c.stroke(colour, thickLine, atFault(code(f.Code), report)...)
		}
	}
	var file bytes.Buffer
	err = jpeg.Encode(&file, c.RGBA, &jpeg.Options{Quality: annotatedQuality})
	return file.Bytes(), err
}

// atFault outlines the part of the photo that a finding is about.
func atFault(c code, report *portrait.Report) (outlines [][]point) {
	head := report.Head
	around := func(points ...point) [][]point {
		return [][]point{corners(portrait.Bounds(points...).Inset(-int(faultMargin * head.InterEye())))}
	}
	if !report.Fitted && c != multiple {
		return [][]point{corners(report.Faces[0])}
	}
	switch c {
	case multiple:
		for _, other := range report.Faces[1:] {
			outlines = append(outlines, corners(other))
		}
		return outlines
	case eyesClosed, gaze, sunglasses, glare, redEye:
		return around(slices.Concat(report.Outlines[portrait.Eyes]...)...)
	case mouthOpen, expression:
		return around(slices.Concat(report.Outlines[portrait.Lips]...)...)
	case headCovering:
		brows := portrait.Bounds(slices.Concat(report.Outlines[portrait.Brows]...)...)
		return around(point{X: head.LeftEar.X, Y: head.HairTop}, point{X: head.RightEar.X, Y: float64(brows.Min.Y)})
	case yaw, pitch, roll, blur, underexposed, overexposed, lighting, colour, occlusion, compression:
		return report.Outlines[portrait.Oval]
	}
	return [][]point{corners(report.Crop.Print)}
}

func corners(r image.Rectangle) []point {
	return box(float64(r.Min.X), float64(r.Min.Y), float64(r.Max.X), float64(r.Max.Y))
}

func box(left, top, right, bottom float64) []point {
	return []point{{X: left, Y: top}, {X: right, Y: top}, {X: right, Y: bottom}, {X: left, Y: bottom}}
}

// canvas is the preview. It is drawn on in the photo's coordinates.
type canvas struct {
	*image.RGBA
	scale float64
}

// guides dims what the crop leaves out, and draws the box that the point between the eyes has to be in, and the head's axes.
func (c canvas) guides(report *portrait.Report, g portrait.Geometry) {
	crop, head := report.Crop.Print, report.Head
	hole := corners(crop)
	slices.Reverse(hole)
	c.fill(outsideColour, corners(image.Rectangle{Max: report.Size}), hole)
	x := func(share float64) float64 { return float64(crop.Min.X) + share*float64(crop.Dx()) }
	y := func(share float64) float64 { return float64(crop.Min.Y) + share*float64(crop.Dy()) }
	c.stroke(guideColour, thinLine, corners(crop), box(x(g.EyesAcross.Min), y(g.EyesDown.Min), x(g.EyesAcross.Max), y(g.EyesDown.Max)),
		[]point{head.Crown, head.Chin}, []point{head.LeftEye, head.RightEye},
		[]point{{X: x(0), Y: head.Crown.Y}, {X: x(1), Y: head.Crown.Y}}, []point{{X: x(0), Y: head.Chin.Y}, {X: x(1), Y: head.Chin.Y}})
}

// stroke draws closed outlines.
func (c canvas) stroke(colour color.NRGBA, width float64, outlines ...[]point) {
	half := max(0.5, width*float64(max(c.Rect.Dx(), c.Rect.Dy()))/2000) / c.scale
	var bars [][]point
	for _, outline := range outlines {
		for i, from := range outline {
			if to := outline[(i+1)%len(outline)]; to != from {
				along := to.Sub(from).Unit().Times(half)
				from, to, side := from.Sub(along), to.Add(along), along.Clockwise()
				bars = append(bars, []point{from.Add(side), to.Add(side), to.Sub(side), from.Sub(side)})
			}
		}
	}
	c.fill(colour, bars...)
}

func (c canvas) fill(colour color.NRGBA, polygons ...[]point) {
	r := vector.NewRasterizer(c.Rect.Dx(), c.Rect.Dy())
	onCanvas := func(p point) (x, y float32) {
		return float32(min(max(p.X*c.scale, 0), float64(c.Rect.Dx()))), float32(min(max(p.Y*c.scale, 0), float64(c.Rect.Dy())))
	}
	for _, polygon := range polygons {
		r.MoveTo(onCanvas(polygon[0]))
		for _, p := range polygon[1:] {
			r.LineTo(onCanvas(p))
		}
		r.ClosePath()
	}
	r.Draw(c.RGBA, c.Rect, image.NewUniform(colour), image.Point{})
}
