package minutiae

// Lengths are pixels at 500 dpi, angles are 256ths of a turn, and frequencies are radians a pixel.
// The NFIQ 2 estimate is trained on what Extract gives: retrain it after changing any number above the matcher's.

// The area that is read.
const (
	minSide, maxSide = 48, 1280
	// minTexture is the range of grey levels below which a cell is flat.
	minTexture = 6
)

// Contrast.
const (
	// shadeSigma is the blur that tells shading from ridges, and shadeReach where it is cut off.
	shadeSigma, shadeReach = 3.6, 7
	// Contrast is raised in full down to faintShare of the print's typical amplitude, but not below minAmplitude grey levels.
	faintShare, minAmplitude = 0.35, 1.5
	// inkedShare of that floor is the least amplitude worth filtering.
	inkedShare = 0.35
	// clipAt times the local amplitude is where pixels are clipped, so that a blot weighs no more than a ridge.
	clipAt = 1.07
	// A cell is a step edge when the shade's slope goes from edgeLow to edgeHigh times its amplitude.
	edgeLow, edgeHigh, edgeDamping = 0.357, 0.833, 0.9
)

// Orientation. The flow at the medium scale has the weight 1.
const (
	// gradientFloor keeps the gradients of faint cells from counting in full.
	gradientFloor = 200_000
	// The fine scale counts as its coherence goes from fineFlowLow to fineFlowHigh.
	fineFlowLow, fineFlowHigh, fineFlowWeight = 0.3, 0.8, 2
	coarseFlowWeight                          = 0.357
	refinedFlowWeight                         = 0.3
)

// Filters.
const (
	// Ridges lie 4.8 to 15 pixels apart, and usually 8.7.
	minFrequency, usualFrequency, maxFrequency = 0.42, 0.72, 1.32
	// envelopeReach is where a filter is cut off, in standard deviations.
	envelopeReach = 2.2
)

var (
	broadEnvelope = envelope{2.2, 4.5}
	// The straighter the ridges, the longer the filter: straightnessFor says where each next envelope begins.
	tunedEnvelopes  = [...]envelope{{3.6, 3.2}, {4.4, 4.2}, {4, 5.5}}
	straightnessFor = [...]float32{0.8, 0.95}
)

// The foreground. A strength is the filtered wave's amplitude over fullAmplitude, about 1 for clean ridges.
const (
	fullAmplitude                  = 1300
	minStrength, minStrengthAround = 0.3, 0.38
	// An island of the print has this mean strength, and minHeart cells at least heartDepth deep and heartStrength strong.
	minIslandStrength                   = 0.52
	minHeart, heartDepth, heartStrength = 16, 5, 0.62
	// Ridges are believed as their strength goes from trustLow to trustHigh.
	trustLow, trustHigh = 0.49, 0.85
)

// Choosing minutiae.
const (
	// maxMinutiae is as many as an ISO/IEC 19794-2 view holds.
	maxMinutiae = 255
	// A minutia lies minDepth cells inside the print, and counts in full from fullDepth.
	minDepth, fullDepth = 2, 3
	// Quality rises with the strength around a minutia, and falls with the crowd within crowdRadius.
	qualityLow, qualityHigh, minQuality = 0.35, 0.95, 0.1
	crowdRadius, crowdPenalty           = 24, 0.5
	cancelRadius                        = 8
	// The type is read along this stretch ahead of a minutia.
	typeProbeFrom, typeProbeTo = 3, 7
)

// The matcher's seeds.
const (
	minMatchable = 5
	// assumedQuality stands in for the quality of a record's minutia that has none.
	assumedQuality = 70
	// Only the best maxSeeders minutiae of a print start pairings.
	maxSeeders = 128
	// neighbourReach is how near a sample a minutia must be to mark it.
	neighbourReach = 13
	// Two descriptors must share minSharedSamples, whose flows differ by at most maxFlowSteps on average.
	minSharedSamples, maxFlowSteps = 12, 2
	flowPenalty                    = 0.12
	// diceFloor keeps a few agreeing neighbours from scoring as well as many.
	diceFloor = 8
	// seedCount pairings are grown, and the best few have their ridges compared.
	seedCount, finalists = 40, 5
)

// The warp.
const (
	// warpRadius is the distance at which an anchor's weight falls to a quarter.
	warpRadius = 30
	// Anchors' directions, and the assumption that skin is rigid, weigh as much as anchors spread over these areas.
	angleLever, stiffness = 840, 1500
)

// Growing a pairing. Gains and costs are natural logarithms of likelihood ratios.
const (
	// The errors expected in place and direction grow with the distance from the nearest anchor.
	baseSlack, slackPerPixel       = 4.2, 0.05
	angleSlack, angleSlackPerPixel = 11.2, 0.02
	// maxMiss bounds the search for a partner, in slacks.
	maxMiss                         = 3.16
	matchBonus, typeBonus, missCost = 0.98, 0.2, 1
	qualityPower                    = 0.5
	// Minutiae are counted within densityRadius, and densityPrior more are assumed.
	densityRadius, densityPrior = 50, 2.14
	// A pairing stops at a gap wider than maxStep, once its odds have fallen by giveUp, or after maxFruitless tries.
	maxStep, giveUp, maxFruitless = 140, 6, 14
)

// The score.
const (
	// The warp is half believed at warpReach from an anchor, and not at all beyond maxWarpReach.
	warpReach, maxWarpReach = 43, 110
	// crossingSine is the sine of the angle at which ridges count as crossing once.
	crossingSine, maxCrossing = 0.29, 2
	// The odds count baseSupport times where the ridges do not vouch for them, and blindSupport where they are unknown.
	baseSupport, blindSupport = 0.6, 0.8
	// areaFloor keeps a small overlap from vouching in full.
	areaFloor                   = 10
	inPhaseWeight, inStepWeight = 0.2, 0.08
	crossingCost, unpairedCost  = 0.06, 1.8
	// sameScore lies well above any score seen between different fingers (docs/matching.md).
	sameScore = 20
)

// Guessing the ridges of a record that has only minutiae.
const (
	// Minutiae within guessReach vote, and guessCore is the squared distance within which they weigh alike.
	guessReach, guessCore = 80, 200
	// guessLopsided is how one-sided the voters may be for a place to be inside the print.
	guessLopsided = 0.75
	guessClarity  = 160
)
