package iso

import "math"

// Bins is the number of bins in a Histogram.
const Bins = 10

type edges [Bins - 1]float64

// Histogram sums up a local measure over a print.
type Histogram struct {
	Counts          [Bins]int
	edges           *edges
	n, sum, squares float64
}

func (h *Histogram) add(v float64) {
	bin := 0
	for _, edge := range h.edges {
		if v >= edge {
			bin++
		}
	}
	h.Counts[bin]++
	h.n++
	h.sum += v
	h.squares += v * v
}

// Mean is 0 for an empty histogram.
func (h *Histogram) Mean() float64 { return h.sum / max(h.n, 1) }

// Deviation is that of the population.
func (h *Histogram) Deviation() float64 { return deviation(h.sum, h.squares, max(h.n, 1)) }

func deviation(sum, squares, n float64) float64 {
	return math.Sqrt(max(squares/n-(sum/n)*(sum/n), 0))
}
