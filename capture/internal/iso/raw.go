package iso

import (
	"fmt"
	"image"

	"ficha/internal/lang"
)

const (
	maxRawDepth  = 16
	maxRawSide   = 1 << 16
	maxRawPixels = 50_000_000
)

// RawGray reads uncompressed pixels of depth bits, black being 0. Unless packed, each is right-justified in whole bytes.
func RawGray(data []byte, width, height, depth int, packed bool) (*image.Gray, error) {
	if depth < 1 || depth > maxRawDepth || min(width, height) < 1 || max(width, height) > maxRawSide || width*height > maxRawPixels {
		return nil, Unsupported("raw images of %dx%d with %d bits a pixel are not read",
			"imagens brutas de %dx%d com %d bits por pixel não são lidas", width, height, depth)
	}
	stored := depth
	if !packed {
		stored = (depth + 7) &^ 7
	}
	rowBits := width * stored
	if padded := (rowBits + 7) &^ 7; len(data) == padded/8*height {
		rowBits = padded
	}
	if need := (rowBits*height + 7) / 8; len(data) != need {
		return nil, lang.Errorf("a raw image of %dx%d needs %d bytes but has %d",
			"uma imagem bruta de %dx%d precisa de %d bytes, mas tem %d", width, height, need, len(data))
	}
	if depth == 8 {
		return &image.Gray{Pix: data, Stride: width, Rect: image.Rect(0, 0, width, height)}, nil
	}
	img, white := image.NewGray(image.Rect(0, 0, width, height)), 1<<depth-1
	for y := range height {
		for x := range width {
			img.Pix[y*width+x] = uint8((min(bitsAt(data, y*rowBits+x*stored, stored), white)*255 + white/2) / white)
		}
	}
	return img, nil
}

func bitsAt(data []byte, first, count int) int {
	end := (first + count + 7) / 8
	window := 0
	for _, b := range data[first/8 : end] {
		window = window<<8 | int(b)
	}
	return window >> (8*end - first - count) & (1<<count - 1)
}

// PGM wraps the pixels that RawGray returns in the plainest of image files.
func PGM(img *image.Gray) []byte {
	return append(fmt.Appendf(nil, "P5\n%d %d\n255\n", img.Rect.Dx(), img.Rect.Dy()), img.Pix...)
}
