package ink

// Lengths are in pixels at about 300 dpi. Darkness runs from 0 for the paper to 255 for black.

// Paper and ink.
const (
	// cell is the side of the squares over which the paper's shade is taken.
	cell = 4
	// Anything dark and wider than twice the reach is shadow or background. The reach grows with the picture.
	minReach, maxReach, reachPerSide = 16, 48, 1.0 / 16
	// minPaperShare is the darkest that paper can be, against the lightest. What is darker is the desk or the scanner's lid.
	minPaperShare = 0.3
	// A picture is light on dark if its median is under darkMedian and little of it is light.
	darkMedian, maxLightShare = 110, 0.2
	// Ink is darker than the paper's grain by minDarkness, and by grainMultiple times that grain's spread.
	minDarkness, grainMultiple = 28, 5
	// sampleStep thins the pixels from which a histogram is taken.
	sampleStep = 7
	// contrastPercentile picks the core of the strokes.
	contrastPercentile = 0.8
	// Over clutterSpan cells either way, the paper's shade should change evenly to within maxPaperBend of its lightest.
	clutterSpan, maxPaperBend = 4, 0.06
)

// Frames and printed lines.
const (
	// A dark band along this share of an edge is a frame. From a corner, as a skewed scan leaves it, less will do.
	minFrameShare, minWedgeShare, minFrameLength = 0.5, 0.15, 60
	maxRuleThickness                             = 12
	// A level rule covers this share of the picture's width, or else longRule; an upright one need only close a box.
	minRuleShare, minRuleLength, longRule, minSideLength = 0.4, 200, 600, 60
	// maxRuleSlope is about 4 degrees.
	maxRuleSlope = 0.07
	// maxRuleGap bridges dashes and dots.
	maxRuleGap = 24
	// A hand strays from a straight line by more than ruleTolerance over more than maxStrayShare of a long stroke.
	ruleTolerance, maxStrayShare = 1.0, 0.06
	// minRuleCover is the share of a dotted line that is ink.
	minRuleCover                          = 0.2
	maxRules, maxRuleMisses, maxRuleVotes = 8, 2, 4000
	// cornerReach is how far a box's rounded corner may extend.
	cornerReach = 40
	// A caption is a row of at least minCaptionMarks small marks under a line.
	minCaptionMarks, maxCaptionHeight, maxCaptionDrift = 6, 50, 70
)

// Marks.
const (
	// maxRuns is about ten times the runs of ink in a signature that fills a page.
	maxRuns = 150_000
	// A mark under minMarkArea is dust anywhere. If none reaches minStrokeLength, the page is blank.
	minMarkArea, minStrokeLength = 3, 8
	// minMarkDarkness, against the main stroke's, leaves out smudges and what shows through from the back.
	minMarkDarkness = 0.35
	// A mark with this share of the main stroke's area belongs to the signature wherever it is.
	majorAreaShare = 0.15
	// A lesser stroke belongs within strokeReach of the rest, and a dot within dotReach, in heights of the signature.
	strokeReach, dotReach = 1.0, 0.25
	// In pen widths: a stroke is at least strokePens long, and a dot at least dotPens wide.
	strokePens, dotPens = 4, 0.6
	// With minDustMarks specks away from the signature, the page is dusty, and a dot must be larger than most of them.
	minDustMarks, dustPercentile = 5, 0.9
	// Where a shadow meets the edge of the picture it ends in a solid, pale tip.
	minTipFill, maxTipDarkness = 0.4, 140
	// maxGrowth bounds the rounds in which the signature takes in nearby marks.
	maxGrowth = 32
	// A margin counts as none up to trimFringe, or trimShare of the ink's extent.
	trimFringe, trimShare = 3, 0.02
	// Contacts closer than this are one grainy stroke.
	minContactGap = 4
	// A stroke that crosses an edge keeps minCrossingShare of the width that it has crossingDepth further in.
	crossingDepth, minCrossingShare = 2, 0.9
)
