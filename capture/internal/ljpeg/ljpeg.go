// Package ljpeg decodes 8-bit grey lossless JPEG (ITU-T T.81, annex H), which ANSI/NIST archives call JPEGL.
package ljpeg

import (
	"bytes"
	"image"

	"ficha/capture/internal/iso"
	"ficha/internal/lang"
)

const (
	markerFrame   = 0xFFC3
	markerHuffman = 0xFFC4
	markerScan    = 0xFFDA
	markerRestart = 0xFFDD
	longestCode   = 16
)

type header struct {
	width, height, predictor int
	// plain is true for one 8-bit component with no point transform and no restart markers.
	plain           bool
	counts, symbols []byte
	scan            []byte
}

// Is reports whether data is a lossless JPEG of the kind that Decode reads.
func Is(data []byte) bool { return readHeader(data).plain }

func readHeader(data []byte) header {
	var h header
	r := iso.NewReader(data)
	if r.Uint(2) != 0xFFD8 {
		return header{}
	}
	for !r.Short() {
		marker := r.Uint(2)
		segment := iso.NewReader(r.Bytes(r.Uint(2) - 2))
		switch marker {
		case markerFrame:
			depth := segment.Byte()
			h.height, h.width = segment.Uint(2), segment.Uint(2)
			h.plain = depth == 8 && segment.Byte() == 1
		case markerHuffman:
			segment.Skip(1) // One component needs one table, and NIST's writer numbers it wrongly.
			h.counts, h.symbols = segment.Bytes(longestCode), segment.Bytes(segment.Len())
		case markerRestart:
			if segment.Uint(2) != 0 {
				return header{}
			}
		case markerScan:
			segment.Skip(3)
			h.predictor, h.scan = segment.Uint(1), r.Bytes(r.Len())
			h.plain = h.plain && segment.Uint(2) == 0
			return h
		}
	}
	return header{}
}

// Decode refuses an image of over maxPixels.
func Decode(data []byte, maxPixels int) (*image.Gray, error) {
	h := readHeader(data)
	damaged := lang.Errorf("the lossless JPEG is damaged or too large", "o JPEG sem perdas está danificado ou é grande demais")
	if n := h.width * h.height; !h.plain || n == 0 || n > min(maxPixels, 8*len(h.scan)) || h.predictor < 1 || h.predictor > 7 {
		return nil, damaged
	}
	img := image.NewGray(image.Rect(0, 0, h.width, h.height))
	in := bitReader{data: bytes.ReplaceAll(bytes.TrimSuffix(h.scan, []byte{0xFF, 0xD9}), []byte{0xFF, 0}, []byte{0xFF})}
	for i := range img.Pix {
		difference, ok := in.difference(h.counts, h.symbols)
		if !ok {
			return nil, damaged
		}
		img.Pix[i] = uint8(predict(img.Pix, i, h.width, h.predictor) + difference)
	}
	return img, nil
}

// predict follows table H.1.
func predict(pix []byte, i, width, predictor int) int {
	switch {
	case i == 0:
		return 128
	case i < width:
		return int(pix[i-1])
	case i%width == 0:
		return int(pix[i-width])
	}
	left, above, corner := int(pix[i-1]), int(pix[i-width]), int(pix[i-width-1])
	return [...]int{1: left, above, corner, left + above - corner, left + (above-corner)>>1, above + (left-corner)>>1, (left + above) / 2}[predictor]
}

type bitReader struct {
	data []byte
	next int
}

func (b *bitReader) bit() (bit int) {
	if b.next < 8*len(b.data) {
		bit = int(b.data[b.next>>3] >> (7 - b.next&7) & 1)
	}
	b.next++
	return bit
}

// difference reads a Huffman code, which gives a number of bits, and then a signed number of so many.
func (b *bitReader) difference(counts, symbols []byte) (n int, ok bool) {
	offset := 0 // from the first code of the length reached
	for _, count := range counts {
		if offset = offset<<1 | b.bit(); offset >= int(count) {
			offset, symbols = offset-int(count), symbols[min(int(count), len(symbols)):]
			continue
		}
		if offset >= len(symbols) || symbols[offset] >= longestCode {
			break
		}
		size := symbols[offset]
		for range size {
			n = n<<1 | b.bit()
		}
		if 2*n < 1<<size {
			n -= 1<<size - 1
		}
		return n, b.next <= 8*len(b.data)
	}
	return 0, false
}
