package measure

import (
	"ficha/cmd/ficha-vision/internal/mesh"
	"ficha/internal/portrait"
)

const (
	// naturalTint is how far the tint under an eye can be from the cheek's with no lens at all.
	naturalTint = 0.2
	// An eye whose white reaches from one share of the cheek's level to the other is in plain sight.
	seenFrom, seenTo = 0.7, 1.0
	// Behind lenses darker than opaqueLens, neither skin nor eyes show their own colour.
	opaqueLens = 0.45
	// A reflection is brighter than the skin by glareOverSkin levels, and at least at glareLevel.
	glareLevel, glareOverSkin = 215, 60
)

// glasses compares the place of each lens with the same person's cheeks and nose.
func (f *subject) glasses() {
	points := &f.Face.Points
	bare := f.medianColour(f.patch(points[mesh.LeftJowl], 0.2, 0.2), f.patch(points[mesh.RightJowl], 0.2, 0.2), f.patch(points[mesh.NoseTip], 0.16, 0.3))
	darkness, glare := 1.0, 0.0
	for side, eye := range mesh.Eyes {
		at := f.axes.Locate(f.Face.Centre(eye))
		lens, underEye := f.axes.Box(at.X-0.28, at.Y-0.12, at.X+0.28, at.Y+0.25), f.axes.Box(at.X-0.2, at.Y+0.12, at.X+0.2, at.Y+0.27)
		dark := max(0, 1-f.levels(lens).quantile(0.7)/bare.luma(), f.medianColour(underEye).tint().Sub(bare.tint()).Length()-naturalTint)
		if f.whites != nil && f.whites[side].luma() > 0 {
			dark *= 1 - ramp(f.whites[side].luma()/bare.luma(), seenFrom, seenTo)
		}
		darkness, glare = min(darkness, dark), max(glare, f.glare(side, bare))
	}
	f.set(portrait.LensDarkness, darkness)
	f.set(portrait.Glare, glare)
	if darkness > opaqueLens {
		f.skin, f.whites = bare, nil
	}
}

// glare is the share of an eye's zone that shines. The white of the eye may be as bright, and does not count.
func (f *subject) glare(side int, skin rgb) float64 {
	level := int(min(clippedLevel, max(glareLevel, skin.luma()+glareOverSkin)))
	if level < glareLevel {
		return 0 // The skin is out of view.
	}
	eye := mesh.Eyes[side]
	zone, opening, iris := f.levels(f.patch(f.Face.Centre(eye), 0.5, 0.28)), f.levels(f.Face.Trace(eye.Outline)), f.levels(f.Face.Irises[side].Polygon(0.9))
	return float64(zone.count(level, 255)-opening.count(level, 255)+iris.count(level, 255)) / float64(zone.total)
}
