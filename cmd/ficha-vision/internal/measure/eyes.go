package measure

import (
	"slices"

	"ficha/cmd/ficha-vision/internal/mesh"
	"ficha/internal/portrait"
)

const (
	// minOpeningForWhite is the opening under which the lids shade all of the eye's white.
	minOpeningForWhite = 0.1
	// The white is read between these percentiles of brightness: above the lashes, below the reflections.
	whiteFrom, whiteTo = 65, 95
)

func (f *subject) eyes() {
	left, right := f.gap(mesh.Eyes[0].Upper, mesh.Eyes[0].Lower), f.gap(mesh.Eyes[1].Upper, mesh.Eyes[1].Lower)
	f.set(portrait.EyeOpening, max(left, right))
	f.set(portrait.OtherEyeOpening, min(left, right))
	f.set(portrait.ISOEyesOpen, min(left, right)/f.at(mesh.Chin).Length())
	if max(left, right) >= minOpeningForWhite {
		f.whites = []rgb{f.whiteOfEye(0), f.whiteOfEye(1)}
	}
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

// whiteOfEye returns the colour of what shows of one eye beside its iris. It is much the same whatever the skin's.
func (f *subject) whiteOfEye(side int) rgb {
	iris := f.Face.Irises[side]
	var white []int
	for i := range f.Close.Inside(f.Face.Trace(mesh.Eyes[side].Outline)) {
		if f.Close.Centre(i).Sub(iris.Centre).Length() > iris.Radius {
			white = append(white, i)
		}
	}
	slices.SortStableFunc(white, func(a, b int) int { return int(f.luma[a]) - int(f.luma[b]) })
	return meanColour(f.Close, white[len(white)*whiteFrom/100:len(white)*whiteTo/100]...)
}

// Where the irises of someone who looks at the lens lie, from the eyes' centres, and how that follows the head.
const (
	restingIrisHeight        = -0.03
	irisPerYaw, irisPerPitch = 0.002, 0.001
)

// gaze is how far the irises are from where they would be when looking at the lens.
func (f *subject) gaze() {
	offset := portrait.Point{X: -irisPerYaw * f.Pose.Yaw, Y: -restingIrisHeight - irisPerPitch*f.Pose.Pitch}
	for side, eye := range mesh.Eyes {
		offset = offset.Add(f.axes.Locate(f.Face.Irises[side].Centre).Sub(f.axes.Locate(f.Face.Centre(eye))).Times(0.5))
	}
	f.set(portrait.Gaze, offset.Length())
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
		most = max(most, f.shareOf(iris.Polygon(pupilSize), func(c rgb) bool { return c[0] > max(redPupilLevel, redPupilRatio*max(c[1], c[2])) }))
	}
	f.set(portrait.RedEye, most)
}
