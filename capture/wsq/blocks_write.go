package wsq

import (
	"bytes"
	"encoding/binary"
	"math"
	"slices"
)

// blockEnds are the subbands at which the standard's first encoder ends its three blocks.
var blockEnds = [...]int{19, 52, codedSubbands}

// token is a symbol in its low byte, and above that the number that follows it.
type token uint32

func tokenOf(symbol byte, number int) token { return token(symbol) | token(number)<<8 }

// chunk is how many coefficients are quantized at a time, few enough to stay in the first-level cache.
const chunk = 2048

// tokenize quantizes the subbands, and returns the symbols of each block.
func tokenize(ws *workspace, t *tree, q *quantizer) (blocks [len(blockEnds)][]token) {
	var bins [chunk]int16
	var starts [len(blockEnds) + 1]int
	tokens, k := ws.tokens[:0], 0
	for i, end := range blockEnds {
		zeros := 0
		for ; k < end; k++ {
			if !q.holds(k) {
				continue
			}
			perWidth, halfZero := 1/q.width[k].value(), q.zeroWidth[k].value()/2
			for samples := range slices.Chunk(t.subbands[k].samples, chunk) {
				quantize(bins[:len(samples)], samples, perWidth, halfZero)
				tokens, zeros = appendBins(tokens, bins[:len(samples)], zeros)
			}
		}
		tokens = appendRun(tokens, zeros)
		starts[i+1] = len(tokens)
	}
	for i := range blocks {
		blocks[i] = tokens[starts[i]:starts[i+1]]
	}
	ws.tokens = tokens
	return blocks
}

// appendBins takes and returns the length of the run of zeros that is still open.
// Whether a bin is zero cannot be predicted, so neither loop branches on it.
func appendBins(tokens []token, bins []int16, zeros int) ([]token, int) {
	var places [chunk]uint16
	found := 0
	for i, bin := range bins {
		places[found%chunk] = uint16(i)
		if bin != 0 {
			found++
		}
	}
	n, next := len(tokens), -zeros
	tokens = slices.Grow(tokens, len(bins)+zeros/math.MaxUint16+2)
	tokens = tokens[:cap(tokens)]
	for _, place := range places[:found] {
		run, bin := int(place)-next, int(bins[place])
		next = int(place) + 1
		if run > maxShortRun {
			n, run = len(appendRun(tokens[:n], run)), 0
		}
		tokens[n] = token(run)
		if run != 0 {
			n++
		}
		tokens[n] = token(bin + valueBias)
		if uint(bin+valueBias-firstValue) > lastValue-firstValue {
			tokens[n] = largeValue(bin)
		}
		n++
	}
	return tokens[:n], len(bins) - next
}

func largeValue(bin int) token {
	switch {
	case bin > math.MaxUint8:
		return tokenOf(symPositive16, bin)
	case bin > 0:
		return tokenOf(symPositive8, bin)
	case bin < -math.MaxUint8:
		return tokenOf(symNegative16, -bin)
	}
	return tokenOf(symNegative8, -bin)
}

func appendRun(tokens []token, zeros int) []token {
	for ; zeros > math.MaxUint8; zeros -= min(zeros, math.MaxUint16) {
		tokens = append(tokens, tokenOf(symRun16, min(zeros, math.MaxUint16)))
	}
	switch {
	case zeros > maxShortRun:
		return append(tokens, tokenOf(symRun8, zeros))
	case zeros > 0:
		return append(tokens, token(zeros))
	}
	return tokens
}

func tableFor(blocks ...[]token) *huffmanTable {
	var frequencies [256]int
	for _, tokens := range blocks {
		for _, t := range tokens {
			frequencies[byte(t)]++
		}
	}
	return designTable(&frequencies)
}

// appendCoded writes tokens in a table's code, pads the last byte with ones, and stuffs a zero after each 0xFF.
func appendCoded(ws *workspace, out []byte, tokens []token, table *huffmanTable) []byte {
	var codes [256]code
	for symbol, c := range table.codes() {
		codes[symbol] = code{c.bits << extraBits[symbol], c.length + extraBits[symbol]}
	}
	ws.bits = slices.Grow(ws.bits[:0], 4*len(tokens)+8)
	packed := pack(ws.bits[:cap(ws.bits)], tokens, &codes)
	for {
		i := bytes.IndexByte(packed, markerPrefix)
		if i < 0 {
			return append(out, packed...)
		}
		out, packed = append(append(out, packed[:i+1]...), 0), packed[i+1:]
	}
}

// pack stores a whole word after every token, which costs less than asking whether one is full.
func pack(dst []byte, tokens []token, codes *[256]code) []byte {
	var word uint64
	var n, pending uint
	for _, t := range tokens {
		c := codes[byte(t)]
		word = word<<(c.length&63) | uint64(c.bits|uint32(t>>8))
		pending += uint(c.length)
		binary.BigEndian.PutUint64(dst[n:n+8], word<<(-pending&63))
		n, pending = n+pending>>3, pending&7
	}
	if pending > 0 {
		dst[n] |= 0xFF >> pending
		n++
	}
	return dst[:n]
}
