package survey

import "ficha/quality/finger/internal/kernel"

const (
	// side is that of a cell.
	side = kernel.Block

	// A profile runs across the ridges, and averages lines that are lineStep pixels apart.
	profileLength, profileLines, lineStep = 2 * side, 6, 2.5
	// trendSpan is the width of the mean that is taken from a profile, to level it.
	trendSpan = 23
	// The periods that are looked for: from an adult's at 180 dpi to a coarse one at 1,200 dpi.
	shortestPeriod, longestPeriod = 3, 30

	// A cell has ridges if its grey levels vary, its gradients agree and its profile repeats at least this much,
	leastDeviation, leastCoherence, leastRegularity = 2.5, 0.2, 0.3
	// leastFill is the squared mean swing of a profile over its energy: 0.81 for a wave, and less for a lone edge.
	leastFill = 0.5
	// leastSwing is a profile's mean swing over its cell's deviation, which is low where shading and not ridges makes the deviation.
	leastSwing = 0.3
	// coarsePeriod is the period above which the regularity that is asked for grows.
	coarsePeriod = 11
	// peakPerTrough is how much higher than its trough is deep a peak may count.
	peakPerTrough = 1.5
	// Where no print is found, profiles with a shorter step look for ridges up to fineSpacing apart: an infant's, or a coarse scan's.
	fineStep, fineSpacing = 0.5, 6.5
	// An image is a print if it has this many cells with ridges, and they are this share of its textured ones.
	leastRidged, leastPurity = 4, 0.06
	// and if this many of its eight neighbours have ridges whose spacing is within this ratio of its own.
	leastAgreeing, spacingRatio = 2, 1.35

	// weakCoherence parts weak ridges from lost ones.
	weakCoherence = 0.3

	// texturedShare is the share of the ridges' deviation above which a cell was touched.
	texturedShare = 0.4
	// contactReach is how many cells the contact spreads from clear ridges.
	contactReach = 3

	// featureDeviation is a deviation that a sensor's noise does not reach.
	featureDeviation = 10

	// A mark covers at least leastMark cells, and leaves leastBare of the image bare.
	leastMark, leastBare = 20, 0.15
	// In a smudge, smudgeShare of the cells have leastGrain.
	leastGrain, smudgeShare = 0.35, 0.85
	// Darkness runs from 0 at the lightest markQuantile of the cells to 1 at the darkest, over at least leastBlotDepth grey levels.
	markQuantile, leastBlotDepth = 0.05, 200
	// In a blot, blotShare of the cells that pass bareDarkness pass blotDarkness. The rest are its rim.
	bareDarkness, blotDarkness, blotShare = 0.15, 0.75, 0.65

	// toneStep is the distance between the pixels among which a cell's extremes are sought.
	toneStep = 4
	// inkQuantile picks the level of the ink among the cells' darkest pixels, and that of the valleys among their lightest.
	inkQuantile = 0.2
	// contactQuantile picks the print's grey among the cells' means, on the dark side because those at the rim are half empty.
	contactQuantile = 0.35

	// The polarity is told from at least leastBackground bare cells, each within backgroundReach cells of ridges.
	leastBackground, backgroundReach = 2, 3
	// A print is inverted if the level of its background is below invertedLevel.
	invertedLevel = -0.2
	// Thermal sensors swing from black to white about a grey background, so more is asked of a print with such contrast.
	saturatedContrast, invertedSaturatedLevel = 215, -0.55
)
