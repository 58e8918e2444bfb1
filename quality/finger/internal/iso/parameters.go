package iso

import (
	"math"

	"ficha/quality/finger/internal/kernel"
)

// The constants of ISO/IEC 29794-4 at 500 dpi.
const (
	block = kernel.Block
	// nearWhite is the mean above which a row or column is margin.
	nearWhite = 250
	// texturedShare is the share of the image's deviation that a block of foreground exceeds.
	texturedShare = 0.1
	// inset shifts the blocks whose ridges are measured, so that a turned window stays in the image.
	inset = 2

	// sideBinWeight is what the two frequencies beside the strongest count for.
	sideBinWeight = 0.3
	// Ridges and valleys with mean widths outside these, in pixels, have no clarity.
	narrowestRidge, narrowestValley, widest = 3, 2, 10
	// widthUnit is the width, in pixels, by which the standard divides the others.
	widthUnit = 20.0
	// straightFlow is the turn between blocks that is ignored.
	straightFlow = 4 * math.Pi / 180

	// The sides of the filters that find the region of interest.
	erosionSide, firstBlurSide, secondBlurSide = 5, 41, 91

	// centralReach is half the side of the square in which central minutiae are counted.
	centralReach = 100
	// A minutia is well inked if its block is darker than the image by up to this many deviations.
	wellInkedDepth = 0.5
	// A minutia is well oriented if its block's certainty, in hundredths, exceeds this.
	wellOrientedPercent = 80
)

// The lower edges of bins 1 to 9.
var (
	frequencyEdges  = edges{0.268, 0.304, 0.33, 0.355, 0.38, 0.407, 0.44, 0.5, 1}
	clarityEdges    = edges{0, 0.7, 0.74, 0.77, 0.79, 0.81, 0.83, 0.85, 0.87}
	certaintyEdges  = edges{0.337, 0.479, 0.579, 0.655, 0.716, 0.766, 0.81, 0.852, 0.898}
	flowEdges       = edges{0.01715, 0.035, 0.0557, 0.081, 0.115, 0.1718, 0.2569, 0.4758, 0.748}
	uniformityEdges = edges{0.5, 0.667, 0.8, 1, 1.25, 1.5, 2, 24, 30}
)
