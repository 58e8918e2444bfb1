// Train makes the model behind nfiq2_estimate. NIST's program labels altered copies of the corpus's prints,
// and NIST's forest labels many more rows of measures drawn near those. The same inputs and seed give the same file.
//
//	go run ./quality/finger/internal/train -corpus $FICHA_CORPUS/corpus/finger -nfiq2 /path/to/nfiq2
package main

import (
	"flag"
	"fmt"
	"log"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"ficha/quality/finger/internal/corpus"
	"ficha/quality/finger/internal/estimate"
)

func main() {
	dir := flag.String("corpus", "", "the corpus's finger folder")
	program := flag.String("nfiq2", "", "NIST's nfiq2 program, version 2.3")
	out := flag.String("out", "quality/finger/internal/estimate/model.bin", "the file to write")
	heldOut := flag.String("hold-out", corpus.HeldOut, "sensors to leave out, each in turn, separated by commas; the last model is written")
	seed := flag.Uint64("seed", 1, "the seed of all that is random")
	flag.Parse()
	if *dir == "" || *program == "" {
		log.Fatal("give -corpus and -nfiq2")
	}
	if err := run(*dir, *program, *out, strings.Split(*heldOut, ","), *seed); err != nil {
		log.Fatal(err)
	}
}

func run(dir, program, out string, heldOut []string, seed uint64) error {
	teacher, err := readForest(filepath.Join(dir, "nfiq2", "forest.bin"))
	if err != nil {
		return err
	}
	samples, err := collect(dir, program, rand.New(rand.NewPCG(seed, 0)))
	if err != nil {
		return err
	}
	var model *estimate.Model
	for _, sensor := range heldOut {
		training := slices.DeleteFunc(slices.Clone(samples), func(s sample) bool { return s.Sensor == sensor })
		model = fit(training, teacher, rand.New(rand.NewPCG(seed, 1)))
		report(model, samples, sensor)
	}
	return os.WriteFile(out, model.Bytes(), 0o644)
}

// report prints the agreement with NIST on each sensor's unaltered prints.
func report(model *estimate.Model, samples []sample, heldOut string) {
	bySensor := map[string]corpus.Agreement{}
	for _, s := range samples {
		if s.Original {
			bySensor[s.Sensor] = append(bySensor[s.Sensor], [2]float64{model.Score(s.Ours), s.Score})
		}
	}
	fmt.Printf("without %q: %d bytes\n", heldOut, len(model.Bytes()))
	for _, sensor := range slices.Sorted(maps.Keys(bySensor)) {
		a := bySensor[sensor]
		fmt.Printf("  %-14s %3d prints, mean error %.2f, r %.3f, left out: %v\n", sensor, len(a), a.MeanError(), a.Correlation(), sensor == heldOut)
	}
}
