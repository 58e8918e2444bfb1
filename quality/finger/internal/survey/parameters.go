package survey

import "ficha/quality/finger/internal/kernel"

const (
	// side is that of a cell.
	side = kernel.Block

	// A profile runs across the ridges, and averages lines that are lineStep pixels apart.
	profileLength, profileLines, lineStep = 2 * side, 6, 2.5
	// trendReach is half the width of the mean that is taken from a profile, to level it.
	trendReach = 11
	// The spacings that are looked for, in pixels: from an adult's at 180 dpi to a coarse one at 1,200 dpi.
	finestSpacing, coarsestSpacing = 3, 30

	// A cell has ridges if its grey levels vary, its gradients agree and its profile repeats at least this much,
	leastDeviation, leastCoherence, leastRegularity = 2.5, 0.2, 0.3
	// leastFill is the squared mean swing of a profile over its energy: 0.81 for a wave, and less for a lone edge.
	leastFill = 0.5
	// and if this many of its eight neighbours have ridges whose spacing is within this ratio of its own.
	leastAgreeing, spacingRatio = 2, 1.35

	// texturedShare is the share of the ridges' deviation above which a cell was touched.
	texturedShare = 0.4
	// contactReach is how many cells the contact spreads from clear ridges.
	contactReach = 3

	// toneStep is the distance between the pixels whose grey levels are counted.
	toneStep = 4
	// toneTail is the share of those that are darker than the ink, and the share that are lighter than the valleys.
	toneTail = 0.02
)
