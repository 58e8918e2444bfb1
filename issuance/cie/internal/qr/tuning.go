package qr

// The search for finder patterns.
const (
	largestSide   = 2600 // pixels; a larger picture is searched at half size first
	smallestSide  = 200  // pixels; halving stops here
	enlargeBelow  = 1000 // pixels; a smaller picture is also searched at double size
	minContrast   = 3    // grey levels below the local mean at which a pixel is dark
	maxHits       = 20000
	maxFinders    = 12
	maxTriples    = 4
	maxCosine     = 0.75 // of the angle at the top-left finder
	maxSideRatio  = 2.5
	maxSizeRatio  = 2.5
	minLikeness   = 0.45 // correlation of a triple's worst finder with the ideal one
	rivalLikeness = 0.8  // share of the best triple's likeness that another needs
)

// thresholdWindows are the radii, in pixels, over which the local mean is taken.
// A blurred finder shows its rings only against a window of about its own size.
var thresholdWindows = []int{40, 12, 7}

// The fit of the grid. Distances are in modules.
const (
	versionSlack = 0.12 // share by which the version measured between the finders may be wrong
	maxVersions  = 2    // best-fitting versions that are decoded
	cornerStep   = 0.6
	finestStep   = 0.05
	maxClimbs    = 20
	bendReach    = 1.25 // how far a lens or a bent sheet may move a pattern
	bendStep     = 0.125
	meanRadius   = 5 // of the window whose mean parts dark modules from light ones
)

// cornerReaches are the shares of the side within which the fourth corner is sought: the first usually does.
var cornerReaches = []float64{0.025, 0.14}

// sharpenings are the shares of its neighbours' brightness that are taken from a module, to undo blur.
var sharpenings = []float64{0, 0.4, 0.65, 0.8, 0.9}
