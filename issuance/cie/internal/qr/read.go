package qr

import (
	"image"
	"iter"

	"github.com/makiuchi-d/gozxing"
	"github.com/makiuchi-d/gozxing/qrcode/decoder"
)

// Read returns the bytes of a QR code in a picture, and false if it finds none that it can read.
//
// gozxing corrects errors and decodes. The grid is fitted here, because a certificate needs over a hundred modules
// a side, and a grid placed from the finders and one alignment pattern drifts off them in any real photograph.
func Read(img *image.Gray) ([]byte, bool) {
	for p := range views(img) {
		for _, window := range thresholdWindows {
			for _, t := range triples(p, findFinders(p.binarize(window))) {
				if data, ok := decodeTriple(p, t); ok {
					return data, true
				}
			}
		}
	}
	return nil, false
}

// views yields the picture at several sizes, and then each as a negative, as a screen in dark mode shows a code.
func views(img *image.Gray) iter.Seq[*picture] {
	return func(yield func(*picture) bool) {
		full := newPicture(img)
		for full.longSide() > 2*largestSide && full.shortSide() > 1 {
			full = full.halved()
		}
		sizes := []*picture{full}
		for p := full; p.shortSide() >= 2*smallestSide; {
			p = p.halved()
			sizes = append(sizes, p)
		}
		if full.longSide() > largestSide {
			sizes = append(sizes[1:], full)
		} else if full.longSide() < enlargeBelow {
			sizes = append(sizes, full.doubled())
		}
		for _, p := range sizes {
			if !yield(p) {
				return
			}
		}
		for _, p := range sizes {
			if !yield(p.negative()) {
				return
			}
		}
	}
}

func decodeTriple(p *picture, t triple) ([]byte, bool) {
	for _, reach := range cornerReaches {
		for _, g := range fitGrids(p, t, reach) {
			if data, ok := decodeGrid(p, g); ok {
				return data, true
			}
		}
	}
	return nil, false
}

func decodeGrid(p *picture, g grid) ([]byte, bool) {
	for _, bent := range []bool{false, true} {
		levels := g.sample(p, bent)
		for _, strength := range sharpenings {
			if data, ok := decode(levels.sharpened(strength).modules()); ok {
				return data, true
			}
		}
	}
	return nil, false
}

// latin1 maps each byte to the character of the same number, so that binary data survives the decoder's text.
var latin1 = map[gozxing.DecodeHintType]any{gozxing.DecodeHintType_CHARACTER_SET: "ISO-8859-1"}

func decode(modules *gozxing.BitMatrix) ([]byte, bool) {
	result, err := decoder.NewDecoder().Decode(modules, latin1)
	if err != nil {
		return nil, false
	}
	var data []byte
	for _, r := range result.GetText() {
		if r > 0xFF { // The code declared a character set of its own.
			return []byte(result.GetText()), true
		}
		data = append(data, byte(r))
	}
	return data, len(data) > 0
}
