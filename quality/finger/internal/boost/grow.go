package boost

import (
	"math"
	"slices"
)

const (
	bins = 256
	// cutSample is the number of rows from which the cuts are chosen.
	cutSample = 50_000
)

// tally packs a sum of targets above a count of rows, so that one addition keeps both.
type tally int64

const countBits, fractionBits = 24, 6

func (t tally) rows() float64 { return float64(t & (1<<countBits - 1)) }

// sum is in the model's units.
func (t tally) sum() float64 { return float64(t>>countBits) / (1 << fractionBits) }

// explained is the squared error that predicting the mean removes.
func (t tally) explained() float64 { return t.sum() * t.sum() / t.rows() }

type histogram [bins]tally

// grower adds trees to a model.
type grower struct {
	*Model
	Shape
	binned  []uint8
	targets []tally
	// chosen are the features that the current tree may use.
	chosen []int
	// spare holds histograms for each depth, and above a list of rows.
	spare [][]histogram
	above []int32
}

func newGrower(rows [][]float64, base, unit float64, shape Shape) *grower {
	features := len(rows[0])
	g := &grower{Model: &Model{base: float32(base), unit: float32(unit)}, Shape: shape}
	g.binned, g.targets, g.above = make([]uint8, len(rows)*features), make([]tally, len(rows)), make([]int32, len(rows))
	for feature := range features {
		g.cuts = append(g.cuts, quantiles(rows, feature))
	}
	for i, row := range rows {
		g.bin(g.binned[i*features:], row)
	}
	for range shape.Depth + 1 {
		g.spare = append(g.spare, make([]histogram, features))
	}
	return g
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

// aim sets what the next tree should predict for a row.
func (g *grower) aim(row int, target float64) {
	g.targets[row] = tally(math.Round(target/float64(g.unit)*(1<<fractionBits)))<<countBits + 1
}

// add grows a tree on some rows, which it reorders, and returns it.
func (g *grower) add(rows []int32, features []int) []node {
	root := len(g.nodes)
	g.roots, g.chosen = append(g.roots, int32(root)), features
	g.grow(rows, g.count(rows, g.Depth), g.Depth)
	if len(g.nodes)-root > maxNodes {
		panic("boost: a tree is too large to store; raise MinGain or MinRows")
	}
	return g.nodes[root:]
}

// count fills the histograms that are kept for one depth.
func (g *grower) count(rows []int32, depth int) []histogram {
	chosen, features := g.chosen, len(g.cuts)
	histograms := g.spare[depth][:len(chosen)]
	for k, feature := range chosen {
		clear(histograms[k][:len(g.cuts[feature])+1])
	}
	for _, i := range rows {
		binned, target := g.binned[int(i)*features:][:features], g.targets[i]
		for k, feature := range chosen {
			histograms[k][binned[feature]] += target
		}
	}
	return histograms
}

// grow counts only the smaller child, and takes that from the parent's histograms for the other.
func (g *grower) grow(rows []int32, histograms []histogram, depthLeft int) {
	var all tally
	for _, bin := range histograms[0][:len(g.cuts[g.chosen[0]])+1] {
		all += bin
	}
	split, found := node{}, false
	if depthLeft > 0 {
		split, found = g.bestSplit(histograms, all)
	}
	if !found {
		value := math.Round(all.sum() / max(all.rows(), 1))
		g.nodes = append(g.nodes, node{feature: leaf, value: int16(min(max(value, -math.MaxInt8), math.MaxInt8))})
		return
	}
	low, high := g.partition(rows, split)
	smaller := low
	if len(high) < len(low) {
		smaller = high
	}
	counted := g.count(smaller, depthLeft-1)
	for k, feature := range g.chosen {
		for b, bin := range counted[k][:len(g.cuts[feature])+1] {
			histograms[k][b] -= bin
		}
	}
	if len(high) < len(low) {
		counted, histograms = histograms, counted
	}
	at := len(g.nodes)
	g.nodes = append(g.nodes, split)
	g.grow(low, counted, depthLeft-1)
	g.nodes[at].value = int16(len(g.nodes) - at)
	g.grow(high, histograms, depthLeft-1)
}

func (g *grower) bestSplit(histograms []histogram, all tally) (split node, found bool) {
	best, least := all.explained()+g.MinGain/float64(g.unit*g.unit), float64(g.MinRows)
	for k, feature := range g.chosen {
		var low tally
		for b, bin := range histograms[k][:len(g.cuts[feature])] {
			if low += bin; bin == 0 || low.rows() < least || (all-low).rows() < least {
				continue
			}
			if explained := low.explained() + (all - low).explained(); explained > best {
				best, split, found = explained, node{feature: uint8(feature), bin: uint8(b)}, true
			}
		}
	}
	return split, found
}

// partition keeps the rows' order, so that counting reads memory forwards.
func (g *grower) partition(rows []int32, split node) (low, high []int32) {
	column, features, lows, highs := g.binned[split.feature:], len(g.cuts), 0, 0
	for _, i := range rows {
		above := (int(split.bin) - int(column[int(i)*features])) >> 31 & 1
		rows[lows], g.above[highs] = i, i
		lows, highs = lows+1-above, highs+above
	}
	copy(rows[lows:], g.above[:highs])
	return rows[:lows], rows[lows:]
}
