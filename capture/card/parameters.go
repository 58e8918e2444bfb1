package card

// Limits on a layout file, in millimetres where they are lengths.
const (
	layoutVersion         = 1
	maxLayoutBytes        = 1 << 20
	minPaper, maxPaper    = 50, 450
	minBox                = 10
	minRule, maxRuleWidth = 5, 2
	maxRules              = 200
	defaultScaleTolerance = 0.03
	maxScaleTolerance     = 0.15
)

// Finding the form. Lengths are in pixels of the overview, a small copy of the page.
const (
	// overviewSide is the most that the overview measures, which is 4 to 7 pixels a millimetre on usual scanners.
	overviewSide = 1500
	minPageSide  = 200

	// maxSkew and the steps in which skew is sought are in degrees.
	maxSkew, coarseSkewStep, fineSkewStep = 10.0, 0.2, 0.02

	// lineReach is how far to each side of a line paper is looked for, and so half the widest line.
	lineReach = 8
	// lineRun is the length over which a line must hold, which text and ridges do not.
	lineRun = 25
	// lineContrast is how much darker than the paper on both sides a line is, in grey levels.
	lineContrast = 12
	// lineSlack is how far from its place a rule still counts as found.
	lineSlack = 2
	// asideDistance is how far beside a rule we look to learn how often lines are found by chance.
	asideDistance = 12

	// minFill and maxFill bound the form's size, as a share of the size at which it would just fit on the page.
	minFill, maxFill = 0.4, 1.35
	scaleStep        = 1.003
	// offsetsTried is how many places on each axis get a full count, since a grid also fits one box further on.
	offsetsTried = 3
	// minFit is the share of the rules' length that must be found, beyond chance.
	minFit = 0.35
	// minLead is how much better the best fit must be than the best with the page another way up.
	minLead = 0.05

	// probeLength is the length of rule that gives one measure of its exact place, and probeReach how far off it may be.
	probeLength, probeReach = 40, 7
	// minProbes is how many such measures on each axis allow the fit to be refined.
	minProbes = 8
)

// probeErrors are the errors beyond which a measure is dropped, in successive fits.
var probeErrors = []float64{probeReach, 3, 1.5, 1}

// Cutting. Lengths are in millimetres.
const (
	millimetresPerInch = 25.4
	// clearance is kept from the edge of every rule, for error in printing and fitting.
	clearance = 0.35
	// minOnPage is the share of a box that must have been scanned.
	minOnPage = 0.8
	// maxStretch is how much the page's two resolutions may differ.
	maxStretch = 0.03
	// roundDPI is how near a measured resolution must be to a multiple of 100 to be taken for it.
	roundDPI = 0.02
	// paperShare is the share of a box that is darker than its paper.
	paperShare = 0.9
)

// Telling a print from an empty box, perhaps with a note written in it.
const (
	// patchSide spans about five ridges, in millimetres.
	patchSide = 2.5
	// ridgeSwing is how far above and below a patch's mean ridges reach, in grey levels.
	ridgeSwing = 6
	// minCrossings is how often a line across a patch of ridges passes its mean. A pen stroke gives two.
	minCrossings = 5
	// inkContrast and inkShare describe a patch so inked that no ridges show.
	inkContrast, inkShare = 40, 0.8
	// minPatches is about 60 square millimetres, less than a newborn's fingertip.
	minPatches = 10
)
