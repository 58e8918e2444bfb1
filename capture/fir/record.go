// Package fir reads and writes finger image records. It reads ISO/IEC 19794-4 (2005, 2011) and INCITS 381,
// and writes ISO/IEC 19794-4:2011.
package fir

import "ficha/capture/internal/iso"

// NoQuality is the quality of an image that has none.
const NoQuality = iso.NoQuality

// Record holds images of one person's fingers.
type Record struct {
	// Standard names the edition that Decode found. Encode ignores it.
	Standard string
	Images   []Image
}

// Image is one impression of a finger or of several.
type Image struct {
	// Position is 0 for unknown, 1-10 for a finger, and 13, 14 and 15 for the right, left and thumb slaps.
	Position uint8
	// Impression is 0 for live plain, 1 live rolled, 2 inked plain, 3 inked rolled, and 29 unknown.
	Impression    uint8
	Width, Height int
	// DPI is 0 if the record does not say.
	DPI int
	// Depth is the number of bits in a pixel. Encode takes 0 for 8.
	Depth int
	// Quality is 0-100 or NoQuality.
	Quality     int
	Compression Compression
	// Data is the image as stored; File makes a plain image file of it.
	Data        []byte
	Annotations []Annotation
	Comments    []string
}

// Compression says how Data is coded, by the numbers of the 2011 edition.
type Compression uint8

// The compressions.
const (
	Raw Compression = iota
	RawPacked
	WSQ
	JPEG
	JPEG2000
	JPEG2000Lossless
	PNG
)

var compressionNames = [...]string{"raw", "raw, bit-packed", "WSQ", "JPEG", "JPEG 2000", "JPEG 2000, lossless", "PNG"}

func (c Compression) String() string {
	if c > PNG {
		return "unknown"
	}
	return compressionNames[c]
}

// Annotation says why a finger is not in the image.
type Annotation struct {
	Position uint8
	// Code is Amputated or Unusable.
	Code uint8
}

// The codes of annotations.
const (
	Amputated = 1
	Unusable  = 2
)

const (
	magic       = "FIR\x00"
	version2005 = "010\x00"
	version2011 = "020\x00"
	header2011  = 16

	perInch       = 1
	perCentimetre = 2

	extensionHeader     = 4
	annotationExtension = 2
	firstComment        = 3
	lastComment         = 255
)
