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
	valleyNoise, valleyFull = 6, 40
	// Skin has valleys at least this deep on average, and at least this share of the image's typical depth.
	minValleyDepth = 0.5
	skinShare      = 0.2
	// fullCoherence is the length of the flow from which ridges count in full, as the grain of paper does not.
	fullCoherence = 0.45
	// maxHole is the largest area that skin closes over: a smudge, a scar, or a hole punched in a card.
	maxHole = 500
	// paperShare of the pixels are darker than the paper.
	paperShare = 0.8
)

// Telling pads and fingers apart.
const (
	// neckShare of the narrower pad's width is the widest neck that still parts two pads.
	neckShare = 0.8
	// A pad's radius is at least minRadius (2 mm), and a fingertip's at least radiusShare of the largest.
	minRadius   = 5
	radiusShare = 0.42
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
	// The biases are the lead that a sideways axis, and a hand that points down, need over the upright one.
	uprightAxisBias = 1.2
	uprightTipBias  = 1
	// These are the values at which each sign of the fingertips counts in full.
	clearArches, clearlyBroader, clearArc = 0.1, 15, 25
)

// Cropping.
const (
	// A fingertip is between these many widths long, and no longer than the 640 pixels that are delivered.
	shortestTip, longestTip = 1.25, 1.8
	maxTipLength            = 76
	cropMargin              = 2
	// A pad this much longer than wide shows its own direction, which is within maxSplay of the hand's.
	minElongation = 1.3
	maxSplay      = 25 * degree
	// minTurn is the least lean that is worth resampling the print.
	minTurn = 3 * degree
)
