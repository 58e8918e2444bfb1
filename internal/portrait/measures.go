package portrait

// Measure names a number in a check's result. docs/portrait.md defines each.
type Measure string

// Size, place and pose.
const (
	InterEye   Measure = "inter_eye_px"
	EyesToChin Measure = "eyes_to_chin_px"
	Yaw        Measure = "yaw_deg"
	Pitch      Measure = "pitch_deg"
	Roll       Measure = "roll_deg"
)

// Eyes, mouth and expression.
const (
	EyeOpening      Measure = "eye_opening"
	OtherEyeOpening Measure = "other_eye_opening"
	Gaze            Measure = "gaze_offset"
	RedEye          Measure = "red_eye"
	MouthOpening    Measure = "mouth_opening"
	Smile           Measure = "smile"
	Grimace         Measure = "grimace"
)

// Sharpness, light and colour.
const (
	Blur          Measure = "blur_mm"
	FineDetail    Measure = "fine_detail"
	Blockiness    Measure = "blockiness"
	Quantisation  Measure = "jpeg_step"
	EyeWhite      Measure = "eye_white_level"
	Highlights    Measure = "highlight_level"
	WashedOut     Measure = "washed_out"
	Shadows       Measure = "pupil_level"
	Clipped       Measure = "clipped_share"
	SideLight     Measure = "side_light"
	Colourfulness Measure = "colourfulness"
	ColourCast    Measure = "colour_cast"
)

// The background, and things worn.
const (
	BackgroundEdges  Measure = "background_edges"
	BackgroundUneven Measure = "background_unevenness"
	LensDarkness     Measure = "lens_darkness"
	Glare            Measure = "glare_share"
	Covered          Measure = "covered_share"
	HeadCovering     Measure = "head_covering"
)

// The native values of the ISO/IEC 29794-5 components that no other measure gives.
const (
	ISOBackground   Measure = "iso_background_gradient"
	ISOIllumination Measure = "iso_cheek_overlap"
	ISOMean         Measure = "iso_luminance_mean"
	ISOVariance     Measure = "iso_luminance_variance"
	ISODark         Measure = "iso_dark_share"
	ISOBright       Measure = "iso_bright_share"
	ISOEntropy      Measure = "iso_luminance_entropy"
	ISOColour       Measure = "iso_colour_distance"
	ISOEyesOpen     Measure = "iso_eye_opening"
	ISOMouthOpen    Measure = "iso_mouth_opening"
)
