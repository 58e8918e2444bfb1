package signature

import (
	"encoding/binary"
	"hash/adler32"
	"hash/crc32"
	"image"
	"slices"
)

// colourType is PNG's.
type colourType byte

const (
	greyPixels colourType = 0
	rgbPixels  colourType = 2
)

// storedPNG writes opacity as black on white at printDPI, uncompressed, with one deflate block for each row.
// image/png would copy the pixels several times over, which is most of what a signature costs.
func storedPNG(opacity *image.Gray, colour colourType) []byte {
	const (
		depth, metreUnit, pixelsPerMetre = 8, 1, printDPI * 10_000 / 254
		zlibHeader                       = "\x78\x01"
		blockHeader, otherBytes          = 5, 100
	)
	w, h, channels := opacity.Rect.Dx(), opacity.Rect.Dy(), int(colour)+1
	rowSize, pair := 1+w*channels, func(a, b int) []byte {
		return binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint32(nil, uint32(a)), uint32(b))
	}
	file := append(make([]byte, 0, h*(blockHeader+rowSize)+otherBytes), "\x89PNG\r\n\x1A\n"...)
	file = appendChunk(file, "IHDR", append(pair(w, h), depth, byte(colour), 0, 0, 0))
	file = appendChunk(file, "pHYs", append(pair(pixelsPerMetre, pixelsPerMetre), metreUnit))

	start, sum := len(file), adler32.New()
	file = append(file, "sizeIDAT"+zlibHeader...)
	white := slices.Repeat([]byte{255}, rowSize-1)
	for y := range h {
		isLast := byte((y + 1) / h)
		file = binary.LittleEndian.AppendUint16(binary.LittleEndian.AppendUint16(append(file, isLast), uint16(rowSize)), ^uint16(rowSize))
		file = append(append(file, 0), white...)
		row := file[len(file)-rowSize:]
		for x, v := range opacity.Pix[y*opacity.Stride:][:w] {
			for c := 0; v > 0 && c < channels; c++ {
				row[1+x*channels+c] = 255 - v
			}
		}
		sum.Write(row)
	}
	return appendChunk(closeChunk(sum.Sum(file), start), "IEND", nil)
}

func appendChunk(file []byte, name string, body []byte) []byte {
	return closeChunk(append(append(file, "size"+name...), body...), len(file))
}

// closeChunk fills in the size of the chunk that begins at start, and adds its checksum.
func closeChunk(file []byte, start int) []byte {
	binary.BigEndian.PutUint32(file[start:], uint32(len(file)-start-8))
	return binary.BigEndian.AppendUint32(file, crc32.ChecksumIEEE(file[start+4:]))
}
