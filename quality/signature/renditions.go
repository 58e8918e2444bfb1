package signature

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"image"
	"image/png"
	"math"
	"slices"
	"sync"
)

// MI-CIN row 79. It does not say how long a KB is, so these limits hold for both 1,000 and 1,024 bytes.
const (
	minPrintBytes = 300 * 1024
	maxPrintBytes = 1024 * 1000

	digitalWidth, digitalHeight = 285, 70
)

const (
	// The smallest field, 2 by 0.6 inches, reaches minPrintBytes in uncompressed RGB.
	fieldWidth, fieldHeight = 600, 180
	// maxFieldPixels stays under maxPrintBytes in uncompressed grey, with room for PNG's own bytes.
	maxFieldPixels = 1_000_000
	printMargin    = 12
	digitalMargin  = 2
)

// printRendition centres the ink on a white field. A signature compresses to far below the minimum size,
// so the pixels are stored uncompressed, in grey or else in RGB.
func printRendition(opacity *image.Gray) ([]byte, error) {
	const step = 0.98
	scale := 1.0
	for w, h := fieldFor(opacity, scale); w*h > maxFieldPixels; w, h = fieldFor(opacity, scale) {
		scale *= step
	}
	opacity = shrink(opacity, scale)
	w, h := fieldFor(opacity, 1)
	grey := centred(opacity, w, h)
	for i, v := range grey.Pix {
		grey.Pix[i] = 255 - v
	}
	var field image.Image = grey
	if w*h < minPrintBytes {
		field = &image.RGBA{Pix: expand(grey.Pix, 0x00010101, 0xFF000000), Stride: 4 * w, Rect: grey.Rect}
	}
	data, err := encode(field, png.NoCompression, min(3*w*h, maxPrintBytes))
	if err != nil {
		return nil, err
	}
	if data = withResolution(data); len(data) < minPrintBytes || len(data) > maxPrintBytes {
		return nil, fmt.Errorf("the %dx%d print signature came to %d bytes, outside its limits", w, h, len(data))
	}
	return data, nil
}

func fieldFor(ink *image.Gray, scale float64) (width, height int) {
	side := func(n int) int { return int(math.Ceil(float64(n)*scale)) + 2*printMargin }
	return max(side(ink.Rect.Dx()), fieldWidth), max(side(ink.Rect.Dy()), fieldHeight)
}

func digitalRendition(opacity *image.Gray) ([]byte, error) {
	w, h := float64(opacity.Rect.Dx()), float64(opacity.Rect.Dy())
	field := centred(shrink(opacity, min((digitalWidth-2*digitalMargin)/w, (digitalHeight-2*digitalMargin)/h)), digitalWidth, digitalHeight)
	// A stroke that has become thinner than a pixel would otherwise fade.
	strongest := max(int(slices.Max(field.Pix)), 1)
	for i, v := range field.Pix {
		field.Pix[i] = uint8(int(v) * 255 / strongest)
	}
	return encode(&image.NRGBA{Pix: expand(field.Pix, 0x01000000, 0), Stride: 4 * digitalWidth, Rect: field.Rect}, png.BestSpeed, 0)
}

func centred(src *image.Gray, width, height int) *image.Gray {
	dst, size := image.NewGray(image.Rect(0, 0, width, height)), src.Rect.Size()
	for y := range size.Y {
		copy(dst.Pix[dst.PixOffset((width-size.X)/2, (height-size.Y)/2+y):], src.Pix[y*src.Stride:][:size.X])
	}
	return dst
}

// expand makes four channels of one. Its masks have red in the lowest byte: 1 copies the value, and fixed is added.
func expand(values []uint8, copies, fixed uint32) []uint8 {
	pix := make([]uint8, 4*len(values))
	for i, v := range values {
		binary.LittleEndian.PutUint32(pix[4*i:], uint32(v)*copies|fixed)
	}
	return pix
}

// encoderPool keeps compressors, which cost more to make than to use on so small a picture.
type encoderPool struct{ pool sync.Pool }

func (p *encoderPool) Put(b *png.EncoderBuffer) { p.pool.Put(b) }

func (p *encoderPool) Get() *png.EncoderBuffer {
	b, _ := p.pool.Get().(*png.EncoderBuffer)
	return b
}

var encoderPools = map[png.CompressionLevel]*encoderPool{png.NoCompression: {}, png.BestSpeed: {}}

func encode(img image.Image, level png.CompressionLevel, expectedSize int) ([]byte, error) {
	const overhead = 8 << 10
	out := bytes.NewBuffer(make([]byte, 0, expectedSize+overhead))
	err := (&png.Encoder{CompressionLevel: level, BufferPool: encoderPools[level]}).Encode(out, img)
	return out.Bytes(), err
}

// withResolution adds the pHYs chunk, which Go's encoder does not write.
func withResolution(file []byte) []byte {
	const afterHeader, bodySize, metreUnit, pixelsPerMetre = 33, 9, 1, printDPI * 10_000 / 254
	chunk := append(binary.BigEndian.AppendUint32(nil, bodySize), "pHYs"...)
	chunk = append(binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint32(chunk, pixelsPerMetre), pixelsPerMetre), metreUnit)
	return slices.Insert(file, afterHeader, binary.BigEndian.AppendUint32(chunk, crc32.ChecksumIEEE(chunk[4:]))...)
}
