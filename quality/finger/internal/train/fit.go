package main

import (
	"math"
	"math/rand/v2"
	"slices"

	"ficha/quality/finger/internal/boost"
	"ficha/quality/finger/internal/estimate"
	"ficha/quality/finger/internal/iso"
)

func fit(samples []sample, teacher *forest, rng *rand.Rand) *estimate.Model {
	m, d := &estimate.Model{Guessers: fitGuessers(samples, rng)}, newDrawer(samples, rng)
	m.Voters = fitVoters(d.draw(voterRows), teacher)
	m.Corrector = fitCorrector(d.draw(correctorRows), m.Voters, teacher, rng)
	return m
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

// fitVoters sees only how each of NIST's trees votes on the rows, and nothing of how it is built.
func fitVoters(rows [][]float64, teacher *forest) *boost.Model {
	trees := len(teacher.roots)
	votes := make([]bool, trees*len(rows))
	for i, row := range rows {
		plain := withPlainCounts(row)
		for tree := range trees {
			votes[tree*len(rows)+i] = teacher.vote(tree, plain)
		}
	}
	return boost.FitVotes(rows, trees, func(tree, i int) bool { return votes[tree*len(rows)+i] }, voterShape)
}

func fitCorrector(rows [][]float64, voters *boost.Model, teacher *forest, rng *rand.Rand) *boost.Model {
	misses := make([]float64, len(rows))
	for i, row := range rows {
		misses[i] = teacher.score(withPlainCounts(row)) - voters.Predict(row)
	}
	return boost.Fit(rows, misses, correctorSettings, rng)
}

func withPlainCounts(row []float64) []float64 {
	row = slices.Clone(row)
	for g := range estimate.Counts {
		row[iso.Native+g] = math.Round(math.Expm1(row[iso.Native+g]))
	}
	return row
}
