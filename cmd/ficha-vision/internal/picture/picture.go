// Package picture decodes photos and takes upright views of them. It never turns or copies a whole photo.
package picture

import (
	"image"
	"image/color"
	"math"
	"slices"

	"gocv.io/x/gocv"

	"ficha/cmd/ficha-vision/internal/pixels"
)

// Steps are in source pixels for each new one. Linear interpolation is several times cheaper than the other kinds.
const (
	// Under cubicStep it would blur.
	cubicStep = 1.2
	// Past these it would alias too much for a network, for print and for the measures.
	sampleStep, printStep, viewStep = 1.5, 1.6, 2
)

// orientation leads from the upright photo to the stored one: first the mirroring, then the swap of axes.
type orientation struct{ mirrorX, mirrorY, swap bool }

var exifOrientations = [9]orientation{
	2: {true, false, false}, 3: {true, true, false}, 4: {false, true, false},
	5: {false, false, true}, 6: {true, false, true}, 7: {true, true, true}, 8: {false, true, true},
}

// Picture is a decoded photo. Its coordinates are those of the upright photo at the file's full size.
type Picture struct {
	stored
	turn orientation
	// levels is a pyramid, built as needed, in which each level is half the size of the one before.
	levels []gocv.Mat
}

// Close frees the pixels.
func (p *Picture) Close() {
	for _, level := range p.levels {
		_ = level.Close()
	}
	p.levels = nil
}

// Bounds returns the upright photo's rectangle.
func (p *Picture) Bounds() image.Rectangle {
	if p.turn.swap {
		return image.Rect(0, 0, p.size.Y, p.size.X)
	}
	return image.Rectangle{Max: p.size}
}

// Reduction is how many of the file's pixels, each way, make one decoded pixel.
func (p *Picture) Reduction() int { return p.reduction }

// Quantisation is a JPEG file's mean step at low frequencies, and 0 for other formats.
func (p *Picture) Quantisation() float64 { return p.quantisation }

// Turn turns the photo clockwise by some quarters.
func (p *Picture) Turn(quarters int) {
	for range quarters {
		p.turn = orientation{mirrorX: !p.turn.mirrorY, mirrorY: p.turn.mirrorX, swap: !p.turn.swap}
	}
}

func (p *Picture) toStored(at pixels.Point) pixels.Point {
	size := p.Bounds().Max
	if p.turn.mirrorX {
		at.X = float64(size.X) - at.X
	}
	if p.turn.mirrorY {
		at.Y = float64(size.Y) - at.Y
	}
	if p.turn.swap {
		at.X, at.Y = at.Y, at.X
	}
	return at.Times(1 / float64(p.reduction))
}

// Sample returns a square grid of n by n pixels. Past the photo's edge it repeats the edge.
func (p *Picture) Sample(axes pixels.Axes, n int) pixels.RGB {
	origin := p.toStored(axes.At(0.5, 0.5))
	right, down := p.toStored(axes.At(1.5, 0.5)).Sub(origin), p.toStored(axes.At(0.5, 1.5)).Sub(origin)
	level, scale := 0, 1.0
	for right.Length()*scale > sampleStep && p.halve(level) {
		level, scale = level+1, scale/2
	}
	transform, out := gocv.NewMatWithSize(2, 3, gocv.MatTypeCV64F), gocv.NewMat()
	defer transform.Close()
	defer out.Close()
	for i, v := range [6]float64{right.X * scale, down.X * scale, origin.X*scale - 0.5, right.Y * scale, down.Y * scale, origin.Y*scale - 0.5} {
		transform.SetDoubleAt(i/3, i%3, v)
	}
	const inverseMap = 16
	gocv.WarpAffineWithParams(p.levels[level], &out, transform, image.Pt(n, n), gocv.InterpolationLinear|inverseMap, gocv.BorderReplicate, color.RGBA{})
	return toRGB(out)
}

// halve makes sure that there is a level after this one, unless it is too small to have one.
func (p *Picture) halve(level int) bool {
	if level+1 == len(p.levels) && min(p.levels[level].Cols(), p.levels[level].Rows()) > 1 {
		p.levels = append(p.levels, halved(p.levels[level]))
	}
	return level+1 < len(p.levels)
}

// Cut returns a rectangle that lies within the photo, at some size and fit for print.
func (p *Picture) Cut(r image.Rectangle, size image.Point) *pixels.View {
	return p.cut(r, size, printStep)
}

func (p *Picture) cut(r image.Rectangle, size image.Point, linearUpTo float64) *pixels.View {
	corner := func(at image.Point) image.Point {
		s := p.toStored(pixels.Point{X: float64(at.X), Y: float64(at.Y)})
		return image.Pt(int(math.Ceil(s.X)), int(math.Ceil(s.Y)))
	}
	from, storedSize := image.Rectangle{Min: corner(r.Min), Max: corner(r.Max)}.Canon(), size
	if p.turn.swap {
		storedSize = image.Pt(size.Y, size.X)
	}
	source := p.mat
	// A small view of the whole photo starts from the pyramid, which spares halving it all again.
	for level := 0; r == p.Bounds() && from.Dx() >= 2*storedSize.X && p.halve(level); level++ {
		source = p.levels[level+1]
		from = image.Rect(0, 0, source.Cols(), source.Rows())
	}
	out := resized(source.Region(from), storedSize, linearUpTo)
	defer out.Close()
	if p.turn.swap {
		gocv.Transpose(out, &out)
	}
	if p.turn.mirrorX {
		gocv.Flip(out, &out, 1)
	}
	if p.turn.mirrorY {
		gocv.Flip(out, &out, 0)
	}
	return &pixels.View{RGB: toRGB(out), Axes: pixels.Over(r, size)}
}

// View returns the part of a rectangle that lies within the photo, scaled by a factor.
func (p *Picture) View(r image.Rectangle, scale float64) *pixels.View {
	if r = r.Intersect(p.Bounds()); min(r.Dx(), r.Dy()) < p.reduction {
		r = p.Bounds()
	}
	scaled := func(n int) int { return max(1, int(math.Round(float64(n)*scale))) }
	return p.cut(r, image.Pt(scaled(r.Dx()), scaled(r.Dy())), viewStep)
}

// resized closes m. It halves for as long as it can, since OpenCV averages areas quickly only by whole factors.
func resized(m gocv.Mat, size image.Point, linearUpTo float64) gocv.Mat {
	defer m.Close()
	if m.Cols() >= 2*size.X && m.Rows() >= 2*size.Y {
		return resized(halved(m), size, linearUpTo)
	}
	method := gocv.InterpolationLinear
	if step := float64(m.Cols()) / float64(size.X); step < cubicStep {
		method = gocv.InterpolationCubic
	} else if step > linearUpTo {
		method = gocv.InterpolationArea
	}
	out := gocv.NewMat()
	gocv.Resize(m, &out, size, 0, 0, method)
	return out
}

func halved(m gocv.Mat) gocv.Mat {
	size := image.Pt(m.Cols()/2, m.Rows()/2)
	even, out := m.Region(image.Rectangle{Max: size.Mul(2)}), gocv.NewMat()
	defer even.Close()
	gocv.Resize(even, &out, size, 0, 0, gocv.InterpolationArea)
	return out
}

func toRGB(m gocv.Mat) pixels.RGB {
	return pixels.RGB{Width: m.Cols(), Height: m.Rows(), Pix: slices.Clone(m.DataPtrUint8())}
}
