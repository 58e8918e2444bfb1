// Package fmr reads and writes finger minutiae records. It reads ISO/IEC 19794-2 (2005, 2011) and
// INCITS 378 (2004, 2009), and writes ISO/IEC 19794-2:2011.
package fmr

import "ficha/capture/internal/iso"

// NoQuality is the quality of a view or minutia that has none.
const NoQuality = iso.NoQuality

// Record holds the minutiae of one person's fingers.
type Record struct {
	// Standard names the edition that Decode found. Encode ignores it.
	Standard string
	Views    []View
}

// View is one impression of one finger.
type View struct {
	// Position is 0 for unknown, 1-5 for the right thumb to little finger, and 6-10 for the left.
	Position uint8
	// Impression is 0 for live plain, 1 live rolled, 2 inked plain, 3 inked rolled, and 29 unknown.
	Impression    uint8
	Width, Height int
	// DPI is stored in whole pixels per centimetre, so only multiples of 50 are sure to come back unchanged.
	DPI int
	// VerticalDPI is 0 unless it differs from DPI.
	VerticalDPI int
	// Quality is 0-100 or NoQuality.
	Quality  int
	Minutiae []Minutia
}

// Type says what happens to the ridge at a minutia.
type Type uint8

// The types.
const (
	Other Type = iota
	Ending
	Bifurcation
)

// Minutia is a point in pixels from the top left corner.
type Minutia struct {
	X, Y int
	// Angle counts 256ths of a turn, anticlockwise from the x axis, whatever unit the record used.
	Angle uint8
	Type  Type
	// Quality is 0-100 or NoQuality.
	Quality uint8
}

const (
	magic         = "FMR\x00"
	version2011   = "030\x00"
	header2011    = 15
	coordinateMax = 1<<14 - 1
	typeShift     = 14
	minutiaBytes  = 6
	// maxViews is 16 views of each of the 25 positions.
	maxViews = 400
)
