package boost

import (
	"math"
	"math/rand/v2"
	"slices"
)

// Settings control Fit.
type Settings struct {
	// Depth is at most 14.
	Trees, Depth int
	// MinRows is the fewest rows in a leaf.
	MinRows int
	// Rate is the share of the remaining error that each tree takes on.
	Rate float64
	// RowShare and FeatureShare are the parts of the data that each tree sees.
	RowShare, FeatureShare float64
}

const (
	bins = 128
	// leafReach is the largest value of a leaf, in deviations of the target and before the Rate.
	leafReach = 1.5
	// cutSample is the number of rows from which the cuts are chosen.
	cutSample = 20_000
)

type histogram [bins]struct{ sum, rows float32 }

type fitter struct {
	*Model
	Settings
	binned    []uint8
	residuals []float32
	// chosen are the features that the current tree may use.
	chosen []int
	// spare holds histograms for each depth, and above a list of rows.
	spare [][]histogram
	above []int32
}

// Fit grows trees on squared error. The same data and generator give the same model.
func Fit(rows [][]float64, targets []float64, s Settings, rng *rand.Rand) *Model {
	f := newFitter(rows, targets, s)
	features := f.Features()
	var seen []int32
	for range s.Trees {
		seen = seen[:0]
		for i := range rows {
			if rng.Float64() < s.RowShare {
				seen = append(seen, int32(i))
			}
		}
		f.chosen = rng.Perm(features)[:int(math.Ceil(s.FeatureShare*float64(features)))]
		root := len(f.nodes)
		f.roots = append(f.roots, int32(root))
		f.grow(seen, f.count(seen, s.Depth), s.Depth)
		for i := range f.residuals {
			f.residuals[i] -= f.unit * float32(descend(f.nodes[root:], f.binned[i*features:]))
		}
	}
	return f.Model
}

func newFitter(rows [][]float64, targets []float64, s Settings) *fitter {
	var mean, squares float64
	for _, t := range targets {
		mean, squares = mean+t/float64(len(targets)), squares+t*t/float64(len(targets))
	}
	features := len(rows[0])
	unit := s.Rate * leafReach * math.Sqrt(max(squares-mean*mean, 1e-12)) / math.MaxInt8
	f := &fitter{Model: &Model{base: float32(mean), unit: float32(unit)}, Settings: s, binned: make([]uint8, len(rows)*features)}
	for feature := range features {
		f.cuts = append(f.cuts, quantiles(rows, feature))
	}
	for i, row := range rows {
		f.bin(f.binned[i*features:], row)
		f.residuals = append(f.residuals, float32(targets[i]-mean))
	}
	for range s.Depth + 1 {
		f.spare = append(f.spare, make([]histogram, features))
	}
	return f
}

func quantiles(rows [][]float64, feature int) (cuts []float32) {
	var values []float32
	for i := 0; i < len(rows); i += 1 + len(rows)/cutSample {
		values = append(values, float32(rows[i][feature]))
	}
	slices.Sort(values)
	for bin := 1; bin < bins; bin++ {
		cuts = append(cuts, values[bin*len(values)/bins])
	}
	return slices.Compact(cuts)
}

// count fills the histograms that are kept for one depth.
func (f *fitter) count(rows []int32, depth int) []histogram {
	histograms := f.spare[depth][:len(f.chosen)]
	clear(histograms)
	for _, i := range rows {
		binned, residual := f.binned[int(i)*len(f.cuts):], f.residuals[i]
		for k, feature := range f.chosen {
			bin := &histograms[k][binned[feature]%bins]
			bin.sum += residual
			bin.rows++
		}
	}
	return histograms
}

// grow appends a tree for the rows. It counts only the smaller child, and takes that from the parent's histograms for the other.
func (f *fitter) grow(rows []int32, histograms []histogram, depthLeft int) {
	var sum float32
	for _, bin := range &histograms[0] {
		sum += bin.sum
	}
	split, found := node{}, false
	if depthLeft > 0 {
		split, found = f.bestSplit(histograms, sum, float32(len(rows)))
	}
	if !found {
		value := f.Rate * float64(sum/f.unit) / float64(len(rows)+f.MinRows/2+1)
		f.nodes = append(f.nodes, node{feature: leaf, value: int16(math.Round(min(max(value, -math.MaxInt8), math.MaxInt8)))})
		return
	}
	low, high := f.partition(rows, split)
	smaller := low
	if len(high) < len(low) {
		smaller = high
	}
	counted := f.count(smaller, depthLeft-1)
	for k := range histograms {
		for b, bin := range &counted[k] {
			histograms[k][b].sum -= bin.sum
			histograms[k][b].rows -= bin.rows
		}
	}
	if len(high) < len(low) {
		counted, histograms = histograms, counted
	}
	at := len(f.nodes)
	f.nodes = append(f.nodes, split)
	f.grow(low, counted, depthLeft-1)
	f.nodes[at].value = int16(len(f.nodes) - at)
	f.grow(high, histograms, depthLeft-1)
}

func (f *fitter) bestSplit(histograms []histogram, sum, rows float32) (split node, found bool) {
	best, least := sum*sum/rows, float32(f.MinRows)
	for k, feature := range f.chosen {
		var lowSum, lowRows float32
		for b, bin := range histograms[k][:len(f.cuts[feature])] {
			lowSum, lowRows = lowSum+bin.sum, lowRows+bin.rows
			if lowRows < least || rows-lowRows < least {
				continue
			}
			if fit := lowSum*lowSum/lowRows + (sum-lowSum)*(sum-lowSum)/(rows-lowRows); fit > best {
				best, split, found = fit, node{feature: uint8(feature), bin: uint8(b)}, true
			}
		}
	}
	return split, found
}

// partition keeps the rows' order, so that counting reads memory forwards.
func (f *fitter) partition(rows []int32, split node) (low, high []int32) {
	low, f.above = rows[:0], f.above[:0]
	for _, i := range rows {
		if f.binned[int(i)*len(f.cuts)+int(split.feature)] <= split.bin {
			low = append(low, i)
		} else {
			f.above = append(f.above, i)
		}
	}
	return low, append(rows[len(low):len(low)], f.above...)
}
