package finger

import (
	"image"
	"math"

	"ficha/capture"
	"ficha/quality/finger/internal/picture"
	"ficha/quality/finger/internal/survey"
)

// view is an image and its survey.
type view struct {
	*image.Gray
	print *survey.Print
}

func viewOf(img *image.Gray) view { return view{img, survey.Of(img)} }

func (v view) hasRidges() bool { return v.print.Found() }

// area is that of the contact, in square millimetres.
func (v view) area() float64 { return math.Round(float64(v.print.Contact) * squareMillimetresPerPixel) }

// within crops the view around the print, if it is larger than a size.
func (v view) within(size image.Point) view {
	size = image.Pt(min(size.X, v.Rect.Dx()), min(size.Y, v.Rect.Dy()))
	if size == v.Rect.Size() {
		return v
	}
	return viewOf(picture.Frame(v.Gray, size, v.print.Centre))
}

// scan is a capture with dark ridges at no more than 500 dpi, and what it took to make it so.
type scan struct {
	view
	source capture.Picture
	// statedDPI is 0 if nobody gave a resolution that means anything. shrunkFrom is 0 if the image was not shrunk.
	statedDPI, shrunkFrom float64
	inverted              bool
}

func normalize(r *capture.Raster, o Options) *scan {
	s := &scan{source: r.Source, statedDPI: statedDPI(r.Source, o.DPI)}
	img := picture.AtOrigin(r.Gray)
	if s.statedDPI > deliveredDPI {
		s.shrink(img, s.statedDPI)
	} else {
		s.view = viewOf(img)
	}
	if s.statedDPI == 0 && s.hasRidges() && s.print.Spacing > o.Limits.MaxSpacingPx {
		s.shrink(img, fineDPI)
	}
	if s.hasRidges() && s.print.Inverted {
		s.view, s.inverted = viewOf(picture.Negative(s.Gray)), true
	}
	return s
}

func (s *scan) shrink(img *image.Gray, dpi float64) {
	s.view, s.shrunkFrom = viewOf(picture.Shrink(img, deliveredDPI/dpi)), dpi
}
