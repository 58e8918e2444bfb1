package imagefile

import (
	"bytes"
	"compress/zlib"
	"io"
	"math/bits"
	"slices"

	"golang.org/x/image/ccitt"
	"golang.org/x/image/tiff/lzw"
)

// The compressions.
const (
	tiffPlain      = 1
	tiffGroup3     = 3
	tiffGroup4     = 4
	tiffLZW        = 5
	tiffJPEG       = 7
	tiffDeflate    = 8
	tiffPackBits   = 32773
	tiffOldDeflate = 32946
)

func (t *tiffImage) isPredicted() bool {
	return t.value(tagPredictor, 1) == 2 && slices.Contains([]int{tiffLZW, tiffDeflate, tiffOldDeflate}, t.compression)
}

// openTile returns the uncompressed rows of a strip or tile.
func (t *tiffImage) openTile(index, rows int) (io.Reader, error) {
	const lowBitFirst = 2
	at, size := t.item(t.offsetsTag, index), t.item(t.sizesTag, index)
	if size == 0 && t.fields[t.offsetsTag].count == 1 {
		size = len(t.data) - at
	}
	if !t.has(at, size) {
		return nil, errTruncated
	}
	// Tiles that overlap could make a small file cost without bound.
	if t.consumed += size; t.consumed > maxTileReuse*len(t.data) {
		return nil, errDamaged
	}
	data := t.slice(at, size)
	if t.value(tagFillOrder, 1) == lowBitFirst && t.compression != tiffJPEG {
		data = bytes.Clone(data)
		for i, b := range data {
			data[i] = bits.Reverse8(b)
		}
	}
	switch r := bytes.NewReader(data); {
	case t.compression == tiffPlain:
		return r, nil
	case t.compression == tiffLZW:
		return lzw.NewReader(r, lzw.MSB, 8), nil
	case t.compression == tiffDeflate || t.compression == tiffOldDeflate:
		return zlib.NewReader(r)
	case t.compression == tiffPackBits:
		return &packBits{data: data}, nil
	case t.compression == tiffGroup4:
		return ccitt.NewReader(r, ccitt.MSB, ccitt.Group4, t.tile.X, rows, &ccitt.Options{Invert: true}), nil
	case t.compression == tiffGroup3 && t.value(tagGroup3Options, 0) == 0:
		return ccitt.NewReader(r, ccitt.MSB, ccitt.Group3, t.tile.X, rows, &ccitt.Options{Invert: true}), nil
	case t.compression == tiffJPEG:
		return t.openJPEG(data)
	}
	return nil, errUnsupported
}

// openJPEG joins the tables that all tiles share to one tile's stream (TIFF Technical Note 2).
func (t *tiffImage) openJPEG(data []byte) (io.Reader, error) {
	const markerSize, maxTables = 2, 1 << 12
	if f := t.fields[tagJPEGTables]; f.count > markerSize && f.count < maxTables && len(data) > markerSize {
		data = slices.Concat(t.slice(f.at, f.count-markerSize), data[markerSize:])
	}
	if m, err := probeJPEG(data); err != nil || m.Width != t.tile.X || m.Height > t.tile.Y+minTileSide {
		return nil, errDamaged
	}
	img, err := decodeJPEG(data)
	if err != nil {
		return nil, err
	}
	return bytes.NewReader(img.Pix), nil
}

// packBits reads Apple's run-length code.
type packBits struct {
	data, pending []byte
	run           [128]byte
}

func (p *packBits) Read(dst []byte) (int, error) {
	for len(p.pending) == 0 {
		if len(p.data) < 2 {
			return 0, io.EOF
		}
		switch n := int(int8(p.data[0])); {
		case n >= 0:
			end := min(n+2, len(p.data))
			p.pending, p.data = p.data[1:end], p.data[end:]
		case n == -128:
			p.data = p.data[1:]
		default:
			p.pending = p.run[:1-n]
			for i := range p.pending {
				p.pending[i] = p.data[1]
			}
			p.data = p.data[2:]
		}
	}
	n := copy(dst, p.pending)
	p.pending = p.pending[n:]
	return n, nil
}
