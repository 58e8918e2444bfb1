package quality

// SignatureLimits are a profile's limits for the signature. Pixels are those of the print rendition, at 300 dpi.
type SignatureLimits struct {
	// MinLength is the least extent of the ink, in pixels, that is more than a dot.
	MinLength float64 `json:"min_length_px"`
	// MinBreadth is the least extent across the writing, in pen widths, that is more than a dash.
	MinBreadth float64 `json:"min_breadth_pens"`
	// MinContrast is how much darker than the paper the ink should be, from 0 to 1.
	MinContrast float64 `json:"min_contrast"`

	// A picture over any of the limits below is no signature.

	// MaxFill is the share of the ink's bounding box that is ink.
	MaxFill float64 `json:"max_fill"`
	// MaxLayers is the mean number of strokes that a line across the writing meets.
	MaxLayers float64 `json:"max_layers"`
	// MaxPieces is the number of separate marks.
	MaxPieces float64 `json:"max_pieces"`
	// MaxClutter is how much the paper's shade varies from place to place around the ink, from 0 to 1.
	MaxClutter float64 `json:"max_clutter"`
}

func defaultSignatureLimits() SignatureLimits {
	return SignatureLimits{MinLength: 48, MinBreadth: 2.5, MinContrast: 0.3, MaxFill: 0.45, MaxLayers: 8, MaxPieces: 120, MaxClutter: 0.04}
}
