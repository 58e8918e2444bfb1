package minutiae

import "math"

// model is a template made ready for matching.
type model struct {
	points      []point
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
	m.descriptors = make([]descriptor, len(m.points))
	for i := range m.points {
		p := &m.points[i]
		p.worth = (log(m.roomAround(p.at)) + qualityPower*log(p.trust)) / 2
		m.descriptors[i] = m.describe(i)
	}
	return m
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

// guessRidges stands in for the map of a template that has only minutiae. The print is taken to be where minutiae
// lie on several sides, and the ridges to run as those minutiae point.
func guessRidges(points []point) ridgeMap {
	low, high := points[0].at, points[0].at
	for _, p := range points {
		low, high = vector{min(low.x, p.at.x), min(low.y, p.at.y)}, vector{max(high.x, p.at.x), max(high.y, p.at.y)}
	}
	m := ridgeMap{cols: int(min(high.x-low.x, maxSide))/cell + 1, rows: int(min(high.y-low.y, maxSide))/cell + 1}
	m.origin.X, m.origin.Y = int(low.x), int(low.y)
	m.waves = make([]wave, m.cols*m.rows)
	for i := range m.waves {
		centre := m.centre(i%m.cols, i/m.cols)
		var flow, pull vector
		var near float32
		for _, p := range points {
			offset := p.at.minus(centre)
			if d := offset.squared(); d < guessReach*guessReach {
				flow = flow.plus(unit[2*p.direction+halfTurn].times(1 / ((d + guessCore) * (d + guessCore))))
				pull = pull.plus(offset.times(1 / sqrt(d+guessCore)))
				near++
			}
		}
		if pull.length() < guessLopsided*near {
			m.waves[i] = wave{normal: flow.angle(), clarity: guessClarity}
		}
	}
	return m
}
