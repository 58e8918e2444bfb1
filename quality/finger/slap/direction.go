package slap

import (
	"math"
	"math/cmplx"
)

// direction is the way that fingers point, as a clockwise lean from upright in radians.
type direction float64

// upright returns the factor that turns a place so that fingers point up: x runs across them, and y towards the wrist.
func (d direction) upright() complex128 { return cmplx.Rect(1, -float64(d)) }

// findDirection finds the way that the hand points. Where the image gives no sign, that is up.
// It returns false if the image hints, without showing, that the hand points the other way.
func (s *skin) findDirection(pads []pad, places int) (direction, bool) {
	axis, score := s.findAxis(pads, places, -maxLean, maxLean)
	if sideways, other := s.findAxis(pads, places, maxLean, math.Pi-maxLean); other > uprightAxisBias*score {
		axis = sideways
	}
	reverse := axis - math.Pi
	lead, upright := s.tipsAhead(pads, reverse)-s.tipsAhead(pads, axis), math.Cos(float64(axis))
	if upright < 0 {
		axis, reverse, lead, upright = reverse, axis, -lead, -upright
	}
	if lead > reversedLead*upright {
		return reverse, true
	}
	return axis, lead <= doubtfulLead*upright
}

// findAxis returns the direction in a range along which the sides of the fingers are sharpest,
// and a score that also grows with the number of fingers lying side by side.
func (s *skin) findAxis(pads []pad, places int, from, to direction) (axis direction, score float64) {
	for d := from; d < to; d += directionStep {
		if sides := s.sides(pads, d); sides > score {
			axis, score = d, sides
		}
	}
	return axis, score * math.Pow(float64(min(len(lineUp(pads, axis)), places)), columnPower)
}

// tipsAhead adds up three signs that a direction leads to the nails: ridges arch under them,
// fingertips are broader than the joints behind them, and the inner fingers reach beyond the outer ones.
func (s *skin) tipsAhead(pads []pad, d direction) float64 {
	sign := func(v, clear float64) float64 { return min(max(v/clear, -1), 1) }
	fingers := lineUp(pads, d)
	var broader, arc float64
	for i, f := range fingers {
		broader += f.pads[0].radius - f.pads[len(f.pads)-1].radius
		if i > 0 && i < len(fingers)-1 {
			arc += (fingers[i-1].tip.top+fingers[i+1].tip.top)/2 - f.tip.top
		}
	}
	return sign(s.arches(pads, d), clearArches) + sign(broader, clearlyBroader) + sign(arc, clearArc)
}

// sides measures how sharply the amount of skin changes across the fingers: in each pad, which shows its long axis
// even where fingers touch, and in all together, which shows how the joints line up.
func (s *skin) sides(pads []pad, d direction) (sum float64) {
	reach, turn := s.cols+s.rows+edgeSpan, d.upright()
	own, all := make([]float64, 2*reach), make([]float64, 2*reach)
	for _, p := range pads {
		clear(own)
		for _, place := range p.places {
			x := real(place*turn) + float64(reach)
			part := x - float64(int(x))
			own[int(x)] += 1 - part
			own[int(x)+1] += part
		}
		for x, amount := range own {
			all[x] += amount
		}
		sum += sharpness(own)
	}
	return sum + sharpness(all)/2
}

func sharpness(profile []float64) (sum float64) {
	for x, amount := range profile[edgeSpan:] {
		sum += (amount - profile[x]) * (amount - profile[x])
	}
	return sum
}

// arches measures, from -1 to 1, how far the ridges fall away to both sides of each pad's axis.
func (s *skin) arches(pads []pad, d direction) float64 {
	turn, sum, total := d.upright(), 0.0, math.SmallestNonzeroFloat64
	for _, p := range pads {
		for k, i := range p.cells {
			x := real((p.places[k] - p.centre) * turn)
			sum -= x * imag(s.flow[i]*turn*turn)
			total += math.Abs(x)
		}
	}
	return sum / total
}
