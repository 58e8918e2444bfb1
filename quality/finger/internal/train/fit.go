package main

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"ficha/quality/finger/internal/boost"
	"ficha/quality/finger/internal/estimate"
	"ficha/quality/finger/internal/iso"
)

// A row starts with five histograms, each followed by its mean and deviation.
const histograms, histogramLength = 5, iso.Bins + 2

func fit(samples []sample, teacher *forest, rng *rand.Rand) *estimate.Model {
	return &estimate.Model{Guessers: fitGuessers(samples, rng), Scorer: fitScorer(samples, teacher, rng)}
}

func fitGuessers(samples []sample, rng *rand.Rand) (guessers [len(estimate.Guessed)]*boost.Model) {
	samples = slices.DeleteFunc(slices.Clone(samples), func(s sample) bool { return s.Ours == nil })
	rows, targets := make([][]float64, len(samples)), make([]float64, len(samples))
	for g := range guessers {
		for i, s := range samples {
			rows[i], targets[i] = s.Ours, s.Theirs[iso.Native+g]
		}
		guessers[g] = boost.Fit(rows, targets, guesserSettings, rng)
	}
	return guessers
}

func fitScorer(samples []sample, teacher *forest, rng *rand.Rand) *boost.Model {
	d := newDrawer(samples, rng)
	rows, targets := make([][]float64, drawnRows), make([]float64, drawnRows)
	for i := range rows {
		rows[i] = d.draw()
		for range labelDraws {
			targets[i] += teacher.score(withPlainCounts(withGuessErrors(rows[i], rng))) / labelDraws
		}
	}
	return boost.Fit(rows, targets, scorerSettings, rng)
}

// withGuessErrors returns what NIST's extractor might have found where the guessers gave this row.
func withGuessErrors(row []float64, rng *rand.Rand) []float64 {
	row = slices.Clone(row)
	for g, deviation := range guessErrors {
		row[iso.Native+g] = max(row[iso.Native+g]+deviation*rng.NormFloat64(), 0)
	}
	return row
}

func withPlainCounts(row []float64) []float64 {
	row = slices.Clone(row)
	for g := range estimate.Counts {
		row[iso.Native+g] = math.Round(math.Expm1(row[iso.Native+g]))
	}
	return row
}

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

// groupEnds part a row into the measures that vary together.
var groupEnds = []int{
	histogramLength, 2 * histogramLength, 3 * histogramLength, 4 * histogramLength, 5 * histogramLength,
	iso.Native - 2, iso.Native, iso.Native + estimate.Counts, len(columns) - 1, len(columns),
}

func (d *drawer) draw() []float64 {
	i := d.rng.IntN(len(d.samples))
	row, from := slices.Clone(d.samples[i].Theirs), 0
	for _, end := range groupEnds {
		if d.rng.Float64() < swapChance {
			copy(row[from:end], d.samples[d.nearest[i][d.rng.IntN(len(d.nearest[i]))]].Theirs[from:])
		}
		from = end
	}
	for c, v := range row {
		if c < histograms*histogramLength && c%histogramLength < iso.Bins {
			row[c] = max(math.Round(v+countJitter*math.Sqrt(v)*d.rng.NormFloat64()), 0)
		} else {
			row[c] = max(v+valueJitter*d.deviations[c]*d.rng.NormFloat64(), 0)
		}
	}
	return row
}
