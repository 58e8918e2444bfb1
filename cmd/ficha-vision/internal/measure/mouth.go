package measure

import (
	"math"

	"ficha/cmd/ficha-vision/internal/mesh"
	"ficha/internal/portrait"
)

// A logistic regression for the smile, fitted to the odd-numbered subjects of the London Set.
// The thickness of the lips and the opening of the eyes would sharpen it, but follow ancestry and age, so they are left out.
const (
	smileBias = 1.7
	// The expression network's log odds of happy against neutral count only between two bounds.
	happyWeight, leastHappy, mostHappy = 0.28, -14, 6
	// Some people's mouths are wide at rest, so width counts only up to a point, and cannot make a smile alone.
	widthWeight, usualWidth, widestCounted = 23, 0.82, 0.85
	// The corners of the mouth seem to sink as the chin rises.
	liftWeight, liftPerDegree = 9, 0.004
)

func (f *subject) mouth() {
	gap := f.gap(mesh.UpperLip, mesh.LowerLip)
	f.set(portrait.MouthOpening, gap)
	f.set(portrait.ISOMouthOpen, gap/f.at(mesh.Chin).Length())

	left, right := f.at(mesh.LeftCorner), f.at(mesh.RightCorner)
	lift := f.at(mesh.UpperLip[1]).Mid(f.at(mesh.LowerLip[1])).Y - left.Mid(right).Y + liftPerDegree*f.Pose.Pitch
	neutral, happy := f.Expression[0], f.Expression[1]
	odds := smileBias + happyWeight*min(max(math.Log(happy/neutral), leastHappy), mostHappy) + widthWeight*(min(right.X-left.X, widestCounted)-usualWidth) + liftWeight*lift
	f.set(portrait.Smile, 1/(1+math.Exp(-odds)))
	f.set(portrait.Grimace, max(0, 1-neutral-happy))
}
