package measure

import (
	"math"

	"ficha/cmd/ficha-vision/internal/mesh"
	"ficha/internal/portrait"
)

func (f *subject) eyes() {
	left, right := f.gap(mesh.Eyes[0].Upper, mesh.Eyes[0].Lower), f.gap(mesh.Eyes[1].Upper, mesh.Eyes[1].Lower)
	f.set(portrait.EyeOpening, max(left, right))
	f.set(portrait.OtherEyeOpening, min(left, right))
	f.set(portrait.ISOEyesOpen, min(left, right)/f.at(mesh.Chin).Length())
	f.gaze()
	f.redEye()
}

// gap returns the widest opening between landmarks that face each other.
func (f *subject) gap(upper, lower [3]int) (widest float64) {
	for i := range upper {
		widest = max(widest, f.at(lower[i]).Y-f.at(upper[i]).Y)
	}
	return widest
}

func (f *subject) gaze() {
	var offset portrait.Point
	for side, eye := range mesh.Eyes {
		offset = offset.Add(f.axes.Locate(f.Face.Irises[side].Centre).Sub(f.axes.Locate(f.Face.Centre(eye))).Times(0.5))
	}
	f.set("x_gx", offset.X)
	f.set("x_gy", offset.Y)
	f.set(portrait.Gaze, math.Abs(offset.X))
}

// Flash lights the retina far redder than any iris: a brown one has less than twice as much red as green.
const (
	pupilSize     = 0.6
	redPupilRatio = 2.2
	redPupilLevel = 90
)

// redEye is the share of the redder pupil that glows red.
func (f *subject) redEye() {
	var most float64
	for _, iris := range f.Face.Irises {
		var red, all float64
		for i := range f.Close.Inside(iris.Polygon(pupilSize)) {
			if c := colourAt(f.Close, i); c[0] > redPupilLevel && c[0] > redPupilRatio*max(c[1], c[2]) {
				red++
			}
			all++
		}
		most = max(most, red/all)
	}
	f.set(portrait.RedEye, most)
}
