package minutiae

import (
	"encoding/csv"
	"math"
	"math/cmplx"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"ficha/capture"
	"ficha/capture/fmr"
	"ficha/fixtures/synth"
	"ficha/internal/testenv"
)

// safeImpostor is the highest score that different fingers may reach in a test, which leaves a margin for unseen people.
const safeImpostor = sameScore * 0.75

// scoreAll compares every pair of FVC prints, whose names are finger_impression. It returns sorted scores.
func scoreAll(templates []*Template, paths []string) (genuine, impostor []Score) {
	finger := func(i int) string { return strings.Split(filepath.Base(paths[i]), "_")[0] }
	for i, a := range templates {
		for j, b := range templates[:i] {
			if finger(i) == finger(j) {
				genuine = append(genuine, Match(a, b))
			} else {
				impostor = append(impostor, Match(a, b))
			}
		}
	}
	slices.Sort(genuine)
	slices.Sort(impostor)
	return genuine, impostor
}

func percentBelow(sorted []Score, threshold Score) float64 {
	n, _ := slices.BinarySearch(sorted, threshold)
	return 100 * float64(n) / float64(len(sorted))
}

// equalErrorRate is the least, over all thresholds, of the larger of the two error rates.
func equalErrorRate(genuine, impostor []Score) float64 {
	rate := 100.0
	for _, threshold := range slices.Concat(genuine, impostor) {
		rate = min(rate, max(percentBelow(genuine, threshold), 100-percentBelow(impostor, threshold)))
	}
	return rate
}

func TestErrorRatesOnFVC(t *testing.T) {
	t.Parallel()
	rows, err := csv.NewReader(strings.NewReader(string(testenv.Read(t, testenv.Shared(t, "corpus/finger/fvc/summary.csv"))))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	sets := rows[1:]
	var ours, missed, mindtct, fingerJet float64
	for _, set := range sets {
		genuine, impostor := scoreAll(templatesOf(t, "corpus/finger/fvc/"+set[0]+"/*.png"))
		rate, notSame, highest := equalErrorRate(genuine, impostor), percentBelow(genuine, sameScore), slices.Max(impostor)
		t.Logf("%s: equal error rate %.2f%%, second impressions missed %.1f%%, highest impostor %.1f", set[0], rate, notSame, highest)
		if highest > safeImpostor {
			t.Errorf("%s: different fingers score %.1f", set[0], highest)
		}
		first, _ := strconv.ParseFloat(set[1], 64)
		second, _ := strconv.ParseFloat(set[2], 64)
		n := float64(len(sets))
		ours, missed, mindtct, fingerJet = ours+rate/n, missed+notSame/n, mindtct+first/n, fingerJet+second/n
	}
	t.Logf("means: equal error rate %.2f%% against %.2f%% and %.2f%%, missed %.1f%%", ours, mindtct, fingerJet, missed)
	if ours > min(mindtct, fingerJet)/5 || missed > 5 {
		t.Error("want under a fifth of the better peer's equal error rate, and at most 5% missed")
	}
}

func TestAnotherExtractorsRecordsMatch(t *testing.T) {
	t.Parallel()
	paths := testenv.SharedFiles(t, "corpus/finger/minutiae/secugen_fvc2002_db1_b/*.iso")
	var templates []*Template
	for _, path := range paths {
		record, err := fmr.Decode(testenv.Read(t, path))
		if err != nil {
			t.Fatal(err)
		}
		templates = append(templates, FromView(record.Views[0]))
	}
	genuine, impostor := scoreAll(templates, paths)
	rate, highest := equalErrorRate(genuine, impostor), slices.Max(impostor)
	t.Logf("equal error rate %.2f%%, second impressions missed %.1f%%, highest impostor %.1f", rate, percentBelow(genuine, sameScore), highest)
	if rate > 3 || highest > safeImpostor {
		t.Error("want an equal error rate under 3%, and no impostor near Same")
	}
}

func TestOnlyTheSameFingerOfAPersonIsSame(t *testing.T) {
	t.Parallel()
	for pattern, want := range map[string][]string{
		"corpus/finger/tenprint/card/pos0*.wsq":       nil,
		"corpus/finger/tenprint/card/pos?[0126].wsq":  {"pos01.wsq pos11.wsq", "pos06.wsq pos12.wsq"},
		"corpus/finger/tenprint/600x640/*.png":        nil,
		"corpus/finger/wsq/nist/rate075/cmp000??.wsq": nil,
		"samples/complete/finger-*":                   nil,
		"samples/two-missing/finger-*":                nil,
		"samples/faulty/finger-*":                     {"finger-2.wsq finger-7.wsq"},
	} {
		templates, paths := templatesOf(t, pattern)
		for i, a := range templates {
			for j, b := range templates[:i] {
				pair, score := filepath.Base(paths[j])+" "+filepath.Base(paths[i]), Match(a, b)
				if same := slices.Contains(want, pair); same && !score.Same() || !same && score > safeImpostor {
					t.Errorf("%s: %s scores %.1f", pattern, pair, score)
				}
			}
		}
	}
}

func syntheticFinger(t testing.TB, position capture.Position, impression int) *Template {
	return Extract(decode(t, synth.Finger(1, synth.FingerOptions{Position: position, Impression: impression})))
}

func TestMatchToleratesRotationAndDistortion(t *testing.T) {
	t.Parallel()
	first, other := syntheticFinger(t, 2, 0), syntheticFinger(t, 3, 0)
	second := decode(t, synth.Finger(1, synth.FingerOptions{Position: 2, Impression: 1}))
	for degrees := 0.0; degrees < 360; degrees += 37 {
		// The finger is twisted by 15 degrees about its middle, squashed by a tenth, and turned.
		twisted := Extract(remap(second, 640, func(p complex128) complex128 {
			p *= cmplx.Rect(1, (degrees+15*math.Exp(-math.Pow(cmplx.Abs(p)/150, 2)))*math.Pi/180)
			return complex(real(p), imag(p)*1.1)
		}))
		if genuine, impostor := Match(first, twisted), Match(other, twisted); !genuine.Same() || impostor > safeImpostor {
			t.Errorf("at %v degrees the same finger scores %.1f and another %.1f", degrees, genuine, impostor)
		}
	}
}

func TestScoreDependsOnNeitherOrderNorOtherCalls(t *testing.T) {
	t.Parallel()
	a, b := syntheticFinger(t, 2, 0), syntheticFinger(t, 2, 1)
	var scores [8]Score
	var group sync.WaitGroup
	for i := range scores {
		first, second := a, b
		group.Go(func() { scores[i] = Match(first, second) })
		a, b = b, a
	}
	group.Wait()
	if slices.Min(scores[:]) != slices.Max(scores[:]) || !scores[0].Same() {
		t.Errorf("scores %v", scores)
	}
}

func TestRecordMatchesAtAnyResolution(t *testing.T) {
	t.Parallel()
	view := syntheticFinger(t, 2, 0).View(2)
	view.DPI, view.Width, view.Height = 1000, 2*view.Width, 2*view.Height
	for i, m := range view.Minutiae {
		view.Minutiae[i].X, view.Minutiae[i].Y = 2*m.X, 2*m.Y
	}
	data, err := fmr.Encode(fmr.Record{Views: []fmr.View{view}})
	if err != nil {
		t.Fatal(err)
	}
	record, err := fmr.Decode(data)
	if err != nil {
		t.Fatal(err)
	}
	read := FromView(record.Views[0])
	if genuine, impostor := Match(read, syntheticFinger(t, 2, 1)), Match(read, syntheticFinger(t, 3, 0)); !genuine.Same() || impostor > safeImpostor {
		t.Errorf("the same finger scores %.1f and another %.1f", genuine, impostor)
	}
}

func TestTooFewMinutiaeAreNotMatchable(t *testing.T) {
	t.Parallel()
	whole := syntheticFinger(t, 2, 0)
	for _, poor := range []*Template{nil, {}, {Minutiae: whole.Minutiae[:minMatchable-1]}} {
		if poor.Matchable() || Match(poor, whole) != 0 || Match(whole, poor) != 0 {
			t.Errorf("%+v was matched", poor)
		}
	}
}

// BenchmarkMatch compares the 45 pairs of an enrollment. Each time, the templates are prepared afresh.
func BenchmarkMatch(b *testing.B) {
	for name, pattern := range map[string]string{"flat": "samples/complete/finger-*", "rolled": "corpus/finger/tenprint/600x640/*.png"} {
		templates, paths := templatesOf(b, pattern)
		b.Run(name, func(b *testing.B) {
			spent := testenv.CPUTime(func() {
				for b.Loop() {
					for _, t := range templates {
						t.prepared.Store(nil)
					}
					scoreAll(templates, paths)
				}
			})
			b.ReportMetric(1000*spent.Seconds()/float64(b.N*len(paths)*(len(paths)-1)/2), "cpu-ms/pair")
		})
	}
}
