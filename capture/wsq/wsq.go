// Package wsq reads and writes Wavelet Scalar Quantization, the FBI's format for fingerprint images (IAFIS-IC-0110).
//
// All functions are safe for concurrent use, and give the same bytes on every processor.
package wsq

import (
	"image"
	"io"
	"math"

	"ficha/internal/lang"
)

// maxPixels equals capture.MaxPixels, which this package cannot import.
const maxPixels = 50_000_000

// Info is what a file says about its image.
type Info struct {
	Width, Height int
	// PPI comes from an optional NIST_COM comment, and is 0 without one. It is a hint: some 500 ppi files say 255.
	PPI int
}

// Options control Encode.
type Options struct {
	// BitRate is the nominal number of bits per pixel, up to 8. Zero means 0.75, which compresses about 15 to 1.
	BitRate float64
	// PPI goes into the NIST_COM comment. Zero means unknown.
	PPI int
}

// DecodeConfig reads a file's size and resolution without decoding it, so Decode may still find it damaged or too large.
func DecodeConfig(data []byte) (Info, error) {
	f, err := parse(data)
	if f.frame == nil {
		return Info{}, err
	}
	return f.info(), nil
}

// Decode reads an image of at most 50 megapixels. The error for a file that was cut short wraps io.ErrUnexpectedEOF.
func Decode(data []byte) (*image.Gray, Info, error) {
	f, err := parse(data)
	if err != nil {
		return nil, Info{}, err
	}
	ws := borrowWorkspace()
	defer ws.release()

	tree := newTree(f.frame.width, f.frame.height)
	coefficients := tree.layOut(ws, f.quantizer)
	if err := readBlocks(ws, f.blocks, coefficients); err != nil {
		return nil, Info{}, err
	}
	f.quantizer.restore(tree)
	return synthesize(ws, tree, newSynthesis(*f.filters), f.frame), f.info(), nil
}

// Encode compresses an image of at most 50 megapixels and 65,535 pixels a side, as the standard's first encoder does.
func Encode(img *image.Gray, o Options) ([]byte, error) {
	if o.BitRate == 0 {
		o.BitRate = defaultBitRate
	}
	if !(o.BitRate > 0 && o.BitRate <= maxBitRate) {
		return nil, lang.Errorf("the WSQ bit rate is %v: give one above 0 and at most 8",
			"a taxa de bits do WSQ é %v: informe uma acima de 0 e de no máximo 8", o.BitRate)
	}
	if err := checkSize(img.Rect.Dx(), img.Rect.Dy()); err != nil {
		return nil, err
	}
	ws := borrowWorkspace()
	defer ws.release()

	fr := frameOf(img)
	tree := newTree(fr.width, fr.height)
	analyze(ws, tree, img, fr)
	q := designQuantizer(tree, o.BitRate)
	return assemble(ws, fr, q, tokenize(ws, tree, q), o), nil
}

func checkSize(width, height int) error {
	if min(width, height) < 1 || max(width, height) > math.MaxUint16 || int64(width)*int64(height) > maxPixels {
		return lang.Errorf("a WSQ image has 1 to 65,535 pixels a side and at most 50 megapixels, not %dx%d",
			"uma imagem WSQ tem de 1 a 65.535 pixels de lado e no máximo 50 megapixels, não %dx%d", width, height)
	}
	return nil
}

var (
	errNotWSQ    = lang.Errorf("the file is not WSQ", "o arquivo não é WSQ")
	errTruncated = lang.Errorf("the WSQ file is cut short (%v)", "o arquivo WSQ está incompleto (%v)", io.ErrUnexpectedEOF)

	errMarker       = damaged("an unknown marker", "um marcador desconhecido")
	errIncomplete   = damaged("no frame header, filters or quantization table", "cabeçalho, filtros ou tabela de quantização ausentes")
	errFrame        = damaged("a bad frame header", "um cabeçalho inválido")
	errFilters      = damaged("a bad filter table", "uma tabela de filtros inválida")
	errQuantizer    = damaged("a bad quantization table", "uma tabela de quantização inválida")
	errHuffmanTable = damaged("a bad or missing Huffman table", "uma tabela de Huffman inválida ou ausente")
	errCode         = damaged("a bad Huffman code", "um código de Huffman inválido")
	errCount        = damaged("more or less data than its size calls for", "mais ou menos dados do que o seu tamanho pede")
)

func damaged(en, pt string) error {
	return lang.Errorf("the WSQ file has %v", "o arquivo WSQ tem %v", lang.T(en, pt))
}
