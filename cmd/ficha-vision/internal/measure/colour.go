package measure

import (
	"math"

	"ficha/cmd/ficha-vision/internal/mesh"
	"ficha/cmd/ficha-vision/internal/pixels"
	"ficha/internal/portrait"
)

// The tints of skin and of the whites of the eyes in white light.
var usualSkin, usualWhite = pixels.Point{X: 0.33, Y: 0.12}, pixels.Point{X: 0.1, Y: 0.05}

// With no witness but the face, a shift counts only at these shares of its size. People and cameras differ most in warmth.
const aloneWarm, aloneCool, aloneGreenOrMagenta = 0.3, 0.7, 0.7

func (f *subject) colour() {
	var saturation histogram
	for i := range f.Close.Inside(f.Face.Trace(mesh.BrowsToChin)) {
		c := f.Close.Pix[3*i : 3*i+3]
		saturation.add(max(c[0], c[1], c[2]) - min(c[0], c[1], c[2]))
	}
	f.set(portrait.Colourfulness, saturation.quantile(0.9))
	cast := f.cast()
	f.set(portrait.ColourCast, cast)
	f.grosslyCast = cast > grossCast
}

// cast is the shift of tint that the face and the background agree on. A coloured wall alone is no cast, nor is warm skin.
func (f *subject) cast() float64 {
	shift := f.skin.tint().Sub(usualSkin)
	if f.whites != nil {
		if white := f.whites[0].tint().Mid(f.whites[1].tint()); !math.IsNaN(white.X) {
			shift = shift.Mid(white.Sub(usualWhite))
		}
	}
	alone := max(aloneWarm*shift.X, -aloneCool*shift.X, aloneGreenOrMagenta*math.Abs(shift.Y))
	if f.wall == nil || f.wall.tint().Length() == 0 {
		return alone
	}
	wall := f.wall.tint()
	return max(alone, min(wall.Length(), shift.Dot(wall.Unit())))
}

// A pixel is not the subject's skin if its tint is further from that than these, or its luma under darkerThanSkin of it.
const (
	leastCooling, coolingShare  = 0.15, 0.65
	mostWarming                 = 0.6
	mostGreening, mostReddening = 0.25, 0.55
	darkerThanSkin              = 0.33
)

// grossCast is the cast under which tints no longer tell skin or hair from cloth.
const grossCast = 0.25

func (f *subject) offSkinTint(c rgb) bool {
	if f.grosslyCast {
		return false
	}
	skin := f.skin.tint()
	d := c.tint().Sub(skin)
	return d.X < -max(leastCooling, coolingShare*skin.X) || d.X > mostWarming || d.Y < -mostGreening || d.Y > mostReddening
}

func (f *subject) notSkin(c rgb) bool {
	return c.luma() < darkerThanSkin*f.skin.luma() || f.offSkinTint(c)
}
