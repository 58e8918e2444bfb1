package main

import (
	"math"
	"testing"

	"ficha/internal/testenv"
	"ficha/quality/finger/internal/corpus"
)

func TestTeacherGivesNISTsScores(t *testing.T) {
	t.Parallel()
	teacher, err := readForest(testenv.Shared(t, "corpus/finger/nfiq2/forest.bin"))
	if err != nil {
		t.Fatal(err)
	}
	samples, err := readPublished(testenv.Shared(t, "corpus/finger"))
	if err != nil || len(samples) == 0 {
		t.Fatal(len(samples), err)
	}
	var scores corpus.Agreement
	for _, s := range samples {
		scores = append(scores, [2]float64{teacher.score(withPlainCounts(s.Theirs)), s.Score})
	}
	// The published values are rounded, which moves two scores by a point.
	if e := scores.MeanError(); e > 0.02 || math.IsNaN(e) {
		t.Errorf("mean error %v", e)
	}
}
