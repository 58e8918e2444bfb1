package minutiae

import "image"

// Extract finds the minutiae of a 500 dpi print with dark ridges. An image without ridges gives a template without
// minutiae. Of a print larger than 1280 pixels (65 mm) either way, the middle is read.
//
// Ridges are treated as a wave. Where one ends or forks, the wave's phase winds once around a point,
// so the minutiae are read from the phase and no skeleton is needed.
func Extract(img *image.Gray) *Template {
	t := &Template{Width: img.Rect.Dx(), Height: img.Rect.Dy()}
	c := newCanvas(img)
	if c == nil {
		return t
	}
	defer c.release()
	c.keepRidgeBand()
	c.evenContrast()
	c.findOrientation()
	c.findFrequency()
	c.refineOrientation()
	c.enhance()
	c.findForeground()
	t.Minutiae = c.selectMinutiae(c.findSpirals())
	t.ridges = c.mapRidges()
	return t
}
