package pdfscan

import (
	"math"
	"slices"

	"ficha/capture"
)

const (
	// drawingDPI is for a page with no image, such as a signature drawn as curves.
	drawingDPI = 300
	// minorShare is the share of the largest image's area below which another is a logo or a stamp.
	minorShare = 0.1
	// samePoints and sameDPI are the differences that count as rounding.
	samePoints = 1.0
	sameDPI    = 0.02
)

// Frame is the part of a page to draw, and at what size.
type Frame struct {
	Rect
	Width, Height int
	DPI           float64
	// Upright says that no image is turned or mirrored.
	Upright bool
	// Work is the number of pixels to decode and draw.
	Work int
}

// FindScan frames the scan on a page so that each of its pixels becomes one pixel. A page made of several pictures
// is drawn whole, at the resolution of the coarsest, so that nothing is passed off as finer than it is.
func FindScan(trace string, page Rect) (Frame, error) {
	images := readTrace(trace, page)
	var work float64
	for _, img := range images {
		if work += img.pixels; !(img.pixels >= 0 && img.pixels <= capture.MaxPixels && work <= MaxPixels) {
			return Frame{}, TooManyPixels()
		}
	}
	f := Frame{Rect: page, DPI: drawingDPI}
	if images = principal(images); len(images) > 0 {
		f.Rect, f.DPI, f.Upright = outline(images, page), math.Inf(1), true
		for _, img := range images {
			f.DPI, f.Upright = min(f.DPI, img.dpi), f.Upright && img.upright
		}
	}
	width, height := math.Round(f.width()*f.DPI/pointsPerInch), math.Round(f.height()*f.DPI/pointsPerInch)
	switch {
	case !(width >= 1 && height >= 1):
		return Frame{}, Broken()
	case width*height > capture.MaxPixels:
		return Frame{}, TooManyPixels()
	}
	f.Width, f.Height, f.Work = int(width), int(height), int(max(work, width*height))
	f.DPI = math.Round(f.DPI*10) / 10 // Page sizes are rounded, so 500 comes out as 499.998.
	return f, nil
}

// principal leaves out hidden images and logos, but not the short last strip of a scan.
func principal(images []placed) []placed {
	var largest placed
	for _, img := range images {
		if img.visible.area() > largest.visible.area() {
			largest = img
		}
	}
	return slices.DeleteFunc(images, func(img placed) bool {
		area := img.visible.area()
		strip := math.Abs(img.dpi/largest.dpi-1) < sameDPI && spans(img.visible, img.visible.union(largest.visible))
		return !(area > 0) || area < minorShare*largest.visible.area() && !strip
	})
}

// outline is the scan's own if the images are one scan, in layers or strips, and otherwise the page's.
func outline(images []placed, page Rect) Rect {
	all := nowhere
	for _, img := range images {
		all = all.union(img.visible)
	}
	if slices.ContainsFunc(images, func(img placed) bool { return !spans(img.visible, all) }) {
		return page
	}
	return all
}

func spans(part, whole Rect) bool {
	return whole.width()-part.width() < samePoints || whole.height()-part.height() < samePoints
}
