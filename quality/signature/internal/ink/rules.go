package ink

import (
	"image"
	"math"
	"slices"
)

// rule is a printed line, in the axes of the picture's top side if level and of its left side if upright.
type rule struct {
	span
	offset, slope float64
	thickness     int
}

func (r rule) at(along int) float64 { return r.offset + r.slope*float64(along) }

// form holds the rules of a page: guide lines, or a box.
type form struct{ level, upright []rule }

func (f form) count() int { return len(f.level) + len(f.upright) }

// slice is a thin cut through a stroke or a rule.
type slice struct {
	along  int
	centre float64
}

// eraseRules takes out the printed lines, but not the strokes that cross them.
func eraseRules(page *image.Gray) (f form) {
	sides := sidesOf(page)
	rows, columns := sides[top], sides[left]
	minLength := min(max(int(minRuleShare*float64(rows.length)), minRuleLength), longRule)
	f.level = rows.eraseLines(minLength, func(rule) bool { return true })
	if len(f.level) < 2 {
		return f
	}
	// Letters have straight stems too, so an upright rule has to join the ends of level ones.
	atCorner := func(r rule, y int) bool {
		x := int(r.at(y))
		return slices.ContainsFunc(f.level, func(l rule) bool {
			return min(abs(x-l.from), abs(x-l.to)) <= cornerReach && abs(int(l.at(x))-y) <= cornerReach
		})
	}
	f.upright = columns.eraseLines(minSideLength, func(r rule) bool { return atCorner(r, r.from) && atCorner(r, r.to) })
	return f
}

func (a axes) eraseLines(minLength int, wanted func(rule) bool) (rules []rule) {
	cuts := a.thinSlices()
	for misses := 0; len(rules) < maxRules && misses < maxRuleMisses; {
		r, found := a.strongestLine(cuts, int(minRuleCover*float64(minLength)))
		if !found {
			break
		}
		r = fit(cuts, fit(cuts, r, 2*ruleTolerance), ruleTolerance)
		if r = a.trace(r); r.length() >= minLength && a.isPrinted(r) && wanted(r) {
			a.erase(r)
			rules = append(rules, r)
		} else {
			misses++
		}
		cuts = slices.DeleteFunc(cuts, func(c slice) bool { return math.Abs(c.centre-r.at(c.along)) <= 2*ruleTolerance })
	}
	return rules
}

// runAt returns the ink that lies across the axis through a pixel, looking no further than a rule is thick.
func (a axes) runAt(along, across int) span {
	s := span{across, across}
	for s.length() <= 2*maxRuleThickness && a.inked(along, s.to) {
		s.to++
	}
	for s.to > across && s.length() <= 2*maxRuleThickness && a.inked(along, s.from-1) {
		s.from--
	}
	return s
}

func (a axes) thinSlices() (cuts []slice) {
	const every = 2
	for along := 0; along < a.length; along += every {
		start := 0
		for across, i := 0, a.origin+along*a.step; across <= a.depth; across, i = across+1, i+a.stride {
			if across < a.depth && a.pix[i] > 0 {
				continue
			}
			if across > start && across-start <= maxRuleThickness {
				cuts = append(cuts, slice{along, float64(start+across-1) / 2})
			}
			start = across + 1
		}
	}
	return cuts
}

// strongestLine is a Hough transform over the slopes that a skewed scan can have.
func (a axes) strongestLine(cuts []slice, minCover int) (best rule, found bool) {
	const drift = 3
	steps := int(maxRuleSlope*float64(a.length))/drift + 1
	margin := steps*drift + 1
	votes, every, most := make([]int32, a.depth+2*margin+1), len(cuts)/maxRuleVotes+1, int32(0)
	for step := -steps; step <= steps; step++ {
		slope := float64(step*drift) / float64(a.length)
		clear(votes)
		for i := 0; i < len(cuts); i += every {
			votes[int(cuts[i].centre-slope*float64(cuts[i].along)+float64(margin))]++
		}
		for i := range len(votes) - 1 {
			if n := votes[i] + votes[i+1]; n > most {
				most, best = n, rule{offset: float64(i+1-margin) - 0.25, slope: slope}
			}
		}
	}
	return best, int(most)*every*2 >= minCover
}

// fit refines a line by least squares on the slices near it.
func fit(cuts []slice, r rule, tolerance float64) rule {
	var n, x, y, xx, xy float64
	for _, c := range cuts {
		if along := float64(c.along); math.Abs(c.centre-r.at(c.along)) <= tolerance {
			n, x, y, xx, xy = n+1, x+along, y+c.centre, xx+along*along, xy+along*c.centre
		}
	}
	if spread := n*xx - x*x; spread > 0 {
		r.slope = (n*xy - x*y) / spread
		r.offset = (y - r.slope*x) / n
	}
	return r
}

// runOn returns the ink across a rule at one place.
func (a axes) runOn(r rule, along int) span {
	nearest := int(math.Round(r.at(along)))
	for _, across := range [...]int{nearest, nearest - 1, nearest + 1} {
		if a.inked(along, across) {
			return a.runAt(along, across)
		}
	}
	return span{}
}

// trace finds the longest stretch of ink along a line, and its usual thickness.
func (a axes) trace(r rule) rule {
	var current span
	for along := range a.length {
		if a.runOn(r, along).length() == 0 {
			continue
		}
		if current.length() == 0 || along-current.to > maxRuleGap {
			current.from = along
		}
		if current.to = along + 1; current.length() > r.length() {
			r.span = current
		}
	}
	var thicknesses histogram
	for along := r.from; along < r.to; along++ {
		if s := a.runOn(r, along); s.length() > 0 && s.length() <= maxRuleThickness && r.centres(along, s) {
			thicknesses.add(uint8(s.length()))
		}
	}
	r.thickness = thicknesses.percentile(0.6)
	return r
}

func (r rule) centres(along int, s span) bool {
	return math.Abs(float64(s.from+s.to-1)/2-r.at(along)) <= ruleTolerance
}

// isPrinted tells a rule from a straight stretch of a flourish, which strays from the line before it leaves it.
func (a axes) isPrinted(r rule) bool {
	var straight, stray, crossed float64
	for along := r.from; along < r.to; along++ {
		switch s := a.runOn(r, along); {
		case s.length() == 0:
		case s.length() > r.thickness+1:
			crossed++
		case r.centres(along, s):
			straight++
		default:
			stray++
		}
	}
	return straight >= minRuleCover*float64(r.length()) && stray <= maxStrayShare*straight && crossed <= straight
}

func (a axes) erase(r rule) {
	for along := r.from; along < r.to; along++ {
		if s := a.runOn(r, along); s.length() <= r.thickness+1 {
			for across := s.from; across < s.to; across++ {
				*a.at(along, across) = 0
			}
		}
	}
}
