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
	var taken [maxMinutiae]bool
	var untried frontier
	untried.reset(a.points, s.a)
	anchors = anchors[:0]
	join := func(i, j int) {
		p, q := &a.points[i], &b.points[j]
		anchors, taken[j] = append(anchors, anchor{p.at, q.at, unit[q.direction-p.direction], uint8(i), uint8(j)}), true
		untried.approach(p.at)
	}
	join(s.a, s.b)
	best, odds := pairing{anchors: anchors}, float32(0)
	for fruitless := 0; fruitless < maxFruitless && odds > best.odds-giveUp; fruitless++ {
		next, gap := untried.takeNearest()
		if gap >= maxStep {
			break
		}
		p := &a.points[next]
		partner, gain := b.partnerOf(p, warpAt(p.at, anchors), gap, &taken)
		if odds += gain; partner >= 0 {
			join(next, partner)
		}
		if odds > best.odds {
			best, fruitless = pairing{anchors, odds}, -1
		}
	}
	return best
}

// partnerOf finds the free minutia that lies where the warp sends p, or -1, and what that does to the odds.
func (m *model) partnerOf(p *point, w warp, gap float32, taken *[maxMinutiae]bool) (partner int, gain float32) {
	slack, turnSlack := baseSlack+slackPerPixel*gap, angleSlack+angleSlackPerPixel*gap
	direction := w.stretch(unit[p.direction]).angle()
	partner, gain = -1, -math.MaxFloat32
	for _, j := range m.between(w.to.y-maxMiss*slack, w.to.y+maxMiss*slack) {
		q := &m.points[j]
		miss := q.at.minus(w.to).squared()
		if miss > maxMiss*maxMiss*slack*slack || taken[j] {
			continue
		}
		turn := float32(int8(q.direction-direction)) / turnSlack
		g := matchBonus + p.worth + q.worth - log(2*math.Pi*slack*slack) - (miss/(slack*slack)+turn*turn)/2
		if g += typeGain(p.kind, q.kind); g > gain {
			partner, gain = int(j), g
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
