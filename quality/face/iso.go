package face

import (
	"math"

	"ficha/internal/portrait"
)

func sigmoid(x, centre, width float64) float64 { return 1 / (1 + math.Exp((centre-x)/width)) }

func frontal(degrees float64) float64 {
	return 100 * math.Pow(max(0, math.Cos(degrees*math.Pi/180)), 2)
}
func sideRoom(x float64) float64 { return 100 * sigmoid(x, 0.9, 0.1) }

// isoMappings take the native value of each ISO/IEC 29794-5 component that we compute to its score from 0 to 100.
var isoMappings = map[string]func(x float64) float64{
	"background_uniformity":     func(x float64) float64 { return 190 * (1 - sigmoid(x, 10, 100)) },
	"illumination_uniformity":   func(x float64) float64 { return 100 * math.Pow(x, 0.3) },
	"luminance_mean":            func(x float64) float64 { return 100 * sigmoid(x, 0.2, 0.05) * (1 - sigmoid(x, 0.8, 0.05)) },
	"luminance_variance":        func(x float64) float64 { return 100 * math.Sin(math.Pi*60*x/(60*x+1)) },
	"under_exposure_prevention": func(x float64) float64 { return 120 * (0.832 - sigmoid(x, 0.92, 0.05)) },
	"over_exposure_prevention":  func(x float64) float64 { return 1 / (x + 0.01) },
	"dynamic_range":             func(x float64) float64 { return 12.5 * x },
	"natural_colour":            func(x float64) float64 { return 200 * (1 - sigmoid(x, 0, 10)) },
	"single_face_present":       func(x float64) float64 { return 100 * (1 - x) },
	"eyes_open":                 func(x float64) float64 { return 100 * sigmoid(x, 0.02, 0.01) },
	"mouth_closed":              func(x float64) float64 { return 100 * (1 - sigmoid(x, 0.2, 0.06)) },
	"inter_eye_distance":        func(x float64) float64 { return 100 * sigmoid(x, 70, 20) },
	"head_size":                 func(x float64) float64 { return 200 * (1 - sigmoid(math.Abs(x-0.45), 0, 0.05)) },
	"leftward_crop":             sideRoom,
	"rightward_crop":            sideRoom,
	"margin_above":              func(x float64) float64 { return 100 * sigmoid(x, 1.4, 0.1) },
	"margin_below":              func(x float64) float64 { return 100 * sigmoid(x, 1.8, 0.1) },
	"head_pose_yaw":             frontal,
	"head_pose_pitch":           frontal,
	"head_pose_roll":            frontal,
}

// isoMeasures are the components whose native value is one of ficha-vision's measures.
var isoMeasures = map[string]portrait.Measure{
	"background_uniformity": portrait.ISOBackground, "illumination_uniformity": portrait.ISOIllumination,
	"luminance_mean": portrait.ISOMean, "luminance_variance": portrait.ISOVariance,
	"under_exposure_prevention": portrait.ISODark, "over_exposure_prevention": portrait.ISOBright,
	"dynamic_range": portrait.ISOEntropy, "natural_colour": portrait.ISOColour,
	"eyes_open": portrait.ISOEyesOpen, "mouth_closed": portrait.ISOMouthOpen,
	"head_pose_yaw": portrait.Yaw, "head_pose_pitch": portrait.Pitch, "head_pose_roll": portrait.Roll,
}

func isoScore(component string, native float64) float64 {
	return min(max(math.Round(isoMappings[component](native)), 0), 100)
}

// isoScores returns the components' scores for the photo as it came. They are reported, never judged.
func isoScores(report *portrait.Report) map[string]float64 {
	head, chin := report.Head, report.Measures[portrait.EyesToChin]
	width, height := float64(report.Size.X), float64(report.Size.Y)
	natives := map[string]float64{
		"single_face_present": 0,
		"inter_eye_distance":  head.InterEye() / math.Cos(report.Measures[portrait.Yaw]*math.Pi/180),
		"head_size":           chin / height,
		"leftward_crop":       head.RightEye.X / head.InterEye(),
		"rightward_crop":      (width - head.LeftEye.X) / head.InterEye(),
		"margin_above":        head.Eyes().Y / chin,
		"margin_below":        (height - head.Eyes().Y) / chin,
	}
	if len(report.Faces) > 1 {
		first, second := report.Faces[0].Size(), report.Faces[1].Size()
		natives["single_face_present"] = float64(second.X*second.Y) / float64(first.X*first.Y)
	}
	for component, measure := range isoMeasures {
		if native, ok := report.Measures[measure]; ok {
			natives[component] = native
		}
	}
	scores := map[string]float64{}
	for component, native := range natives {
		scores["iso_score_"+component] = isoScore(component, native)
	}
	return scores
}
