package wsq

// filters are a file's analysis pair, indexed by low and high.
type filters [2]filter

// filter is symmetric, or antisymmetric if it is a high-pass of even length.
type filter struct {
	length int
	// right is the right half, from the centre outward.
	right []float32
}

// standardFilters are the Cohen-Daubechies-Feauveau 9/7 pair.
var standardFilters = filters{
	{9, []float32{0.852698679, 0.377402856, -0.110624404, -0.023849465, 0.037828456}},
	{7, []float32{0.788485616, -0.418092273, -0.040689418, 0.064538883}},
}

// tap is one term of a convolution: the weight of the sample that lies shift places along in one of two sequences.
type tap struct {
	source, shift int
	weight        float32
}

// filterBank makes two sequences from two others. Analysis makes the low and high halves from a signal's even and odd
// samples, and synthesis does the reverse.
type filterBank struct {
	taps [2][]tap
	// reach is the largest shift either way.
	reach      int
	evenLength bool
}

func (fb *filterBank) add(output int, t tap) {
	fb.taps[output] = append(fb.taps[output], t)
	fb.reach = max(fb.reach, t.shift, -t.shift)
}

var standardAnalysis = func() *filterBank {
	fb := new(filterBank)
	for half, f := range standardFilters {
		for j := -f.length / 2; j <= f.length/2; j++ {
			at := half + j
			fb.add(half, tap{source: at & 1, shift: at >> 1, weight: f.right[max(j, -j)]})
		}
	}
	return fb
}()

// newSynthesis derives each filter from the opposite analysis filter by alternating its signs.
// The order of the taps fixes the rounding, and is the one that reproduces NIST's reference images.
func newSynthesis(analysis filters) *filterBank {
	fb := &filterBank{evenLength: analysis[low].length%2 == 0}
	for half := range analysis {
		opposite := analysis[1-half]
		for j := opposite.length / 2; j >= -(opposite.length-1)/2; j-- {
			at, fromCentre, negate := half+j, max(j, -j), false
			if fb.evenLength {
				at, fromCentre, negate = j, max(j-1, -j), half == high && j > 0
			}
			weight := opposite.right[fromCentre]
			if negate != (fromCentre%2 == 1) {
				weight = -weight
			}
			fb.add(at&1, tap{source: half, shift: -(at >> 1), weight: weight})
		}
	}
	return fb
}

// mirror extends a half of a signal of n samples past its ends: sample i equals sign times sample at.
// With filters of odd length, the signal's own even and odd samples extend as the low and high halves do.
func (fb *filterBank) mirror(half, i, n int) (at int, sign float32) {
	switch {
	case i >= 0 && i < halfLength(n, half):
		return i, 1
	case n == 1:
		return 0, float32(1 - half)
	case !fb.evenLength:
		return reflect(2*i+half, n) / 2, 1
	}
	i = (i%n + n) % n
	twin := n - 1 - i
	switch {
	case half == low || i < twin:
		return min(i, twin), 1
	case i == twin:
		return 0, 0
	}
	return twin, -1
}

// reflect folds an index into a signal of n samples, mirroring it about the first and the last.
func reflect(i, n int) int {
	if i >= 0 && i < n {
		return i
	}
	period := max(2*(n-1), 1)
	i = (i%period + period) % period
	return min(i, period-i)
}
