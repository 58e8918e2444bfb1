package finger

import (
	"bytes"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"ficha/capture"
	"ficha/internal/testenv"
	"ficha/quality"
	"ficha/quality/finger/internal/corpus"
	"ficha/quality/finger/internal/picture"
	"ficha/quality/finger/minutiae"
)

type checked struct {
	corpus.Print
	Analysis
}

var checkedOnce struct {
	sync.Mutex
	bySensor map[string][]checked
}

// checkedCorpus checks each print once for all the tests, with no resolution stated.
func checkedCorpus(t *testing.T) map[string][]checked {
	dir := testenv.Shared(t, "corpus", "finger")
	checkedOnce.Lock()
	defer checkedOnce.Unlock()
	if checkedOnce.bySensor == nil {
		prints, err := corpus.Read(dir)
		if err != nil {
			t.Fatal(err)
		}
		checkedOnce.bySensor = map[string][]checked{}
		for _, p := range prints {
			checkedOnce.bySensor[p.Sensor] = append(checkedOnce.bySensor[p.Sensor], checked{p, check(t, bare(p.Image), Options{})})
		}
	}
	return checkedOnce.bySensor
}

func TestEstimateTracksNFIQ2OnASensorLeftOutOfTraining(t *testing.T) {
	t.Parallel()
	for sensor, prints := range checkedCorpus(t) {
		var a corpus.Agreement
		for _, p := range prints {
			if score, scored := p.Score(); scored {
				a = append(a, [2]float64{p.Result.Measures[measureScore], score})
			}
		}
		t.Logf("%s: mean error %.2f, r %.3f, left out: %v", sensor, a.MeanError(), a.Correlation(), sensor == corpus.HeldOut)
		mostError, leastCorrelation := 4.0, 0.96
		if sensor == "600x640" {
			// The ten inked prints miss that target, as the manual says. This only keeps them from getting worse.
			mostError, leastCorrelation = 4.5, 0.92
		}
		if !(a.MeanError() <= mostError && a.Correlation() >= leastCorrelation) {
			t.Errorf("%s is out of bounds", sensor)
		}
	}
	if len(checkedCorpus(t)[corpus.HeldOut]) == 0 {
		t.Error("the corpus lacks the sensor that was left out")
	}
}

func TestLimitsHoldOnEverySensor(t *testing.T) {
	t.Parallel()
	for sensor, prints := range checkedCorpus(t) {
		counts := map[string]int{}
		for _, p := range prints {
			for _, f := range p.Result.Findings {
				counts[strings.TrimPrefix(f.Code, "finger.")+":"+string(f.Severity)]++
			}
			score, scored := p.Score()
			switch rejected := p.Result.Verdict != quality.Accepted; {
			case severity(p.Analysis, codeResolution) != quality.Warning, severity(p.Analysis, codeBlank) != "", severity(p.Analysis, codeInverted) != "":
				t.Errorf("%s/%s is misread: %v", sensor, p.Name, p.Result.Findings)
			case scored && (score >= 35 && rejected || score <= 8 && !rejected):
				t.Errorf("%s/%s scores %v at NIST and is %s: %v", sensor, p.Name, score, p.Result.Verdict, p.Result.Findings)
			}
		}
		t.Logf("%s, %d prints: %v", sensor, len(prints), counts)
	}
}

// TestErrorVersusDiscard logs the curve from which the pass marks were chosen.
func TestErrorVersusDiscard(t *testing.T) {
	t.Parallel()
	type pair struct {
		a, b   checked
		missed bool
	}
	var prints []checked
	var pairs []pair
	for sensor, all := range checkedCorpus(t) {
		if !strings.HasPrefix(sensor, "fvc") {
			continue
		}
		prints = append(prints, all...)
		for i, a := range all {
			for _, b := range all[:i] {
				if finger, _, _ := strings.Cut(a.Name, "_"); strings.HasPrefix(b.Name, finger+"_") {
					pairs = append(pairs, pair{a, b, !minutiae.Match(a.Template, b.Template).Same()})
				}
			}
		}
	}
	keep := func(rule string, kept func(checked) bool) (discarded, missed float64) {
		for _, p := range prints {
			if !kept(p) {
				discarded += 100 / float64(len(prints))
			}
		}
		left := slices.DeleteFunc(slices.Clone(pairs), func(p pair) bool { return !kept(p.a) || !kept(p.b) })
		n := len(left)
		missed = 100 * float64(len(slices.DeleteFunc(left, func(p pair) bool { return !p.missed }))) / float64(n)
		t.Logf("%-22s discards %4.1f%% of prints; %4.2f%% of %d genuine pairs are missed", rule, discarded, missed, n)
		return discarded, missed
	}
	for _, curve := range []struct {
		measure string
		marks   []float64
	}{{measureScore, []float64{10, 15, 20, 25, 30, 35, 40, 50}}, {measureMinutiae, []float64{12, 16, 20, 25}}, {measureArea, []float64{100, 130, 150, 170}}} {
		for _, mark := range curve.marks {
			keep(fmt.Sprint(curve.measure, " >= ", mark), func(p checked) bool { return p.Result.Measures[curve.measure] >= mark })
		}
	}
	_, before := keep("all", func(checked) bool { return true })
	discarded, after := keep("accepted", func(p checked) bool { return p.Result.Verdict == quality.Accepted })
	if discarded > 15 || after > 0.75*before {
		t.Errorf("the default limits discard %.1f%% to bring misses from %.2f%% to %.2f%%", discarded, before, after)
	}
}

func TestSamplesAreAcceptedHoweverTheyAreScanned(t *testing.T) {
	t.Parallel()
	for _, path := range append(testenv.SharedFiles(t, "samples/complete/finger-*"), testenv.SharedFiles(t, "samples/two-missing/finger-*")...) {
		r := open(t, path)
		a := deliver(t, r, Options{})
		if a.Result.Verdict != quality.Accepted || bytes.Equal(a.WSQ, r.Source.Data) != (r.Source.Format == capture.WSQ) {
			t.Errorf("%s: %d bytes, findings %v", path, len(a.WSQ), a.Result.Findings)
		}
		negative := &capture.Raster{Gray: picture.Negative(r.Gray), Source: r.Source}
		if !maps.Equal(check(t, negative, Options{}).Result.Measures, check(t, r, Options{}).Result.Measures) {
			t.Errorf("%s: its negative measures otherwise", path)
		}
		if a := check(t, bare(picture.Shrink(r.Gray, 0.5)), Options{}); severity(a, codeResolution) != quality.Error {
			t.Errorf("%s at 250 dpi: %v", path, a.Result.Findings)
		}
	}
}

func TestLargeRolledPrintsGetAScore(t *testing.T) {
	t.Parallel()
	for _, path := range testenv.SharedFiles(t, "corpus/finger/tenprint/card/pos0*.wsq") {
		a := check(t, open(t, path), Options{DPI: 500})
		if a.Result.Measures[measureScore] < 5 || severity(a, codeResolution)+severity(a, codeInverted)+severity(a, codeSmallArea) != "" {
			t.Errorf("%s: score %v, findings %v", filepath.Base(path), a.Result.Measures[measureScore], a.Result.Findings)
		}
	}
}

func TestFacesAreRejectedWithoutAGoodScore(t *testing.T) {
	t.Parallel()
	paths := testenv.SharedFiles(t, "samples/*/face.jpg")
	for _, folder := range []string{"congress", "sfhq-t2i", "debruine-cc0"} {
		paths = append(paths, testenv.SharedFiles(t, "corpus/face/"+folder+"/*.jpg")...)
	}
	for _, path := range paths {
		r := bare(open(t, path).Gray)
		for _, dpi := range []int{0, 500} {
			if a := check(t, r, Options{DPI: dpi}); a.Result.Verdict != quality.Rejected || a.Result.Measures[measureScore] >= quality.DefaultProfile().Finger.MinScore {
				t.Errorf("%s at %d dpi: score %v, findings %v", filepath.Base(path), dpi, a.Result.Measures[measureScore], a.Result.Findings)
			}
		}
	}
}
