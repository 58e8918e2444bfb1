package quality

// FingerLimits are a profile's limits for the finger. docs/fingerprints.md shows how the defaults were chosen.
type FingerLimits struct {
	// A print whose nfiq2_estimate is below MinScore is rejected, and one below GoodScore gets a warning.
	MinScore  float64 `json:"min_score"`
	GoodScore float64 `json:"good_score"`
	// MinAreaMM2 is the least contact for an adult. A child's shrinks with the spacing of its ridges.
	MinAreaMM2  float64 `json:"min_area_mm2"`
	MinMinutiae int     `json:"min_minutiae"`
	// A print is dry with less than MinInk of its contact dark, or with fewer than MinContrast grey levels
	// between ridge and valley. It is wet with more than MaxInk.
	MinInk      float64 `json:"min_ink"`
	MaxInk      float64 `json:"max_ink"`
	MinContrast float64 `json:"min_contrast"`
	// MaxOffCentre is how far the print may lie from the middle, as a share of the image's width or height.
	MaxOffCentre float64 `json:"max_off_centre"`
	// The distances between ridges, in pixels, that 500 dpi can explain.
	MinSpacingPx      float64 `json:"min_spacing_px"`
	MinChildSpacingPx float64 `json:"min_child_spacing_px"`
	MaxSpacingPx      float64 `json:"max_spacing_px"`
}

func defaultFingerLimits() FingerLimits {
	return FingerLimits{
		MinScore: 15, GoodScore: 30,
		MinAreaMM2: 100, MinMinutiae: 12,
		MinInk: 0.2, MaxInk: 0.72, MinContrast: 60,
		MaxOffCentre: 0.22,
		MinSpacingPx: 6, MinChildSpacingPx: 4, MaxSpacingPx: 14.5,
	}
}
