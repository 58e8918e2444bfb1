package slap

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"
)

// finger is a column of pads, the fingertip first.
type finger struct {
	pads []pad
	// tip is the fingertip's box in the upright hand.
	tip  box
	lean direction
}

type box struct{ left, right, top, bottom float64 }

func (b box) width() float64  { return b.right - b.left }
func (b box) middle() float64 { return (b.left + b.right) / 2 }

// boxOf returns the box around the places that lie no lower than limit, once they are turned upright.
func boxOf(places []complex128, d direction, limit float64) box {
	b, turn := box{math.Inf(1), math.Inf(-1), math.Inf(1), math.Inf(-1)}, d.upright()
	for _, place := range places {
		if x, y := real(place*turn), imag(place*turn); y <= limit {
			b = box{min(b.left, x-0.5), max(b.right, x+0.5), min(b.top, y-0.5), max(b.bottom, y+0.5)}
		}
	}
	return b
}

// box frames the pad's body once it is turned upright.
func (p pad) box(d direction) box {
	all, core, rim := boxOf(p.places, d, math.Inf(1)), boxOf(p.core, d, math.Inf(1)), coreShare*p.radius
	return box{max(all.left, core.left-rim), min(all.right, core.right+rim), all.top, all.bottom}
}

// lineUp groups pads into fingers, from left to right. A pad below a fingertip is a joint of that finger,
// and a small one that is below none is a stray mark or the edge of another print.
func lineUp(pads []pad, up direction) (fingers []finger) {
	if len(pads) == 0 {
		return nil
	}
	smallest := radiusShare * pads[0].radius
	pads = slices.Clone(pads)
	slices.SortStableFunc(pads, func(a, b pad) int { return cmp.Compare(imag(a.centre*up.upright()), imag(b.centre*up.upright())) })
	for _, p := range pads {
		b := p.box(up)
		if above := fingerAbove(fingers, b); above != nil {
			above.pads = append(above.pads, p)
		} else if p.radius >= smallest {
			fingers = append(fingers, finger{[]pad{p}, b, p.lean(up)})
		}
	}
	slices.SortFunc(fingers, func(a, b finger) int { return cmp.Compare(a.tip.middle(), b.tip.middle()) })
	return fingers
}

func fingerAbove(fingers []finger, b box) (above *finger) {
	most := columnOverlap
	for i, f := range fingers {
		if overlap := (min(f.tip.right, b.right) - max(f.tip.left, b.left)) / min(f.tip.width(), b.width()); overlap > most {
			above, most = &fingers[i], overlap
		}
	}
	return above
}

// lean returns the direction of a pad's long axis, since fingers fan out, or the hand's if it has no clear one.
func (p pad) lean(hand direction) direction {
	var squares complex128
	var spread float64
	for _, place := range p.places {
		offset := (place - p.centre) * hand.upright()
		squares -= offset * offset
		spread += real(offset * cmplx.Conj(offset))
	}
	excess, splay := cmplx.Abs(squares), cmplx.Phase(squares)/2
	if spread+excess < minElongation*minElongation*(spread-excess) || math.Abs(splay) > maxSplay {
		return hand
	}
	return hand + direction(splay)
}
