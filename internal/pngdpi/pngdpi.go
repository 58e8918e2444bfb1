// Package pngdpi writes PNG files that state their resolution, which image/png cannot.
package pngdpi

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"image"
	"image/png"
	"math"
	"slices"
)

const (
	afterHeader   = 33
	metresPerInch = 0.0254
)

// Encode states no resolution if dpi is 0.
func Encode(img image.Image, dpi float64, level png.CompressionLevel) ([]byte, error) {
	var file bytes.Buffer
	if err := (&png.Encoder{CompressionLevel: level}).Encode(&file, img); err != nil || dpi <= 0 {
		return file.Bytes(), err
	}
	perMetre := binary.BigEndian.AppendUint32(nil, uint32(math.Round(dpi/metresPerInch)))
	chunk := slices.Concat([]byte("\x00\x00\x00\x09pHYs"), perMetre, perMetre, []byte{1})
	chunk = binary.BigEndian.AppendUint32(chunk, crc32.ChecksumIEEE(chunk[4:]))
	return slices.Insert(file.Bytes(), afterHeader, chunk...), nil
}
