package minutiae

const (
	minSide        = 48
	maxSide        = 1280
	minTexture     = 6
	usualFrequency = 0.72
	minFrequency   = 0.42
	maxFrequency   = 1.32
	maxMinutiae    = 255
	minMatchable   = 5
	assumedQuality = 70
	typeProbeFrom  = 3
	typeProbeTo    = 7
)

var (
	shadeSigma      = 4.0
	envelopeReach   = 2.2
	broadEnvelope   = envelope{2.2, 4.5}
	tunedEnvelopes  = [...]envelope{{3, 3}, {3.8, 4.2}, {4, 5.5}}
	straightnessFor = [...]float32{0.8, 0.95}
)

var (
	minAmplitude       float32 = 1.5
	faintShare         float32 = 0.25
	inkedShare         float32 = 0.35
	clipAt             float32 = 1.5
	gradientFloor      float32 = 200000
	fineFlowWeight     float32 = 2
	fineFlowLow        float32 = 0.3
	fineFlowHigh       float32 = 0.8
	coarseFlowWeight   float32 = 0.5
	refinedFlowWeight  float32 = 0.3
	fullAmplitude      float32 = 1300
	minStrength        float32 = 0.3
	minStrengthAround  float32 = 0.38
	minIslandDepth     float32 = 5
	minIslandStrength  float32 = 0.6
	trustLow           float32 = 0.35
	trustHigh          float32 = 0.85
	minDepth           float32 = 2
	minQuality         float32 = 0.1
	crowdRadius        float32 = 24
	cancelRadius       float32 = 8
	fullDepth          float32 = 4
	qualityLow         float32 = 0.35
	qualityHigh        float32 = 0.85
	crowdPenalty       float32 = 0.5
	seedCount          float32 = 24
	neighbourReach     float32 = 13
	flowPenalty        float32 = 0.12
	maxFlowDistance    float32 = 2
	diceFloor          float32 = 8
	warpRadius         float32 = 30
	angleLever         float32 = 600
	stiffness          float32 = 1500
	baseSlack          float32 = 3
	slackPerPixel      float32 = 0.05
	angleSlack         float32 = 8
	angleSlackPerPixel float32 = 0.02
	matchBonus         float32 = 0.5
	missCost           float32 = 1
	giveUp             float32 = 6
	maxStep            float32 = 140
	densityRadius      float32 = 50
	densityPrior       float32 = 3
	typeBonus          float32 = 0.2
	qualityPower       float32 = 0.5
	finalists          float32 = 3
	wPairs             float32 = 1
	wFlow              float32 = -0.1
	wPhase             float32 = 0.12
	wSlope             float32 = 0.35
	wArea              float32 = -0.05
	wMiss              float32 = -1.5
	wFreq              float32 = 0
	flowTolerance      float32 = 24
	reachSigma         float32 = 60
	edgeDamping        float32 = 0.9
	edgeLow            float32 = 0.5
	edgeHigh           float32 = 1.0
)
