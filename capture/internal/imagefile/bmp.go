package imagefile

import (
	"bytes"
	"image"
	"math/bits"
	"slices"
)

// BMP reads Windows and OS/2 bitmaps of 1 to 32 bits, run-length coded or not.
var BMP = Codec{probeBMP, decodeBMP}

const (
	bmpFileHeader = 14
	bmpCoreHeader = 12
	bmpMasksAt    = 54
	// bmpAlphaHeader is the shortest header with an alpha mask.
	bmpAlphaHeader = 56

	bmpPlain       = 0
	bmpRuns8       = 1
	bmpRuns4       = 2
	bmpFields      = 3
	bmpAlphaFields = 6
)

// IsBMP asks for more than the letters BM, with which any text may start.
func IsBMP(data []byte) bool {
	v := littleEndian(data)
	return v.text(0, 2) == "BM" && slices.Contains([]int{bmpCoreHeader, 40, 52, bmpAlphaHeader, 64, 108, 124}, v.u32(bmpFileHeader))
}

type bmpFile struct {
	view
	Meta
	header, depth, compression int
	topDown                    bool
}

func probeBMP(data []byte) (Meta, error) {
	b, err := openBMP(data)
	return b.Meta, err
}

func openBMP(data []byte) (bmpFile, error) {
	b := bmpFile{view: littleEndian(data)}
	if b.header = b.u32(bmpFileHeader); !b.has(bmpFileHeader, b.header) {
		return b, errTruncated
	}
	if b.header == bmpCoreHeader {
		b.Width, b.Height, b.depth = b.u16(18), b.u16(20), b.u16(24)
		return b, nil
	}
	height := int(int32(b.u32(22)))
	b.Width, b.Height, b.topDown = int(int32(b.u32(18))), max(height, -height), height < 0
	b.depth, b.compression = b.u16(28), b.u32(30)
	b.DPI = perMetre(float64(b.u32(38)), float64(b.u32(42)))
	return b, nil
}

func decodeBMP(data []byte) (*image.Gray, error) {
	b, err := openBMP(data)
	if err != nil {
		return nil, err
	}
	pixels, stride := b.slice(b.u32(10), len(data)), (b.Width*b.depth+31)/32*4
	var convert func(dst, src []byte)
	switch {
	case b.compression == bmpRuns8 && b.depth == 8, b.compression == bmpRuns4 && b.depth == 4:
		return b.readRuns(pixels)
	case b.compression == bmpPlain && slices.Contains([]int{1, 2, 4, 8}, b.depth):
		convert = b.indexedRows()
	case slices.Contains([]int{bmpPlain, bmpFields, bmpAlphaFields}, b.compression) && slices.Contains([]int{16, 24, 32}, b.depth):
		convert = b.maskedRows(pixels)
	default:
		return nil, errUnsupported
	}
	// Some writers leave the last row unpadded.
	if len(pixels) < stride*(b.Height-1)+(b.Width*b.depth+7)/8 {
		return nil, errTruncated
	}
	return byRows(b.Width, b.Height, func(dst []uint8, y int) { convert(dst, pixels[b.stored(y)*stride:]) }), nil
}

// stored maps between the rows of the picture and those of the file.
func (b bmpFile) stored(y int) int {
	if b.topDown {
		return y
	}
	return b.Height - 1 - y
}

// palette falls back on a ramp of greys, since some sensors write no palette at all.
func (b bmpFile) palette() (greys [256]uint8) {
	size, start := 4, bmpFileHeader+b.header
	if b.header == bmpCoreHeader {
		size = 3
	}
	for i := range 1 << b.depth {
		greys[i] = uint8(i * 255 / (1<<b.depth - 1))
		if at := start + i*size; at+size <= b.u32(10) {
			greys[i] = uint8(luma(uint32(b.u8(at+2)), uint32(b.u8(at+1)), uint32(b.u8(at))))
		}
	}
	return greys
}

func (b bmpFile) indexedRows() func(dst, src []byte) {
	greys, indices := b.palette(), make([]uint16, b.Width)
	return func(dst, src []byte) {
		unpack(indices, src, b.depth)
		for x, i := range indices {
			dst[x] = greys[uint8(i)]
		}
	}
}

// bitMask picks one channel out of a pixel.
type bitMask uint32

func (m bitMask) of(pixel uint32) uint32 {
	shift := bits.TrailingZeros32(uint32(m))
	value, full := uint64(pixel&uint32(m))>>shift, uint64(m)>>shift
	if full == 255 || full == 0 {
		return uint32(value)
	}
	return uint32((value*255 + full/2) / full)
}

func (b bmpFile) masks() (red, green, blue, opacity bitMask) {
	at := func(i int) bitMask { return bitMask(b.u32(bmpMasksAt + 4*i)) }
	if b.depth != 24 && (b.header >= bmpAlphaHeader || b.compression == bmpAlphaFields) {
		opacity = at(3)
	}
	switch {
	case b.compression != bmpPlain:
		return at(0), at(1), at(2), opacity
	case b.depth == 16:
		return 0x7C00, 0x03E0, 0x001F, opacity & 0x8000
	}
	return 0xFF0000, 0xFF00, 0xFF, opacity & 0xFF000000
}

func (b bmpFile) maskedRows(pixels []byte) func(dst, src []byte) {
	red, green, blue, opacity := b.masks()
	size := b.depth / 8
	read := func(src []byte) (pixel uint32) {
		for i, part := range src[:size] {
			pixel |= uint32(part) << (8 * i)
		}
		return pixel
	}
	// Writers that declare an alpha channel and leave it all zero mean an opaque image.
	used := false
	for at := 0; opacity != 0 && !used && at+size <= len(pixels); at += size {
		used = read(pixels[at:])&uint32(opacity) != 0
	}
	return func(dst, src []byte) {
		for x := range dst {
			pixel := read(src[x*size:])
			dst[x] = uint8(luma(red.of(pixel), green.of(pixel), blue.of(pixel)))
			if used {
				dst[x] = onWhite(dst[x], uint8(opacity.of(pixel)))
			}
		}
	}
}

// readRuns leaves white the pixels that the runs skip.
func (b bmpFile) readRuns(src []byte) (*image.Gray, error) {
	const endOfLine, endOfImage, move = 0, 1, 2
	img := &image.Gray{Pix: bytes.Repeat([]byte{255}, b.Width*b.Height), Stride: b.Width, Rect: image.Rect(0, 0, b.Width, b.Height)}
	greys, perByte, x, y := b.palette(), 8/b.depth, 0, 0
	// put writes n pixels from packed indices, which repeat if there are too few.
	put := func(n int, packed []byte) {
		for i := range min(n, b.Width-x) {
			index := packed[i/perByte%len(packed)] << (i % perByte * b.depth) >> (8 - b.depth)
			img.Pix[b.stored(y)*b.Width+x+i] = greys[index]
		}
		x += n
	}
	for y < b.Height {
		if len(src) < 2 {
			return nil, errTruncated
		}
		count, code := int(src[0]), int(src[1])
		size := 2
		if count == 0 && code >= move {
			size += ((code+perByte-1)/perByte + 1) &^ 1
		}
		switch {
		case len(src) < size:
			return nil, errTruncated
		case count > 0:
			put(count, src[1:2])
		case code == endOfLine:
			x, y = 0, y+1
		case code == endOfImage:
			return img, nil
		case code == move:
			x, y = x+int(src[2]), y+int(src[3])
		default:
			put(code, src[2:size])
		}
		src = src[size:]
	}
	return img, nil
}
