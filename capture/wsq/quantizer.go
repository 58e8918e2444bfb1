package wsq

import "math"

// The constants of the standard's first encoder (IAFIS-IC-0110, part 3).
const (
	defaultBitRate = 0.75
	binCentre      = 0.44
	zeroBinRatio   = 1.2
	// loading is how many standard deviations the bins should cover on each side.
	loading = 2.5
	// minVariance is the least that a subband must have to be sent.
	minVariance = 1.01
	// coarsest is how many subbands come from the last split. They share one bin width.
	coarsest = 4
	// minCentralVariance is the sum, over the coarsest subbands, below which the middle of the image cannot speak for all of it.
	minCentralVariance = 20_000
)

// finestWeights favour subbands 52 to 59.
var finestWeights = [...]float64{1.32, 1.08, 1.42, 1.08, 1.32, 1.42, 1.08, 1.08}

// Our own bounds, which matter only for tiny or nearly blank images and for extreme rates.
const (
	maxBitRate = 8
	// maxBin is the largest bin number that NBIS can read, and minBinWidth keeps every coefficient within it.
	maxBin      = math.MaxInt16
	minBinWidth = 0.25
	maxBinWidth = 50_000
	// minSamples is the fewest from which a variance is estimated.
	minSamples = 8
)

// quantizer holds the bin widths of each subband. A subband of zero width is not in the file.
type quantizer struct {
	centre           scaled
	width, zeroWidth [64]scaled
}

func (q *quantizer) holds(subband int) bool { return q.width[subband].value() != 0 }

// restore turns the bin numbers in the subbands into coefficients.
func (q *quantizer) restore(t *tree) {
	for k, b := range t.subbands {
		dequantize(b.samples, q.width[k].value(), q.centre.value(), q.zeroWidth[k].value()/2)
	}
}

// allotment is a subband's claim on the bit rate.
type allotment struct {
	subband int
	// share is the part of the image's samples that the subband holds.
	share, deviation, relativeWidth float64
}

// designQuantizer chooses the bin widths that should spend bitRate bits on each pixel.
func designQuantizer(t *tree, bitRate float64) *quantizer {
	var sent []allotment
	for k, variance := range variances(t) {
		if variance >= minVariance {
			sent = append(sent, allot(k, variance))
		}
	}
	q := &quantizer{centre: scaled16(binCentre)}
	unit := unitWidth(sent, bitRate)
	for _, a := range sent {
		width := min(max(a.relativeWidth*unit, minBinWidth), maxBinWidth)
		q.width[a.subband], q.zeroWidth[a.subband] = scaled16(width), scaled16(zeroBinRatio*width)
	}
	return q
}

func allot(k int, variance float64) allotment {
	a := allotment{subband: k, share: 1.0 / 256, deviation: math.Sqrt(variance), relativeWidth: 10 / math.Log(variance)}
	switch firstWeighted := codedSubbands - len(finestWeights); {
	case k < coarsest:
		a.share, a.relativeWidth = 1.0/1024, 1
	case k >= firstWeighted:
		a.relativeWidth /= finestWeights[k-firstWeighted]
		fallthrough
	case k == firstWeighted-1:
		a.share = 1.0 / 16
	}
	return a
}

// unitWidth solves for the factor on the relative widths, leaving out subbands that it would give less than no bits.
func unitWidth(claims []allotment, bitRate float64) float64 {
	unit := 1.0
	for len(claims) > 0 {
		var share, logSpread float64
		for _, a := range claims {
			share += a.share
			logSpread += float64(a.share * math.Log2(a.deviation/a.relativeWidth))
		}
		unit = 2 * loading * math.Exp2((logSpread-bitRate)/share)
		var funded []allotment
		for _, a := range claims {
			if a.relativeWidth*unit < 2*loading*a.deviation {
				funded = append(funded, a)
			}
		}
		if len(funded) == len(claims) {
			break
		}
		claims = funded
	}
	return unit
}

// variances measures the middle of each subband, where the print should be, or all of it if the middle is too plain or small.
func variances(t *tree) (v [codedSubbands]float64) {
	central := 0.0
	for _, b := range t.subbands[:coarsest] {
		central += b.centralVariance()
	}
	for k, b := range t.subbands {
		if central >= minCentralVariance {
			v[k] = b.centralVariance()
		} else {
			v[k] = b.variance(0, 0, b.width, b.height)
		}
	}
	return v
}

func (b *band) centralVariance() float64 {
	width, height := 3*b.width/4, 7*b.height/16
	if width*height < minSamples {
		return 0
	}
	return b.variance(b.width/8, 9*b.height/32, width, height)
}

func (b *band) variance(left, top, width, height int) float64 {
	var sum, squares float64
	for y := top; y < top+height; y++ {
		for _, v := range b.row(y)[left : left+width] {
			sum, squares = sum+float64(v), squares+float64(v)*float64(v)
		}
	}
	n := float64(width * height)
	if n < minSamples {
		return squares / max(n, 1)
	}
	if variance := (squares - sum*sum/n) / (n - 1); variance >= minVariance {
		return variance
	}
	// A subband that is constant but not zero has to be sent all the same.
	return sum * sum / (n * n)
}
