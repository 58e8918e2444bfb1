// Package minutiae finds the ridge endings and bifurcations of a fingerprint, and compares prints by them.
package minutiae

import (
	"sync/atomic"

	"ficha/capture/fmr"
)

// Type says whether a ridge ends or forks.
type Type = fmr.Type

// The types. Extract never gives Other.
const (
	Other       = fmr.Other
	Ending      = fmr.Ending
	Bifurcation = fmr.Bifurcation
)

// Minutia is a point where a ridge ends or forks.
type Minutia struct {
	// X and Y are pixels at 500 dpi from the top left corner.
	X, Y int
	// Angle is in 256ths of a turn, anticlockwise from the x axis. It points into the ridge that ends,
	// or between the two branches of a fork (ISO/IEC 19794-2).
	Angle uint8
	Type  Type
	// Quality runs from 1 to 100.
	Quality uint8
}

// Template is what Match needs of one print. Do not change a template once it has been matched.
type Template struct {
	Width, Height int
	// Minutiae holds at most 255, the best first.
	Minutiae []Minutia

	// ridges is empty unless the template comes from an image.
	ridges   ridgeMap
	prepared atomic.Pointer[model]
}

// Matchable reports whether the template has enough minutiae for its scores to mean anything.
// A low score against one that has not says nothing about the finger.
func (t *Template) Matchable() bool { return t != nil && len(t.Minutiae) >= minMatchable }
