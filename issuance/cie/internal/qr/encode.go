// Package qr draws QR codes, and reads them from photographs.
package qr

import (
	"bytes"
	"image"
	"image/color"
	"image/png"

	symbology "github.com/boombuler/barcode/qr"
)

const (
	// QuietZone is the light margin that ISO/IEC 18004 asks for, in modules.
	QuietZone       = 4
	pixelsPerModule = 8
)

// Symbol holds a code's modules by row; true is dark.
type Symbol [][]bool

// Encode holds data in one byte segment with no character set, so that every reader returns the same bytes.
func Encode(data []byte) (Symbol, error) {
	code, err := symbology.Encode(string(data), symbology.M, symbology.Unicode)
	if err != nil {
		if code, err = symbology.Encode(string(data), symbology.L, symbology.Unicode); err != nil {
			return nil, err
		}
	}
	symbol := make(Symbol, code.Bounds().Dy())
	for y := range symbol {
		symbol[y] = make([]bool, len(symbol))
		for x := range symbol[y] {
			light, _, _, _ := code.At(x, y).RGBA()
			symbol[y][x] = light == 0
		}
	}
	return symbol, nil
}

// PNG draws the symbol with its quiet zone.
func (s Symbol) PNG() ([]byte, error) {
	side := (len(s) + 2*QuietZone) * pixelsPerModule
	img := image.NewPaletted(image.Rect(0, 0, side, side), color.Palette{color.White, color.Black})
	const margin = QuietZone * pixelsPerModule
	for y := range len(s) * pixelsPerModule {
		for x := range len(s) * pixelsPerModule {
			if s[y/pixelsPerModule][x/pixelsPerModule] {
				img.SetColorIndex(margin+x, margin+y, 1)
			}
		}
	}
	var out bytes.Buffer
	err := png.Encode(&out, img)
	return out.Bytes(), err
}
