package minutiae

import (
	"cmp"
	"math"
	"slices"
	"sort"
)

// model is a template made ready for matching.
type model struct {
	points []point
	// downwards lists the points from top to bottom.
	downwards []uint8
	// descriptors covers the first points, which are the best.
	descriptors []descriptor
	ridges      ridgeMap
	// guessed says that the ridges were not seen, but guessed from the minutiae.
	guessed bool
	// digest orders two models, so that a score does not depend on which comes first.
	digest uint64
}

// point is a minutia as the matcher sees it.
type point struct {
	at vector
	// direction grows from x towards y, unlike Minutia.Angle.
	direction uint8
	kind      Type
	// trust runs from 0 to 1.
	trust float32
	// worth is this point's share of the log-likelihood ratio of a pair: a lone, clear minutia is worth the most.
	worth float32
}

func (t *Template) model() *model {
	m := t.prepared.Load()
	if m == nil {
		m = newModel(t)
		t.prepared.Store(m)
	}
	return m
}

func newModel(t *Template) *model {
	m := &model{ridges: t.ridges}
	for _, v := range t.Minutiae[:min(len(t.Minutiae), maxMinutiae)] {
		trust := float32(min(max(v.Quality, 1), 100)) / 100
		m.points = append(m.points, point{at: vector{float32(v.X), float32(v.Y)}, direction: -v.Angle, kind: v.Type, trust: trust})
		const prime = 1099511628211 // FNV's
		m.digest = (m.digest ^ uint64(v.X)<<32 ^ uint64(v.Y)<<16 ^ uint64(v.Angle)<<8 ^ uint64(v.Quality)) * prime
	}
	if len(m.ridges.waves) == 0 {
		m.ridges, m.guessed = guessRidges(m.points), true
	}
	for i := range m.points {
		p := &m.points[i]
		p.worth = (log(m.roomAround(p.at)) + qualityPower*log(p.trust)) / 2
		m.downwards = append(m.downwards, uint8(i))
	}
	slices.SortStableFunc(m.downwards, func(i, j uint8) int { return cmp.Compare(m.points[i].at.y, m.points[j].at.y) })
	m.descriptors = make([]descriptor, min(len(m.points), maxSeeders))
	for i := range m.descriptors {
		m.descriptors[i] = m.describe(i)
	}
	return m
}

// between lists the points in a band of rows.
func (m *model) between(top, bottom float32) []uint8 {
	from := func(y float32) int {
		return sort.Search(len(m.downwards), func(k int) bool { return m.points[m.downwards[k]].at.y >= y })
	}
	first := from(top)
	return m.downwards[first:max(first, from(bottom))]
}

// roomAround returns the area near a point, in pixels, for each minutia that points one given way along the ridges.
func (m *model) roomAround(at vector) float32 {
	count := float32(densityPrior)
	for _, p := range m.points {
		if p.at.minus(at).squared() < densityRadius*densityRadius {
			count++
		}
	}
	return 2 * math.Pi * densityRadius * densityRadius / count
}
