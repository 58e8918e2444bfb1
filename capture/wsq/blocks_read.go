package wsq

import (
	"bytes"
	"encoding/binary"
)

// lookupBits is the length of the longest code that one look-up decodes.
const lookupBits = 10

// action is what a symbol does: it writes a value and moves on by some places. A run of zeros writes one zero.
type action struct {
	value   float32
	advance uint8
	// length is 0 in the look-up table for a long code, and for one that a number follows.
	length uint8
}

type huffmanDecoder struct {
	lookup [1 << lookupBits]action
	table  *huffmanTable
}

// readBlocks fills zeroed coefficients with bin numbers. The blocks must hold exactly that many.
func readBlocks(ws *workspace, blocks []block, coefficients []float32) (err error) {
	d := &ws.decoder
	defer func() { d.table = nil }()
	for _, b := range blocks {
		if b.table != d.table {
			if err := d.load(b.table); err != nil {
				return err
			}
		}
		ws.bits = unstuff(ws.bits[:0], b.data)
		if coefficients, err = d.read(ws.bits, coefficients); err != nil {
			return err
		}
	}
	if len(coefficients) > 0 {
		return errCount
	}
	return nil
}

// overread is how many bytes follow unstuffed data, so that a word can be loaded at any of its bits.
const overread = 8

// unstuff drops the zero after each 0xFF.
func unstuff(dst, data []byte) []byte {
	for {
		i := bytes.IndexByte(data, markerPrefix)
		if i < 0 {
			return append(append(dst, data...), make([]byte, overread)...)
		}
		dst, data = append(dst, data[:i+1]...), data[i+2:]
	}
}

// load accepts an all-ones code, which the standard reserves but NIST's own certification files use.
func (d *huffmanDecoder) load(t *huffmanTable) error {
	*d = huffmanDecoder{table: t}
	for symbol, c := range t.codes() {
		if c.bits>>c.length != 0 {
			return errHuffmanTable
		}
		value, advance := meaning(symbol, 0)
		if c.length > lookupBits || extraBits[symbol] > 0 || advance <= 0 {
			continue
		}
		spare := lookupBits - c.length
		for i := c.bits << spare; i < (c.bits+1)<<spare; i++ {
			d.lookup[i] = action{float32(value), uint8(advance), c.length}
		}
	}
	return nil
}

// meaning returns a negative advance for a symbol that has none.
func meaning(symbol byte, number int) (value, advance int) {
	switch {
	case symbol == 0 || symbol > lastValue:
		return 0, -1
	case symbol <= maxShortRun:
		return 0, int(symbol)
	case symbol >= firstValue:
		return int(symbol) - valueBias, 1
	case symbol == symPositive8 || symbol == symPositive16:
		return number, 1
	case symbol == symNegative8 || symbol == symNegative16:
		return -number, 1
	}
	return 0, number
}

// read decodes one block, and returns the coefficients that it leaves for the next.
func (d *huffmanDecoder) read(bits []byte, out []float32) ([]float32, error) {
	end, at := 8*(len(bits)-overread), 0
	for at < end {
		at, out = d.readCommon(bits, at, out)
		value, advance, length := d.readAny(binary.BigEndian.Uint64(bits[at/8:]) << (at % 8))
		broken := advance < 0 || at+length > end
		switch {
		case (broken || advance > len(out)) && end-at < maxCodeLength: // Padding, which some encoders run on for a whole byte.
			return out, nil
		case broken:
			return nil, errCode
		case advance > len(out):
			return nil, errCount
		case value != 0:
			out[0] = float32(value)
		}
		at, out = at+length, out[advance:]
	}
	return out, nil
}

// readCommon is the hot loop. It stops at a code that is not in the look-up table, and near the end of the data or of out.
func (d *huffmanDecoder) readCommon(bits []byte, at int, out []float32) (int, []float32) {
	const perWord = (64 - 7) / lookupBits
	n := 0
	for at>>3+8 <= len(bits)-overread && n+perWord*maxShortRun < len(out) {
		word := binary.BigEndian.Uint64(bits[at>>3:]) << (at & 7)
		for range perWord {
			a := d.lookup[word>>(64-lookupBits)]
			if a.length == 0 {
				return at, out[n:]
			}
			out[n] = a.value
			n, at, word = n+int(a.advance), at+int(a.length), word<<(a.length&63)
		}
	}
	return at, out[n:]
}

// readAny decodes the symbol at the top of a word, with the number that follows it.
func (d *huffmanDecoder) readAny(word uint64) (value, advance, length int) {
	first, index := 0, 0
	for i, n := range d.table.counts {
		length = i + 1
		if rank := int(word>>(64-length)) - first; rank < int(n) {
			symbol := d.table.symbols[index+rank]
			extra := int(extraBits[symbol])
			value, advance = meaning(symbol, int(word<<length>>(64-extra)))
			return value, advance, length + extra
		}
		first, index = (first+int(n))<<1, index+int(n)
	}
	return 0, -1, 0
}
