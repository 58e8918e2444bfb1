// Package rig gives tests the real checker, on the executables that make build leaves, and drawn applicants to check.
package rig

import (
	"maps"
	"path/filepath"
	"sync"
	"testing"

	"ficha/capture"
	"ficha/enroll"
	"ficha/fixtures/synth"
	"ficha/internal/native"
	"ficha/internal/testenv"
	"ficha/quality"
)

var (
	// tools is shared by a package's tests. Its children end with the test process.
	tools     *native.Tools
	openTools sync.Once

	applicants sync.Map
)

// Checker returns a checker with the default profile, which the test may change.
func Checker(t testing.TB) *enroll.Checker {
	t.Helper()
	dir := filepath.Dir(testenv.Bin(t, "ficha-vision"))
	openTools.Do(func() { tools = native.OpenIn(dir, 2) })
	return &enroll.Checker{Profile: quality.DefaultProfile(), Decoder: tools.Decoder, Vision: tools.Vision}
}

// Files are an enrollment's, by slot.
type Files = map[capture.Slot]enroll.File

// Applicant returns the files of a drawn person who passes, with changes: a nil value removes its slot.
func Applicant(seed uint64, changes map[capture.Slot][]byte) Files {
	draw, _ := applicants.LoadOrStore(seed, sync.OnceValue(func() map[capture.Slot][]byte { return synth.Applicant(seed) }))
	all := maps.Clone(draw.(func() map[capture.Slot][]byte)())
	maps.Copy(all, changes)
	files := Files{}
	for slot, data := range all {
		if data != nil {
			files[slot] = enroll.File{Data: data}
		}
	}
	return files
}

// Sample returns the files of a folder in the corpus's samples.
func Sample(t testing.TB, name string) Files {
	t.Helper()
	files, _, err := enroll.ReadFolder(testenv.Shared(t, "samples", name), 0)
	if err != nil {
		t.Fatal(err)
	}
	return files
}

// Stops returns each finding that is not a warning, as its code, a space and its subject.
func Stops(findings []quality.Finding) []string {
	stops := []string{}
	for _, f := range findings {
		if f.Severity != quality.Warning {
			stops = append(stops, f.Code+" "+f.Subject)
		}
	}
	return stops
}
