package slap

import "math"

// Lengths are in cells unless they say otherwise.
const (
	cell   = 8 // pixels
	degree = math.Pi / 180
)

// Finding the skin.
const (
	// A valley is lighter than the pixels this far to both sides. The two reaches suit children's and adults' ridges.
	narrowReach, wideReach = 3, 5
	// valleyNoise and valleyFull bound the depth of a valley that counts, in grey levels.
	valleyNoise, valleyFull = 6, 32
	// Skin has valleys at least this deep on average, and at least this share of the image's typical depth.
	minValleyDepth = 0.5
	skinShare      = 0.2
	// A finger ends where the depth falls to edgeShare of the most within edgeReach, so that bold prints do not spread.
	edgeShare, edgeReach = 0.5, 2
	// Valleys count in full from fullCoherence.
	fullCoherence = 0.45
	// maxHole is the largest area that skin closes over: a smudge, a scar, or a hole punched in a card.
	maxHole = 500
	// paperShare of the pixels are darker than the paper.
	paperShare = 0.8
)

// Telling pads and fingers apart.
const (
	// A pad is in doubt under clearCoherence or under clearShare of the typical depth. It then needs minMinutiae.
	clearCoherence, clearShare, minMinutiae = 0.3, 0.55, 3
	// neckShare of the narrower pad's width is the widest neck that still parts two pads.
	neckShare = 0.8
	// A pad's radius is at least minRadius (2 mm), and a fingertip's at least radiusShare of the largest.
	minRadius   = 5
	radiusShare = 0.5
	// coreShare of its radius is the depth at which the core of a pad begins.
	coreShare = 0.7
	// thinnest is the radius below which skin is a thread that joins two marks, and is cut away.
	thinnest = 4
	// columnOverlap is how much of the narrower one's width two pads of one finger share.
	columnOverlap = 0.5
	// gapRatio is how much wider than the closest pair a gap must be to have room for another finger.
	gapRatio = 1.7
	// otherHandLead is how far the little finger reaches beyond the index before the hand looks like the other one (9 mm).
	otherHandLead = 22
)

// Finding the direction.
const (
	directionStep = 2 * degree
	// maxLean parts an upright hand from one that lies on its side.
	maxLean = 50 * degree
	// edgeSpan is the distance over which a finger's side is measured.
	edgeSpan = 4
	// columnPower is how much the number of fingers side by side counts in choosing between two axes.
	columnPower = 1.5
	// uprightAxisBias is the lead that a sideways axis needs over the upright one.
	uprightAxisBias = 1.2
	// Of at most 6, a hand needs reversedLead to be taken as pointing down, and is in doubt from doubtfulLead.
	doubtfulLead, reversedLead = 1.9, 2.8
	// These are the values at which each sign of the fingertips counts in full.
	clearArches, clearlyBroader, clearArc = 0.1, 15, 25
)

// Cropping.
const (
	// A fingertip is between these many widths long, and no longer than the 640 pixels that are delivered.
	shortestTip, longestTip = 1.25, 1.8
	maxTipLength            = 76
	cropMargin              = 2
	// fringe is how far beyond its pad a neighbour is painted out.
	fringe = 2
	// A pad this much longer than wide shows its own direction, which is within maxSplay of the hand's.
	minElongation = 1.3
	maxSplay      = 25 * degree
	// minTurn is the least lean that is worth resampling the print.
	minTurn = 3 * degree
)
