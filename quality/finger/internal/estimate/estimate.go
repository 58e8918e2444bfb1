// Package estimate predicts the score that NFIQ 2.3 would give a print. It is a model of our own, and not NFIQ 2.
//
// NFIQ 2 scores 69 measures. We compute 65 of them exactly; the other four come from NIST's minutiae extractor, which is not ours.
// So four small models first guess those from what we have, and a larger one scores the 69.
package estimate

import (
	"bytes"
	_ "embed"
	"errors"
	"fmt"
	"slices"
	"sync"

	"ficha/quality/finger/internal/boost"
	"ficha/quality/finger/internal/iso"
)

// Guessed are NIST's names for the measures that depend on its extractor. The scorer takes them after iso.NativeNames.
var Guessed = [...]string{
	"FingerJetFX_MinutiaeCount", "FingerJetFX_MinCount_COMMinRect200x200", "FJFXPos_Mu_MinutiaeQuality_2", "FJFXPos_OCL_MinutiaeQuality_80",
}

// Counts is how many of Guessed are counts; the rest are shares. The models take counts as log(1+n).
const Counts = 2

// Model is what the trainer makes.
type Model struct {
	Guessers [len(Guessed)]*boost.Model
	Scorer   *boost.Model
}

// Score is from 0 to 100.
func (m *Model) Score(d Description) float64 {
	row := slices.Grow(slices.Clone(d[:iso.Native]), len(Guessed))
	for _, guesser := range m.Guessers {
		row = append(row, guesser.Predict(d))
	}
	return min(max(m.Scorer.Predict(row), 0), 100)
}

const magic = "ficha finger score 1\n"

// Bytes returns the content of model.bin.
func (m *Model) Bytes() []byte {
	data := []byte(magic)
	for _, guesser := range m.Guessers {
		data = guesser.Append(data)
	}
	return m.Scorer.Append(data)
}

func parse(data []byte) (m *Model, err error) {
	data, known := bytes.CutPrefix(data, []byte(magic))
	if !known {
		return nil, errors.New("unknown format")
	}
	m = new(Model)
	for i := range m.Guessers {
		if m.Guessers[i], data, err = boost.Read(data); err != nil {
			return nil, err
		}
	}
	m.Scorer, _, err = boost.Read(data)
	return m, err
}

//go:embed model.bin
var modelBytes []byte

var shipped = sync.OnceValue(func() *Model {
	m, err := parse(modelBytes)
	if err != nil {
		panic(fmt.Sprintf("estimate: the built-in model is damaged: %v", err))
	}
	return m
})

// Score uses the built-in model.
func Score(d Description) float64 { return shipped().Score(d) }
