package minutiae

import (
	"cmp"
	"slices"
	"sync"
)

// Score says how strongly two prints seem to come from one finger. It is never negative, and has no upper bound.
type Score float64

// Same reports whether the score is beyond what different fingers reach.
func (s Score) Same() bool { return s >= sameScore }

// Match compares two prints at any rotation. The order does not matter, and it is safe for concurrent use.
// The score is 0 unless both templates are Matchable.
func Match(a, b *Template) Score {
	if !a.Matchable() || !b.Matchable() {
		return 0
	}
	return Score(compare(a.model(), b.model()))
}

func compare(a, b *model) (best float32) {
	if cmp.Or(cmp.Compare(len(a.points), len(b.points)), cmp.Compare(a.digest, b.digest)) > 0 {
		a, b = b, a
	}
	s := searches.Get().(*search)
	defer searches.Put(s)
	for _, p := range s.bestPairings(a, b, s.findSeeds(a, b)) {
		best = max(best, weigh(a, b, p).total())
	}
	return best
}

// search is the working memory of one comparison.
type search struct {
	seeds    []seed
	pairings []pairing
	// anchors backs all the pairings, one after another.
	anchors []anchor
}

var searches = sync.Pool{New: func() any { return new(search) }}

// seed is a pair of minutiae, by index, whose surroundings are alike.
type seed struct {
	a, b     int
	likeness float32
}

// findSeeds returns the likeliest pairs, the best first.
func (s *search) findSeeds(a, b *model) []seed {
	seeds := s.seeds[:0]
	for i := range a.descriptors {
		for j := range b.descriptors {
			likeness, alike := a.descriptors[i].likeness(&b.descriptors[j])
			if !alike || len(seeds) == seedCount && likeness <= seeds[len(seeds)-1].likeness {
				continue
			}
			at := len(seeds)
			for at > 0 && seeds[at-1].likeness < likeness {
				at--
			}
			seeds = slices.Insert(seeds, at, seed{i, j, likeness})
			seeds = seeds[:min(len(seeds), seedCount)]
		}
	}
	s.seeds = seeds
	return seeds
}

// bestPairings grows each seed that is not already part of a pairing, and returns the finalists.
func (s *search) bestPairings(a, b *model, seeds []seed) []pairing {
	s.pairings = s.pairings[:0]
	s.anchors = slices.Grow(s.anchors[:0], len(seeds)*len(a.points))
	for _, seed := range seeds {
		covered := slices.ContainsFunc(s.anchors, func(n anchor) bool { return int(n.a) == seed.a && int(n.b) == seed.b })
		if covered {
			continue
		}
		p := grow(a, b, seed, s.anchors[len(s.anchors):])
		s.pairings = append(s.pairings, p)
		s.anchors = s.anchors[:len(s.anchors)+len(p.anchors)]
	}
	slices.SortStableFunc(s.pairings, func(p, q pairing) int { return cmp.Compare(q.odds, p.odds) })
	return s.pairings[:min(len(s.pairings), finalists)]
}
