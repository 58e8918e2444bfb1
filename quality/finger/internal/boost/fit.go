package boost

import (
	"math"
	"math/rand/v2"
)

// Shape limits the growth of a tree.
type Shape struct {
	// Depth is at most 32.
	Depth int
	// MinRows is the fewest rows in a leaf.
	MinRows int
	// MinGain is the least squared error that a split must remove.
	MinGain float64
}

// Settings control Fit.
type Settings struct {
	Shape
	Trees int
	// Rate is the share of the remaining error that each tree takes on.
	Rate float64
	// RowShare and FeatureShare are the parts of the data that each tree sees.
	RowShare, FeatureShare float64
}

// leafReach is the largest value of a boosted leaf, in deviations of the target and before the Rate.
const leafReach = 1.5

// Fit boosts trees on squared error. The same data and generator give the same model.
func Fit(rows [][]float64, targets []float64, s Settings, rng *rand.Rand) *Model {
	var mean, squares float64
	for _, t := range targets {
		mean, squares = mean+t/float64(len(targets)), squares+t*t/float64(len(targets))
	}
	unit := s.Rate * leafReach * math.Sqrt(max(squares-mean*mean, 1e-12)) / math.MaxInt8
	g := newGrower(rows, mean, unit, s.Shape)
	residuals, features := make([]float64, len(rows)), g.Features()
	for i, t := range targets {
		residuals[i] = t - mean
	}
	var seen []int32
	for range s.Trees {
		seen = seen[:0]
		for i, residual := range residuals {
			if rng.Float64() < s.RowShare {
				seen = append(seen, int32(i))
				g.aim(i, s.Rate*residual)
			}
		}
		tree := g.add(seen, rng.Perm(features)[:int(math.Ceil(s.FeatureShare*float64(features)))])
		for i := range residuals {
			residuals[i] -= unit * float64(descend(tree, g.binned[i*features:]))
		}
	}
	return g.Model
}

// FitVotes learns a count of votes, with one tree for each voter. A row's votes say far more than their sum, so it needs fewer rows than Fit.
func FitVotes(rows [][]float64, voters int, vote func(voter, row int) bool, shape Shape) *Model {
	g := newGrower(rows, 0, 1.0/math.MaxInt8, shape)
	all, features := make([]int32, len(rows)), make([]int, g.Features())
	for i := range features {
		features[i] = i
	}
	for voter := range voters {
		for i := range all {
			if all[i] = int32(i); vote(voter, i) {
				g.aim(i, 1)
			} else {
				g.aim(i, 0)
			}
		}
		g.add(all, features)
	}
	return g.Model
}
