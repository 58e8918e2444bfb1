package boost

import (
	"bytes"
	"math"
	"math/rand/v2"
	"testing"
)

func target(row []float64) float64 { return 10*row[0]*row[1] + 3*math.Sin(6*row[2]) }

func draw(rng *rand.Rand, n int) (rows [][]float64, targets []float64) {
	for range n {
		rows = append(rows, []float64{rng.Float64(), rng.Float64(), rng.Float64(), float64(rng.IntN(3))})
		targets = append(targets, target(rows[len(rows)-1]))
	}
	return rows, targets
}

func fitted(trees int) *Model {
	rng := rand.New(rand.NewPCG(1, 2))
	rows, targets := draw(rng, 3000)
	return Fit(rows, targets, Settings{Trees: trees, Shape: Shape{Depth: 4, MinRows: 5}, Rate: 0.15, RowShare: 0.7, FeatureShare: 0.75}, rng)
}

func TestLearnsAndSurvivesStorage(t *testing.T) {
	t.Parallel()
	model := fitted(120)
	data := model.Append(nil)
	if !bytes.Equal(data, fitted(120).Append(nil)) {
		t.Error("the same seed gave another model")
	}
	stored, rest, err := Read(append(data, "next"...))
	if err != nil || string(rest) != "next" {
		t.Fatalf("rest %q, error %v", rest, err)
	}
	rows, targets := draw(rand.New(rand.NewPCG(3, 4)), 500)
	var meanError float64
	for i, row := range rows {
		if model.Predict(row) != stored.Predict(row) {
			t.Fatalf("%v: the stored model predicts otherwise", row)
		}
		meanError += math.Abs(model.Predict(row)-targets[i]) / float64(len(rows))
	}
	if meanError > 0.25 {
		t.Errorf("mean error %.3f on new rows, whose targets span 16", meanError)
	}
}

func TestLearnsVotes(t *testing.T) {
	t.Parallel()
	rows, _ := draw(rand.New(rand.NewPCG(5, 6)), 3000)
	model := FitVotes(rows, 3, func(voter, i int) bool { return rows[i][voter] > 0.3 && rows[i][3] != 1 }, Shape{Depth: 8, MinRows: 2, MinGain: 1})
	for want, row := range [][]float64{{0.9, 0.9, 0.9, 1}, {0.1, 0.2, 0.4, 0}, {0.5, 0.2, 0.4, 2}, {0.5, 0.6, 0.4, 2}} {
		if got := model.Predict(row); math.Abs(got-float64(want)) > 0.1 {
			t.Errorf("%v: %v votes, want %d", row, got, want)
		}
	}
}

func TestRefusesEveryTruncation(t *testing.T) {
	t.Parallel()
	data := fitted(3).Append(nil)
	for n := range data {
		if _, _, err := Read(data[:n]); err == nil {
			t.Fatalf("%d of %d bytes were accepted", n, len(data))
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add((&Model{cuts: [][]float32{{1}}, roots: []int32{0}, nodes: []node{{}, {feature: leaf}, {feature: leaf, value: -3}}}).Append(nil))
	f.Fuzz(func(t *testing.T, data []byte) {
		m, rest, err := Read(data)
		if err != nil {
			return
		}
		m.Predict(make([]float64, m.Features()))
		if written := m.Append(nil); len(written) != len(data)-len(rest) {
			t.Errorf("read %d bytes and wrote %d", len(data)-len(rest), len(written))
		}
	})
}
