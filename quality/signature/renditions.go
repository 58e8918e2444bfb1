package signature

import (
	"bytes"
	"fmt"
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
	colour := greyPixels
	if w*h < minPrintBytes {
		colour = rgbPixels
	}
	data := storedPNG(centred(opacity, w, h), colour)
	if len(data) < minPrintBytes || len(data) > maxPrintBytes {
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
	black := image.NewNRGBA(field.Rect)
	for i, v := range field.Pix {
		black.Pix[4*i+3] = uint8(int(v) * 255 / strongest)
	}
	var file bytes.Buffer
	err := digitalEncoder.Encode(&file, black)
	return file.Bytes(), err
}

var digitalEncoder = png.Encoder{CompressionLevel: png.BestSpeed, BufferPool: new(encoderPool)}

// encoderPool keeps compressors, which cost more to make than to use on so small a picture.
type encoderPool struct{ pool sync.Pool }

func (p *encoderPool) Put(b *png.EncoderBuffer) { p.pool.Put(b) }

func (p *encoderPool) Get() *png.EncoderBuffer {
	b, _ := p.pool.Get().(*png.EncoderBuffer)
	return b
}

func centred(src *image.Gray, width, height int) *image.Gray {
	dst, size := image.NewGray(image.Rect(0, 0, width, height)), src.Rect.Size()
	for y := range size.Y {
		copy(dst.Pix[dst.PixOffset((width-size.X)/2, (height-size.Y)/2+y):], src.Pix[y*src.Stride:][:size.X])
	}
	return dst
}
