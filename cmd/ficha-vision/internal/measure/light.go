package measure

import (
	"math"
	"slices"

	"ficha/cmd/ficha-vision/internal/mesh"
	"ficha/internal/portrait"
)

const (
	clippedLevel = 250
	// No iris is as bright as shiningIris, unless the share burntFace of the face is clipped too.
	shiningIris, burntFace = 200, 0.15
	// whiteOverEye is how much brighter a white object is than the white of an eye in the same light.
	whiteOverEye = 1.45
	// A scene that is burnt out from one share to the other adds up to burntScene levels to the evidence of the eyes.
	burntFrom, burntTo, burntScene = 0.25, 0.45, 30
	lightPatch                     = 0.14
	// No face is symmetric, so a slight imbalance counts for more if the wall darkens the same way, by more than plainWallFall.
	plainWallFall, wallWeight = 0.15, 0.35
)

// exposure never reads the level of the skin, which says as much about the person as about the light.
// It reads the whites and the pupils of the eyes, the scene's highlights, and clipping.
func (f *subject) exposure() {
	clipped := f.shareOf(f.Face.Trace(mesh.BrowsToChin), func(c rgb) bool { return max(c[0], c[1], c[2]) >= clippedLevel })
	f.set(portrait.Clipped, clipped)
	shines := func(iris mesh.Circle) bool { return f.levels(iris.Polygon(1)).quantile(0.5) > shiningIris }
	if clipped < burntFace && slices.ContainsFunc(f.Face.Irises[:], shines) {
		f.whites = nil // What shows there is a reflection in a lens.
	} else {
		f.set(portrait.Shadows, f.levels(f.axes.Box(-0.8, -0.15, 0.8, 0.15)).quantile(0.01))
	}

	var scene histogram
	for _, level := range f.Scene.Luma() {
		scene.add(level)
	}
	highlights := scene.quantile(0.99)
	if f.whites != nil {
		if white := max(f.whites[0].luma(), f.whites[1].luma()); !math.IsNaN(white) {
			highlights = max(highlights, whiteOverEye*white)
			f.set(portrait.EyeWhite, white)
			f.set(portrait.WashedOut, white+burntScene*ramp(scene.share(clippedLevel, 255), burntFrom, burntTo))
		}
	}
	f.set(portrait.Highlights, min(highlights, 255))
}

// lighting is how much darker one side of the face is than the other. The median sets aside hair and blemishes.
func (f *subject) lighting() {
	level := func(landmark int) float64 {
		return f.levels(f.patch(f.Face.Points[landmark], lightPatch, lightPatch)).quantile(0.5) + noiseFloor
	}
	var ratios []float64
	for _, pair := range mesh.Mirrored {
		if ratio := level(pair[0]) / level(pair[1]); !math.IsNaN(ratio) {
			ratios = append(ratios, ratio)
		}
	}
	if len(ratios) == 0 {
		return
	}
	slices.Sort(ratios)
	balance := ratios[len(ratios)/2]
	fall := func(balance float64) float64 { return 1 - min(balance, 1/balance) }
	side := fall(balance)
	if f.wall != nil && (balance-1)*(f.wallBalance-1) > 0 {
		side += min(side, wallWeight*max(0, fall(f.wallBalance)-plainWallFall))
	}
	f.set(portrait.SideLight, side)
}
