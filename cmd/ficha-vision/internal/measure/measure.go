// Package measure turns a face's landmarks and pixels into numbers. It judges nothing.
//
// Positions on the face are in its own axes: from between the eyes, rightwards and down, in units of the distance between them.
package measure

import (
	"image"
	"math"

	"ficha/cmd/ficha-vision/internal/mesh"
	"ficha/cmd/ficha-vision/internal/pixels"
	"ficha/internal/portrait"
)

const (
	// closeInterEye is the distance between the eyes in the close view, so that measures do not depend on the camera's resolution.
	closeInterEye = 128
	sceneSide     = 256
	grainSide     = 288
)

// Photo is where the views come from.
type Photo interface {
	View(r image.Rectangle, scale float64) *pixels.View
	Reduction() int
}

// Sight is all that the measures look at.
type Sight struct {
	Face *mesh.Face
	Pose mesh.Pose
	// Expression holds the chances of neutral, happy, and then the other expressions.
	Expression [7]float64
	Person     *pixels.Mask
	// Close shows the head, Scene all that is delivered, and Grain the middle of the face in the decoder's own pixels.
	Close, Scene, Grain *pixels.View
}

// Look takes the views of a photo.
func (s *Sight) Look(photo Photo, delivered image.Rectangle) {
	axes := s.Face.Axes()
	s.Close = photo.View(portrait.Bounds(axes.Box(-1.5, -2.1, 1.5, 2.5)...), closeInterEye/axes.Right.Length())
	s.Scene = photo.View(delivered, sceneSide/float64(delivered.Dy()))
	step := photo.Reduction()
	middle := portrait.Bounds(axes.At(0, 0.5)).Inset(-grainSide / 2 * step).Intersect(s.Face.Bounds())
	s.Grain = photo.View(image.Rectangle{Min: middle.Min.Div(step).Mul(step), Max: middle.Max.Div(step).Mul(step)}, 1/float64(step))
}

// subject is a sight with what the stages share, and the measures so far.
type subject struct {
	*Sight
	axes pixels.Axes
	luma []byte
	// skin is read between the brows and under the eyes, where neither beards nor masks reach, or lower down if lenses hide that.
	skin rgb
	// whites holds the colour of each eye's white, if they show, and wall that of the background, if it does.
	whites []rgb
	wall   *rgb
	// wallBalance is the level of the background on the left over that on the right.
	wallBalance float64
	grosslyCast bool
	measures    map[portrait.Measure]float64
}

// All returns every measure that can be taken. Later stages use what earlier ones found.
func (s *Sight) All() map[portrait.Measure]float64 {
	f := &subject{Sight: s, axes: s.Face.Axes(), luma: s.Close.Luma(), measures: map[portrait.Measure]float64{}}
	f.skin = f.medianColour(f.axes.Box(-0.13, -0.45, 0.13, 0.2), f.axes.Box(-0.6, 0.17, -0.25, 0.3), f.axes.Box(0.25, 0.17, 0.6, 0.3))
	f.pose()
	f.eyes()
	f.mouth()
	f.sharpness()
	f.compression()
	f.exposure()
	f.background()
	f.lighting()
	f.glasses()
	f.colour()
	f.occlusion()
	f.headCovering()
	f.isoComponents()
	return f.measures
}

const significant = 1e4

// set records a measure. One taken on no pixels is not a number, and is left out.
func (f *subject) set(name portrait.Measure, value float64) {
	if !math.IsNaN(value) && !math.IsInf(value, 0) {
		f.measures[name] = math.Round(value*significant) / significant
	}
}

func (f *subject) pose() {
	f.set(portrait.InterEye, f.axes.Right.Length())
	f.set(portrait.EyesToChin, f.Face.Points[mesh.Chin].Sub(f.axes.Origin).Length())
	f.set(portrait.Yaw, f.Pose.Yaw)
	f.set(portrait.Pitch, f.Pose.Pitch)
	f.set(portrait.Roll, f.Pose.Roll)
}

// at returns a landmark in the face's axes.
func (f *subject) at(landmark int) pixels.Point { return f.axes.Locate(f.Face.Points[landmark]) }

// patch returns a rectangle around a point of the photo, level with the eyes.
func (f *subject) patch(centre pixels.Point, width, height float64) []pixels.Point {
	at := f.axes.Locate(centre)
	return f.axes.Box(at.X-width/2, at.Y-height/2, at.X+width/2, at.Y+height/2)
}
