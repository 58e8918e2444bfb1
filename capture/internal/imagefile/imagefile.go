// Package imagefile reads the headers of plain image files, and decodes them to grey on white.
//
// PNG, JPEG, GIF and WebP pixels come from Go's own packages. BMP and TIFF are read here, because those packages lack
// variants that scanners write: run-length and 16-bit BMP, and TIFF with 4 or 12 bits, planes, grey alpha or JPEG strips.
package imagefile

import (
	"encoding/binary"
	"errors"
	"image"
	"io"
)

// Meta is what a header says.
type Meta struct {
	// Width and Height are as stored, before Orientation.
	Width, Height int
	// DPI is 0 if the file does not say.
	DPI float64
	// Orientation is EXIF's, and 0 if the file does not say.
	Orientation int
}

// Codec reads one format. An error matches io.ErrUnexpectedEOF for a file that is cut short, and errors.ErrUnsupported
// for a variant that the codec lacks.
type Codec struct {
	Probe func(data []byte) (Meta, error)
	// Decode allocates for the size that Probe gives, so check that first. It is nil if Go cannot read the format.
	Decode func(data []byte) (*image.Gray, error)
}

var (
	errTruncated   = io.ErrUnexpectedEOF
	errUnsupported = errors.ErrUnsupported
	errDamaged     = errors.New("the header contradicts itself or the data")
)

// view reads numbers at offsets that a file supplies. Whatever lies outside it reads as zero.
type view struct {
	data  []byte
	order binary.ByteOrder
}

func bigEndian(data []byte) view    { return view{data, binary.BigEndian} }
func littleEndian(data []byte) view { return view{data, binary.LittleEndian} }

func (v view) has(at, n int) bool {
	return at >= 0 && n >= 0 && at <= len(v.data) && n <= len(v.data)-at
}

// slice returns as much of the n bytes at an offset as there is.
func (v view) slice(at, n int) []byte {
	if at < 0 || n < 0 || at > len(v.data) {
		return nil
	}
	return v.data[at : at+min(n, len(v.data)-at)]
}

func (v view) text(at, n int) string { return string(v.slice(at, n)) }

func (v view) u8(at int) int {
	if !v.has(at, 1) {
		return 0
	}
	return int(v.data[at])
}

func (v view) u16(at int) int {
	if !v.has(at, 2) {
		return 0
	}
	return int(v.order.Uint16(v.data[at:]))
}

func (v view) u32(at int) int {
	if !v.has(at, 4) {
		return 0
	}
	return int(v.order.Uint32(v.data[at:]))
}
