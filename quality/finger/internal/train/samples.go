package main

import (
	"context"
	"fmt"
	"image"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"

	"ficha/capture/wsq"
	"ficha/quality/finger/internal/corpus"
	"ficha/quality/finger/internal/estimate"
	"ficha/quality/finger/internal/iso"
	"ficha/quality/finger/internal/nist"
	"ficha/quality/finger/internal/survey"
	"ficha/quality/finger/minutiae"
)

// sample is one image as both engines see it.
type sample struct {
	Sensor string
	// Original marks an unaltered print whose Score the corpus records.
	Original bool
	Ours     estimate.Description
	// Theirs holds NIST's values under columns, with minutiae counts as log(1+n).
	Theirs []float64
	Score  float64
}

// collect measures every print and its altered copies, leaving out those that NIST's program declines.
func collect(dir, program string, rng *rand.Rand) (samples []sample, err error) {
	prints, err := readPrints(dir)
	if err != nil {
		return nil, err
	}
	for round := range 1 + alteredCopies {
		for some := range slices.Chunk(prints, batch) {
			images := make([]*image.Gray, len(some))
			for i, p := range some {
				if images[i] = p.Image; round > 0 {
					images[i] = alter(p.Image, rng)
				}
			}
			rows, err := nist.Run(context.Background(), program, images...)
			if err != nil {
				return nil, err
			}
			for i, row := range rows {
				if s, usable := newSample(images[i], row); usable {
					s.Sensor = some[i].Sensor
					s.Score, s.Original = some[i].Score()
					s.Original = s.Original && round == 0
					samples = append(samples, s)
				}
			}
		}
	}
	published, err := readPublished(dir)
	return append(samples, published...), err
}

// readPublished returns NIST's conformance results. They come from other scanners and without images, so they do not teach the guessers.
func readPublished(dir string) (samples []sample, err error) {
	file, err := os.Open(filepath.Join(dir, "nfiq2", "conformance_expected_output-v2.3.0.csv"))
	if err != nil {
		return nil, err
	}
	defer file.Close()
	rows, err := nist.ReadTable(file)
	for _, row := range rows {
		if score, scored := row.Values[nist.Score]; scored {
			samples = append(samples, slices.Repeat([]sample{{Sensor: "published", Theirs: theirs(row), Score: score}}, publishedWeight)...)
		}
	}
	return samples, err
}

// newSample takes only the extractor's measures from NIST's row, since ours equal the others and are not rounded.
func newSample(img *image.Gray, row nist.Row) (s sample, usable bool) {
	if _, measured := row.Values[estimate.Guessed[0]]; !measured {
		return s, false
	}
	template := minutiae.Extract(img)
	s.Ours, s.Theirs = estimate.Describe(iso.Measure(img, estimate.Places(template)), survey.Of(img), template), theirs(row)
	copy(s.Theirs, s.Ours[:iso.Native])
	var blocks float64
	for _, n := range s.Ours[:iso.Bins] {
		blocks += n
	}
	return s, blocks >= fewestScoredBlocks
}

func theirs(row nist.Row) []float64 {
	values := make([]float64, len(columns))
	for i, name := range columns {
		// A share of no minutiae is not a number.
		if v := row.Values[name]; !math.IsNaN(v) {
			values[i] = v
		}
	}
	for i := range estimate.Counts {
		values[iso.Native+i] = math.Log1p(values[iso.Native+i])
	}
	return values
}

// readPrints adds to the measured prints the corpus's other single fingers.
func readPrints(dir string) ([]corpus.Print, error) {
	prints, err := corpus.Read(dir)
	if err != nil {
		return nil, err
	}
	for _, pattern := range []string{"nfiq2/sfinge/*.png", "wsq/nist/rate225/cmp0000*.wsq", "wsq/nist/rate225/cmp0001[0-7].wsq", "tenprint/card/pos1[12].wsq"} {
		paths, _ := filepath.Glob(filepath.Join(dir, pattern)) // The patterns are well formed.
		for _, path := range paths {
			img, err := readImage(path)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", path, err)
			}
			prints = append(prints, corpus.Print{Sensor: "others", Image: img})
		}
	}
	return prints, nil
}

func readImage(path string) (*image.Gray, error) {
	if filepath.Ext(path) == ".png" {
		return corpus.ReadPNG(path)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	img, _, err := wsq.Decode(data)
	return img, err
}
