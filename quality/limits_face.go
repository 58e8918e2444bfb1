package quality

// Ceiling bounds a measure from above: past each value, a finding has that severity. A value of 0 is not used.
type Ceiling struct {
	Warn   float64 `json:"warn"`
	Review float64 `json:"review"`
	Reject float64 `json:"reject"`
}

// Floor bounds a measure from below, as Ceiling does from above.
type Floor Ceiling

// Span is a closed range.
type Span struct {
	Min float64 `json:"min"`
	Max float64 `json:"max"`
}

// FaceGeometry bounds the head's place in the portrait, as shares of the portrait's width and height.
type FaceGeometry struct {
	EyesAcross Span `json:"eyes_across"`
	EyesDown   Span `json:"eyes_down"`
	HeadWidth  Span `json:"head_width"`
	HeadLength Span `json:"head_length"`
}

// FaceLimits are a profile's limits for the face. Each is named after the measure that it bounds; docs/portrait.md defines them.
type FaceLimits struct {
	Geometry      FaceGeometry `json:"geometry"`
	ChildGeometry FaceGeometry `json:"child_geometry"`
	// Aspect is the width over the height that a strict profile asks of the photo as it comes.
	Aspect Span `json:"aspect"`
	// Under ChildAge years, ChildGeometry applies. Under ToddlerAge, pose and expression never reject.
	// Under InfantAge, eyes and expression only warn.
	ChildAge   int `json:"child_age"`
	ToddlerAge int `json:"toddler_age"`
	InfantAge  int `json:"infant_age"`

	InterEye Floor   `json:"inter_eye_px"`
	Yaw      Ceiling `json:"yaw_deg"`
	Pitch    Ceiling `json:"pitch_deg"`
	Roll     Ceiling `json:"roll_deg"`

	EyeOpening      Floor   `json:"eye_opening"`
	OtherEyeOpening Floor   `json:"other_eye_opening"`
	Gaze            Ceiling `json:"gaze_offset"`
	RedEye          Ceiling `json:"red_eye"`
	MouthOpening    Ceiling `json:"mouth_opening"`
	Smile           Ceiling `json:"smile"`
	Grimace         Ceiling `json:"grimace"`

	Blur          Ceiling `json:"blur_mm"`
	FineDetail    Floor   `json:"fine_detail"`
	Blockiness    Ceiling `json:"blockiness"`
	Quantisation  Ceiling `json:"jpeg_step"`
	EyeWhite      Floor   `json:"eye_white_level"`
	Highlights    Floor   `json:"highlight_level"`
	Shadows       Ceiling `json:"pupil_level"`
	Clipped       Ceiling `json:"clipped_share"`
	WashedOut     Ceiling `json:"washed_out"`
	SideLight     Ceiling `json:"side_light"`
	Colourfulness Floor   `json:"colourfulness"`
	ColourCast    Ceiling `json:"colour_cast"`

	BackgroundEdges  Ceiling `json:"background_edges"`
	BackgroundUneven Ceiling `json:"background_unevenness"`
	LensDarkness     Ceiling `json:"lens_darkness"`
	Glare            Ceiling `json:"glare_share"`
	Covered          Ceiling `json:"covered_share"`
	HeadCovering     Ceiling `json:"head_covering"`
}

func defaultFaceLimits() FaceLimits {
	return FaceLimits{
		Geometry:      FaceGeometry{EyesAcross: Span{0.45, 0.55}, EyesDown: Span{0.3, 0.5}, HeadWidth: Span{0.5, 0.75}, HeadLength: Span{0.6, 0.9}},
		ChildGeometry: FaceGeometry{EyesAcross: Span{0.45, 0.55}, EyesDown: Span{0.3, 0.6}, HeadWidth: Span{0.5, 0.75}, HeadLength: Span{0.5, 0.9}},
		Aspect:        Span{0.74, 0.8},
		ChildAge:      11, ToddlerAge: 6, InfantAge: 1,

		// ICAO's limits warn. What lies between them and the next is within the error of the measure.
		InterEye: Floor{Reject: 90},
		Yaw:      Ceiling{Warn: 5, Review: 8, Reject: 10},
		Pitch:    Ceiling{Warn: 5, Review: 12, Reject: 15},
		Roll:     Ceiling{Warn: 5, Reject: 8},

		EyeOpening:      Floor{Warn: 0.085, Reject: 0.06},
		OtherEyeOpening: Floor{Review: 0.045},
		Gaze:            Ceiling{Warn: 0.025, Review: 0.035, Reject: 0.05},
		RedEye:          Ceiling{Warn: 0.15, Reject: 0.3},
		MouthOpening:    Ceiling{Warn: 0.03, Reject: 0.06},
		Smile:           Ceiling{Warn: 0.65, Review: 0.75, Reject: 0.9},
		Grimace:         Ceiling{Warn: 0.9, Review: 0.99},

		Blur:          Ceiling{Warn: 0.78, Review: 0.85, Reject: 0.95},
		FineDetail:    Floor{Warn: 0.72, Review: 0.62, Reject: 0.55},
		Blockiness:    Ceiling{Warn: 1.9, Reject: 2.4},
		Quantisation:  Ceiling{Warn: 14, Reject: 19},
		EyeWhite:      Floor{Warn: 100, Review: 88, Reject: 80},
		Highlights:    Floor{Warn: 165, Reject: 150},
		Shadows:       Ceiling{Warn: 70, Review: 80, Reject: 90},
		Clipped:       Ceiling{Warn: 0.02, Reject: 0.15},
		WashedOut:     Ceiling{Warn: 220, Review: 240, Reject: 260},
		SideLight:     Ceiling{Warn: 0.14, Review: 0.19, Reject: 0.3},
		Colourfulness: Floor{Reject: 8},
		ColourCast:    Ceiling{Warn: 0.14, Reject: 0.18},

		BackgroundEdges:  Ceiling{Warn: 0.05, Reject: 0.1},
		BackgroundUneven: Ceiling{Warn: 12, Reject: 22},
		LensDarkness:     Ceiling{Review: 0.45, Reject: 0.7},
		Glare:            Ceiling{Warn: 0.025, Review: 0.05},
		Covered:          Ceiling{Review: 0.75},
		HeadCovering:     Ceiling{Review: 1},
	}
}
