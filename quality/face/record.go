package face

import (
	"math"

	"ficha/capture/facerecord"
	"ficha/internal/portrait"
)

// record wraps the paper rendition in ISO/IEC 39794-5, with the pose, landmarks and sizes in that image's pixels.
func record(report *portrait.Report, paper []byte) ([]byte, error) {
	crop, head := report.Crop, report.Head
	scale := float64(crop.PrintSize.Y) / float64(crop.Print.Dy())
	pixels := func(length float64) int { return int(math.Round(length * scale)) }
	// The standard counts every angle the other way round from our measures.
	angle := func(m portrait.Measure) int { return -int(math.Round(report.Measures[m])) }
	r := facerecord.Record{
		Image: paper, Width: crop.PrintSize.X, Height: crop.PrintSize.Y,
		Pose:      &facerecord.Pose{Yaw: angle(portrait.Yaw), Pitch: angle(portrait.Pitch), Roll: angle(portrait.Roll)},
		HeadWidth: pixels(head.Width()), HeadLength: pixels(head.Length()), InterEye: pixels(head.InterEye()),
		EyeToMouth: pixels(head.LeftCorner.Mid(head.RightCorner).Sub(head.Eyes()).Length()),
	}
	// Its left and right are the subject's own.
	for _, l := range []struct {
		point facerecord.Point
		at    portrait.Point
	}{
		{facerecord.LeftEye, head.RightEye}, {facerecord.RightEye, head.LeftEye}, {facerecord.NoseTip, head.NoseTip},
		{facerecord.LeftMouthCorner, head.RightCorner}, {facerecord.RightMouthCorner, head.LeftCorner},
		{facerecord.Chin, head.Chin}, {facerecord.Crown, head.Crown},
	} {
		x, y := pixels(l.at.X-float64(crop.Print.Min.X)), pixels(l.at.Y-float64(crop.Print.Min.Y))
		if x >= 0 && y >= 0 && x < r.Width && y < r.Height {
			r.Landmarks = append(r.Landmarks, facerecord.Landmark{Point: l.point, X: x, Y: y})
		}
	}
	return facerecord.Encode(r)
}
