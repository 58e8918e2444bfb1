package qr

import (
	"slices"

	"github.com/makiuchi-d/gozxing"
)

// levels is the brightness of each module of a code.
type levels struct {
	side int
	of   []float64
}

// sample reads every module. If the code may be bent, each follows the fixed patterns nearest to it.
func (g *grid) sample(p *picture, bent bool) levels {
	place := g.projection()
	var shifts []shift
	if bent {
		for _, t := range slices.Concat(g.finders, g.alignments) {
			shifts = append(shifts, shiftOf(p, t, place))
		}
	}
	l := levels{g.side, make([]float64, g.side*g.side)}
	for i := range l.of {
		m := complex(float64(i%g.side), float64(i/g.side))
		m += shiftAt(shifts, m)
		// Four probes average out sensor noise and a screen's moiré.
		for _, offset := range [...]point{0.15 + 0.15i, 0.15 - 0.15i, -0.15 + 0.15i, -0.15 - 0.15i} {
			l.of[i] += p.at(place(m + offset))
		}
	}
	return l
}

// shift is how far from its place on a flat grid a pattern was found.
type shift struct {
	at, by point
	trust  float64
}

func shiftOf(p *picture, t pattern, place func(point) point) shift {
	best := shift{at: t.centre}
	for y := -bendReach; y <= bendReach; y += bendStep {
		for x := -bendReach; x <= bendReach; x += bendStep {
			by := complex(x, y)
			if fit := t.correlation(p, func(m point) point { return place(m + by) }); fit > best.trust {
				best.by, best.trust = by, fit
			}
		}
	}
	return best
}

// shiftAt interpolates by inverse distance.
func shiftAt(shifts []shift, m point) point {
	const softening = 100 // squared modules; keeps the field smooth around each pattern
	var sum point
	var total float64
	for _, s := range shifts {
		d := m - s.at
		weight := s.trust / (real(d)*real(d) + imag(d)*imag(d) + softening)
		weight *= weight * weight
		sum, total = sum+scale(s.by, weight), total+weight
	}
	if total == 0 {
		return 0
	}
	return scale(sum, 1/total)
}

func (l levels) at(x, y int) float64 {
	return l.of[min(max(y, 0), l.side-1)*l.side+min(max(x, 0), l.side-1)]
}

func (l levels) sharpened(strength float64) levels {
	out := levels{l.side, make([]float64, len(l.of))}
	for i, level := range l.of {
		x, y := i%l.side, i/l.side
		out.of[i] = level - strength*(l.at(x-1, y)+l.at(x+1, y)+l.at(x, y-1)+l.at(x, y+1))/4
	}
	return out
}

// modules marks those darker than their surroundings: masking keeps any part of a code about half dark.
func (l levels) modules() *gozxing.BitMatrix {
	dark, _ := gozxing.NewSquareBitMatrix(l.side) // It fails only for a side below 1.
	for i, level := range l.of {
		x, y := i%l.side, i/l.side
		var excess float64
		for row := max(y-meanRadius, 0); row <= min(y+meanRadius, l.side-1); row++ {
			for _, other := range l.of[row*l.side:][max(x-meanRadius, 0):min(x+meanRadius+1, l.side)] {
				excess += level - other
			}
		}
		if excess < 0 {
			dark.Set(x, y)
		}
	}
	return dark
}
