package main

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"ficha/quality/finger/internal/iso"
)

// A row starts with five histograms, each followed by its mean and deviation.
const histograms, histogramLength = 5, iso.Bins + 2

// drawer makes rows of measures between and around the samples, to reach sensors that the corpus lacks.
type drawer struct {
	rng        *rand.Rand
	samples    []sample
	deviations []float64
	nearest    [][]int
}

func newDrawer(samples []sample, rng *rand.Rand) *drawer {
	d := &drawer{rng: rng, samples: samples}
	for c := range columns {
		var sum, squares float64
		for _, s := range samples {
			sum, squares = sum+s.Theirs[c], squares+s.Theirs[c]*s.Theirs[c]
		}
		n := float64(len(samples))
		d.deviations = append(d.deviations, math.Sqrt(squares/n-sum*sum/(n*n))+1e-9)
	}
	distances, order := make([]float64, len(samples)), rng.Perm(len(samples))
	for _, s := range samples {
		for j, other := range samples {
			distances[j] = 0
			for c, deviation := range d.deviations {
				distances[j] += math.Abs(s.Theirs[c]-other.Theirs[c]) / deviation
			}
		}
		slices.SortFunc(order, func(a, b int) int { return cmp.Compare(distances[a], distances[b]) })
		d.nearest = append(d.nearest, slices.Clone(order[:min(neighbours, len(order))]))
	}
	return d
}

// drawing says how many rows to draw, and how far from the samples.
type drawing struct {
	rows int
	// swapChance is that of taking a measure from a neighbour. Swapping parts measures that go together, so that the one that matters is learnt.
	swapChance float64
	// countJitter scales the Poisson noise on a count; valueJitter is in deviations of the measure over all samples.
	countJitter, valueJitter float64
}

func (d *drawer) draw(how drawing) [][]float64 {
	rows := make([][]float64, how.rows)
	for r := range rows {
		i := d.rng.IntN(len(d.samples))
		rows[r] = slices.Clone(d.samples[i].Theirs)
		for c, v := range rows[r] {
			if d.rng.Float64() < how.swapChance {
				v = d.samples[d.nearest[i][d.rng.IntN(len(d.nearest[i]))]].Theirs[c]
			}
			if c < histograms*histogramLength && c%histogramLength < iso.Bins {
				v = math.Round(v + how.countJitter*math.Sqrt(v+emptyBinJitter)*d.rng.NormFloat64())
			} else {
				v += how.valueJitter * d.deviations[c] * d.rng.NormFloat64()
			}
			rows[r][c] = max(v, 0)
		}
	}
	return rows
}
