// Package estimate predicts the score that NFIQ 2.3 would give a print. It is a model of our own, and not NFIQ 2.
//
// NFIQ 2 scores 69 measures. We compute 65 of them exactly; the other four come from NIST's minutiae extractor, which is not ours.
// So four small models first guess those from what we have, and two larger ones score the 69.
package estimate

import (
	"bytes"
	"compress/flate"
	_ "embed"
	"errors"
	"fmt"
	"io"
	"slices"
	"sync"

	"ficha/quality/finger/internal/boost"
	"ficha/quality/finger/internal/iso"
)

// Guessed are NIST's names for the measures that depend on its extractor. The larger models take them after iso.NativeNames.
var Guessed = [...]string{
	"FingerJetFX_MinutiaeCount", "FingerJetFX_MinCount_COMMinRect200x200", "FJFXPos_Mu_MinutiaeQuality_2", "FJFXPos_OCL_MinutiaeQuality_80",
}

// Counts is how many of Guessed are counts; the rest are shares. The models take counts as log(1+n).
const Counts = 2

// Model is what the trainer makes.
type Model struct {
	Guessers [len(Guessed)]*boost.Model
	// Voters give most of the score, and Corrector what they miss together.
	Voters, Corrector *boost.Model
}

// Score is from 0 to 100.
func (m *Model) Score(d Description) float64 {
	row := slices.Grow(slices.Clone(d[:iso.Native]), len(Guessed))
	for _, guesser := range m.Guessers {
		row = append(row, guesser.Predict(d))
	}
	return min(max(m.Voters.Predict(row)+m.Corrector.Predict(row), 0), 100)
}

const magic = "ficha finger score 1\n"

func (m *Model) parts() (parts []**boost.Model) {
	for i := range m.Guessers {
		parts = append(parts, &m.Guessers[i])
	}
	return append(parts, &m.Voters, &m.Corrector)
}

// Bytes returns the content of model.bin: a line that names the format, then the parts, deflated.
func (m *Model) Bytes() []byte {
	var data []byte
	for _, part := range m.parts() {
		data = (*part).Append(data)
	}
	// The level is valid and a buffer takes any write, so nothing here fails.
	file := bytes.NewBufferString(magic)
	w, _ := flate.NewWriter(file, flate.BestCompression)
	_, _ = w.Write(data)
	_ = w.Close()
	return file.Bytes()
}

func parse(file []byte) (*Model, error) {
	deflated, known := bytes.CutPrefix(file, []byte(magic))
	if !known {
		return nil, errors.New("unknown format")
	}
	m := new(Model)
	data, err := io.ReadAll(flate.NewReader(bytes.NewReader(deflated)))
	for _, part := range m.parts() {
		if err == nil {
			*part, data, err = boost.Read(data)
		}
	}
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
