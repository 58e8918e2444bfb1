package measure

import (
	"ficha/cmd/ficha-vision/internal/mesh"
	"ficha/cmd/ficha-vision/internal/pixels"
	"ficha/internal/portrait"
)

const (
	// Lips that are redder than the skin around them, from one tint to the other, are lips, painted or not.
	redLipsFrom, redLipsTo = 0.08, 0.18
	// An eye or a mouth whose contrast falls from one value to the other is hidden by something plain.
	plainFrom, plainTo = 0.25, 0.12
	// Past evenLight, a shadow could pass for something that covers one side.
	evenLight = 0.25
)

// occlusion is how much of the worst part is hidden: the nose, the lower lip, a cheek or an eye. None of them grows a beard.
func (f *subject) occlusion() {
	points, lip := &f.Face.Points, f.Face.Trace(mesh.LowerLipSurface)
	aroundLips := f.medianColour(f.patch(points[mesh.UnderLip], 0.4, 0.15), f.patch(points[mesh.Philtrum], 0.4, 0.08))
	redness := f.medianColour(lip).tint().Y - aroundLips.tint().Y
	parts := []float64{
		f.shareOf(f.patch(points[mesh.NoseTip], 0.35, 0.25), f.notSkin),
		f.shareOf(lip, f.notSkin) * (1 - ramp(redness, redLipsFrom, redLipsTo)),
		f.plainness(f.Face.Trace(mesh.OuterLips)),
	}
	for side, eye := range mesh.Eyes {
		if f.measures[portrait.SideLight] < evenLight {
			cheek := f.patch(points[mesh.Cheeks[side][0]].Mid(points[mesh.Cheeks[side][1]]), 0.3, 0.25)
			zone := f.patch(f.Face.Centre(eye), 0.45, 0.2)
			parts = append(parts, f.shareOf(cheek, f.notSkin), f.plainness(zone), f.shareOf(f.patch(f.Face.Centre(eye), 0.55, 0.4), f.notSkin))
		}
	}
	var worst float64
	for _, hidden := range parts {
		if hidden > worst { // A part that is out of the frame is not a number.
			worst = hidden
		}
	}
	f.set(portrait.Covered, worst)
}

func (f *subject) plainness(part []pixels.Point) float64 {
	levels := f.levels(part)
	return ramp(1-(levels.quantile(0.04)+noiseFloor)/(levels.quantile(0.85)+noiseFloor), plainFrom, plainTo)
}
