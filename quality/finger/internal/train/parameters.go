package main

import (
	"ficha/quality/finger/internal/boost"
	"ficha/quality/finger/internal/estimate"
)

const (
	// alteredCopies are made of each print, and batch images go to NIST's program at a time.
	alteredCopies, batch = 11, 48
	// publishedWeight is how many samples each of NIST's conformance results counts for.
	publishedWeight = 3
	// NFIQ 2 declines images larger than this, and those with fewer blocks of ridges.
	widestScored, tallestScored, fewestScoredBlocks = 800, 1000, 10

	// drawnRows teach the scorer. Each is labelled with the mean of labelDraws scores.
	drawnRows, labelDraws = 300_000, 2
	// A drawn row takes each group of measures, with chance swapChance, from one of its sample's nearest neighbours.
	neighbours, swapChance = 40, 0.4
	// countJitter scales the Poisson noise on a count; valueJitter is in deviations of the measure over all samples.
	countJitter, valueJitter = 0.5, 0.08
)

var (
	guesserSettings = boost.Settings{Trees: 400, Depth: 4, MinRows: 12, Rate: 0.04, RowShare: 0.6, FeatureShare: 0.4}
	scorerSettings  = boost.Settings{Trees: 900, Depth: 8, MinRows: 20, Rate: 0.07, RowShare: 0.3, FeatureShare: 0.4}

	// guessErrors are the usual errors of the guessers on a new sensor. The scorer learns the score that is expected in spite of them.
	guessErrors = [len(estimate.Guessed)]float64{0.12, 0.15, 0.07, 0.07}
)
