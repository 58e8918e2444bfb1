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
	// MaxClutter is the share of the ink's bounding box where the background is not plain.
	MaxClutter float64 `json:"max_clutter"`
}

func defaultSignatureLimits() SignatureLimits {
	return SignatureLimits{MinLength: 48, MinBreadth: 2.5, MinContrast: 0.3, MaxFill: 0.33, MaxLayers: 8, MaxPieces: 80, MaxClutter: 0.2}
}
