package main

import "ficha/quality/finger/internal/boost"

const (
	// alteredCopies are made of each print, and batch images go to NIST's program at a time.
	alteredCopies, batch = 11, 48
	// publishedWeight is how many samples each of NIST's conformance results counts for.
	publishedWeight = 4
	// NFIQ 2 declines images larger than this, and those with fewer blocks of ridges.
	widestScored, tallestScored, fewestScoredBlocks = 800, 1000, 10

	// neighbours is the number of nearest samples with which a drawn row swaps measures.
	neighbours = 200
	// emptyBinJitter lets noise reach a histogram's empty bins.
	emptyBinJitter = 0.3
)

var (
	guesserSettings = boost.Settings{Shape: boost.Shape{Depth: 4, MinRows: 15}, Trees: 400, Rate: 0.04, RowShare: 0.6, FeatureShare: 0.4}

	voterRows  = drawing{rows: 400_000, swapChance: 0.6, countJitter: 0.7, valueJitter: 0.15}
	voterShape = boost.Shape{Depth: 28, MinRows: 3, MinGain: 5.1}

	correctorRows     = drawing{rows: 150_000, swapChance: 0.25, countJitter: 0.5, valueJitter: 0.1}
	correctorSettings = boost.Settings{Shape: boost.Shape{Depth: 7, MinRows: 40}, Trees: 260, Rate: 0.08, RowShare: 0.5, FeatureShare: 0.4}
)
