package measure

import (
	"math"
	"slices"

	"ficha/cmd/ficha-vision/internal/mesh"
	"ficha/internal/portrait"
)

const clippedLevel = 250

// whiteOfEye returns the mean colour of the brighter part of what shows of one eye beside its iris.
func (f *subject) whiteOfEye(side int) (mean rgb) {
	iris := f.Face.Irises[side]
	var white []int
	for i := range f.Close.Inside(f.Face.Trace(mesh.Eyes[side].Outline)) {
		if f.Close.Centre(i).Sub(iris.Centre).Length() > iris.Radius {
			white = append(white, i)
		}
	}
	slices.SortStableFunc(white, func(a, b int) int { return int(f.luma[a]) - int(f.luma[b]) })
	white = white[len(white)*65/100 : len(white)*95/100]
	var sum rgb
	for _, i := range white {
		for k, level := range colourAt(f.Close, i) {
			sum[k] += level
		}
	}
	for k := range mean {
		mean[k] = sum[k] / float64(len(white))
	}
	return mean
}

func (f *subject) exposure() {
	f.set(portrait.EyeWhite, max(f.whiteOfEye(0).luma(), f.whiteOfEye(1).luma()))
	var scene, reds histogram
	for _, level := range f.Scene.Luma() {
		scene.add(level)
	}
	f.set(portrait.Highlights, scene.quantile(0.99))
	f.set("x_sceneclip", scene.share(clippedLevel, 255))
	region := f.Face.Trace(mesh.BrowsToChin)
	for i := range f.Close.Inside(region) {
		reds.add(f.Close.Pix[3*i])
	}
	face := f.levels(region)
	f.set(portrait.Clipped, reds.share(clippedLevel, 255))
	f.set("x_clipy", face.share(245, 255))
	f.set("x_f50", face.quantile(0.5))
	f.set("x_f99", face.quantile(0.995))
	f.set("x_dark", face.quantile(0.005))
}

// mirrored are landmarks on the left of the face, with their twins on the right.
var mirrored = [][2]int{{50, 280}, {123, 352}, {187, 411}, {205, 425}, {117, 346}, {101, 330}, {207, 427}, {214, 434}, {104, 333}, {69, 299}, {147, 376}}

func (f *subject) lighting() {
	var ratios []float64
	for _, pair := range mirrored {
		left, right := f.levels(f.patch(f.Face.Points[pair[0]], 0.14, 0.14)), f.levels(f.patch(f.Face.Points[pair[1]], 0.14, 0.14))
		if ratio := (left.quantile(0.5) + noiseFloor) / (right.quantile(0.5) + noiseFloor); !math.IsNaN(ratio) {
			ratios = append(ratios, ratio)
		}
	}
	if slices.Sort(ratios); len(ratios) > 0 {
		median := ratios[len(ratios)/2]
		f.set(portrait.SideLight, 1-min(median, 1/median))
	}
}

func (f *subject) colour() {
	cheeks := f.cheeks()
	skin := f.medianColour(cheeks[:]...)
	f.set("x_sx", skin.tint().X)
	f.set("x_sy", skin.tint().Y)
	f.set("x_sl", skin.luma())
	e := f.whiteOfEye(0).tint().Mid(f.whiteOfEye(1).tint())
	f.set("x_ex", e.X)
	f.set("x_ey", e.Y)
	f.set(portrait.Colourfulness, max(skin[0], skin[1], skin[2])-min(skin[0], skin[1], skin[2]))
}
