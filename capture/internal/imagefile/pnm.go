package imagefile

import (
	"bytes"
	"image"
	"math"
)

// PNM reads PGM, and its kin PBM and PPM, in text or binary.
var PNM = Codec{probePNM, decodePNM}

const pnmSpace = " \t\r\n\v\f"

// pnmReader holds a header and the bytes that follow it.
type pnmReader struct {
	Meta
	layout       pixelLayout
	text, bitmap bool
	rest         []byte
	err          error
}

func probePNM(data []byte) (Meta, error) {
	p := openPNM(data)
	return p.Meta, p.err
}

func openPNM(data []byte) *pnmReader {
	kind := bigEndian(data).u8(1) - '1'
	if kind < 0 || kind > 5 {
		return &pnmReader{err: errDamaged}
	}
	colours := [...]colours{whiteIsZero, blackIsZero, rgb}[kind%3]
	p := &pnmReader{text: kind < 3, bitmap: kind%3 == 0, rest: data[2:], layout: pixelLayout{colours: colours, samples: colours.channels(), full: 1}}
	p.Width, p.Height = p.number(math.MaxInt32), p.number(math.MaxInt32)
	if !p.bitmap {
		p.layout.full = p.number(math.MaxUint16)
	}
	if p.err == nil && p.layout.full == 0 {
		p.err = errDamaged
	}
	return p
}

// number skips spaces and comments, then reads a decimal up to a limit. With a limit of 1 it is one digit, as in PBM.
func (p *pnmReader) number(limit int) (n int) {
	for p.rest = bytes.TrimLeft(p.rest, pnmSpace); len(p.rest) > 0 && p.rest[0] == '#'; p.rest = bytes.TrimLeft(p.rest, pnmSpace) {
		_, p.rest, _ = bytes.Cut(p.rest, []byte("\n"))
	}
	digits := 0
	for ; digits < len(p.rest) && p.rest[digits]-'0' <= 9 && n <= limit && (limit > 1 || digits == 0); digits++ {
		n = 10*n + int(p.rest[digits]-'0')
	}
	switch {
	case p.err != nil:
	case len(p.rest) == 0:
		p.err = errTruncated
	case digits == 0 || n > limit:
		p.err = errDamaged
	}
	p.rest = p.rest[digits:]
	return min(n, limit)
}

func decodePNM(data []byte) (*image.Gray, error) {
	p := openPNM(data)
	if p.err != nil {
		return nil, p.err
	}
	if p.text {
		return p.readText()
	}
	return p.readBinary()
}

func (p *pnmReader) readText() (*image.Gray, error) {
	row := make([]uint16, p.Width*p.layout.samples)
	if len(p.rest) < len(row)*p.Height {
		return nil, errTruncated
	}
	c := newCanvas(p.Width, p.Height, p.layout)
	for y := 0; y < p.Height && p.err == nil; y++ {
		for i := range row {
			row[i] = uint16(p.number(p.layout.full))
		}
		c.paint(0, y, row)
	}
	if p.err != nil {
		return nil, p.err
	}
	return c.image(), nil
}

func (p *pnmReader) readBinary() (*image.Gray, error) {
	depth := 8
	if p.bitmap {
		depth = 1
	} else if p.layout.full > math.MaxUint8 {
		depth = 16
	}
	row := make([]uint16, p.Width*p.layout.samples)
	stride := (len(row)*depth + 7) / 8
	// One space ends the header, unless a Windows program wrote two.
	start := 1
	if len(p.rest) == 2+stride*p.Height && bytes.HasPrefix(p.rest, []byte("\r\n")) {
		start = 2
	}
	if len(p.rest) < start+stride*p.Height {
		return nil, errTruncated
	}
	c := newCanvas(p.Width, p.Height, p.layout)
	for y := range p.Height {
		unpack(row, p.rest[start+y*stride:], depth)
		for i, v := range row {
			row[i] = min(v, uint16(p.layout.full))
		}
		c.paint(0, y, row)
	}
	return c.image(), nil
}
