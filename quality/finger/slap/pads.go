package slap

import (
	"cmp"
	"math"
	"slices"
)

// pad is one patch of skin: a fingertip or a lower joint.
type pad struct {
	cells  []int
	places []complex128
	// core lists the places deep inside, which no sliver of a neighbour reaches.
	core   []complex128
	centre complex128
	// radius is that of the largest circle inside it.
	radius float64
}

// findPads parts the skin at its necks. It floods from the deepest cells outwards (a watershed),
// and joins two floods where they meet unless the skin is narrow there.
func (s *skin) findPads() []pad {
	depth := s.depths()
	var order []int
	for i, present := range s.present {
		if present {
			order = append(order, i)
		}
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(cmp.Compare(depth[b], depth[a]), a-b) })
	peaks := make(forest, len(depth))
	for _, i := range order {
		peaks[i] = i
		uphill := i
		for _, next := range s.beside(i) {
			if peaks[next] != 0 && (uphill == i || depth[next] > depth[uphill]) {
				uphill = next
			}
		}
		peaks[i] = peaks.root(uphill)
		for _, next := range s.beside(i) {
			if peaks[next] == 0 {
				continue
			}
			high, low := peaks.root(i), peaks.root(next)
			if depth[low] > depth[high] {
				high, low = low, high
			}
			if depth[i] >= min(neckShare*depth[low], depth[low]-1) {
				peaks[low] = high
			}
		}
	}
	return s.gather(order, peaks, depth)
}

// forest holds each cell's parent, or 0 for a cell that has none yet.
type forest []int

func (f forest) root(i int) int {
	for f[i] != i {
		f[i] = f[f[i]]
		i = f[i]
	}
	return i
}

// gather returns the pads that are wide enough, the widest first.
func (s *skin) gather(order []int, peaks forest, depth []float64) (pads []pad) {
	index := map[int]int{}
	for _, i := range order {
		peak := peaks.root(i)
		if depth[peak] < minRadius {
			continue
		}
		if _, known := index[peak]; !known {
			index[peak] = len(pads)
			pads = append(pads, pad{radius: depth[peak]})
		}
		p := &pads[index[peak]]
		p.cells, p.places, p.centre = append(p.cells, i), append(p.places, s.place(i)), p.centre+s.place(i)
		if depth[i] >= coreShare*p.radius {
			p.core = append(p.core, s.place(i))
		}
	}
	for i := range pads {
		pads[i].centre /= complex(float64(len(pads[i].cells)), 0)
	}
	return pads
}

// depths returns each cell's distance from the edge of the skin, by a two-pass chamfer.
func (s *skin) depths() []float64 {
	d := make([]float64, len(s.present))
	nearest := func(i, way int) float64 {
		row := i + way*s.cols
		return min(min(d[i+way], d[row])+1, min(d[row-1], d[row+1])+math.Sqrt2)
	}
	for i, present := range s.present {
		if present {
			d[i] = nearest(i, -1)
		}
	}
	for i := len(d) - 1; i >= 0; i-- {
		if s.present[i] {
			d[i] = min(d[i], nearest(i, +1))
		}
	}
	return d
}
