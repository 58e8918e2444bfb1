package minutiae

import "math"

// pairing is one way of laying a print over another.
type pairing struct {
	anchors []anchor
	// odds is the log-likelihood ratio of the minutiae met while it grew: same finger against chance.
	odds float32
}

// grow spreads a pairing from one pair of minutiae. It always tries the minutia nearest to those already paired,
// where the warp is surest, and gives up once misses outweigh what was gained. The anchors go in the slice given.
func grow(a, b *model, s seed, anchors []anchor) pairing {
	const visited = -1
	var gaps [maxMinutiae]float32 // squared distances to the nearest anchor
	var taken [maxMinutiae]bool
	gap := gaps[:len(a.points)]
	fill(gap, math.MaxFloat32)
	anchors = anchors[:0]
	join := func(i, j int) {
		p, q := &a.points[i], &b.points[j]
		anchors = append(anchors, anchor{p.at, q.at, unit[q.direction-p.direction], uint8(i), uint8(j)})
		gap[i], taken[j] = visited, true
		for k := range gap {
			if d := a.points[k].at.minus(p.at).squared(); d < gap[k] {
				gap[k] = d
			}
		}
	}
	join(s.a, s.b)
	best, odds := pairing{anchors: anchors}, float32(0)
	for odds > best.odds-giveUp {
		next, nearest := -1, float32(maxStep*maxStep)
		for k, d := range gap {
			if d >= 0 && d < nearest {
				next, nearest = k, d
			}
		}
		if next < 0 {
			break
		}
		gap[next] = visited
		p := &a.points[next]
		partner, gain := b.partnerOf(p, warpAt(p.at, anchors), sqrt(nearest), &taken)
		if odds += gain; partner >= 0 {
			join(next, partner)
		}
		if odds > best.odds {
			best = pairing{anchors, odds}
		}
	}
	return best
}

// partnerOf finds the free minutia that lies where the warp sends p, or -1, and what that does to the odds.
func (m *model) partnerOf(p *point, w warp, gap float32, taken *[maxMinutiae]bool) (partner int, gain float32) {
	slack, turnSlack := baseSlack+slackPerPixel*gap, angleSlack+angleSlackPerPixel*gap
	direction := w.stretch(unit[p.direction]).angle()
	partner, gain = -1, -math.MaxFloat32
	for j := range m.points {
		q := &m.points[j]
		miss := q.at.minus(w.to).squared()
		if miss > maxSquaredMiss*slack*slack || taken[j] {
			continue
		}
		turn := float32(int8(q.direction-direction)) / turnSlack
		g := matchBonus + p.worth + q.worth - log(2*math.Pi*slack*slack) - (miss/(slack*slack)+turn*turn)/2
		if g += typeGain(p.kind, q.kind); g > gain {
			partner, gain = j, g
		}
	}
	there, _ := m.ridges.at(w.to)
	if cost := missCost * p.trust * there.trust(); gain < -cost {
		return -1, -cost
	}
	return partner, gain
}

// typeGain is small, since pressure turns endings into bifurcations and back.
func typeGain(a, b Type) float32 {
	switch {
	case a == Other || b == Other:
		return 0
	case a == b:
		return typeBonus
	}
	return -typeBonus
}
