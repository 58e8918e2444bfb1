package wsq

import (
	"cmp"
	"iter"
	"slices"
)

const maxCodeLength = 16

// The symbols. Those from 1 to maxShortRun are runs of zeros, and those from firstValue up are bin numbers.
const (
	maxShortRun   = 100
	symPositive8  = 101
	symNegative8  = 102
	symPositive16 = 103
	symNegative16 = 104
	symRun8       = 105
	symRun16      = 106
	firstValue    = 107
	lastValue     = 254
	valueBias     = 180
)

// extraBits is the size of the number that follows each symbol.
var extraBits = [256]uint8{symPositive8: 8, symNegative8: 8, symRun8: 8, symPositive16: 16, symNegative16: 16, symRun16: 16}

// huffmanTable is a code as files hold it: how many symbols have each length, and the symbols from shortest to longest.
type huffmanTable struct {
	counts  [maxCodeLength]uint8
	symbols []byte
}

type code struct {
	bits   uint32
	length uint8
}

// codes assigns consecutive codes, as JPEG does.
func (t *huffmanTable) codes() iter.Seq2[byte, code] {
	return func(yield func(byte, code) bool) {
		c, symbols := code{}, t.symbols
		for _, n := range t.counts {
			c.bits, c.length = c.bits<<1, c.length+1
			for _, symbol := range symbols[:n] {
				if !yield(symbol, c) {
					return
				}
				c.bits++
			}
			symbols = symbols[n:]
		}
	}
}

// designTable builds the best code of limited length by package-merge.
// Symbol 0, which never occurs, takes the all-ones code that the standard reserves, and is then left out.
func designTable(frequencies *[256]int) *huffmanTable {
	rarestFirst := []byte{0}
	for symbol, n := range frequencies {
		if n > 0 {
			rarestFirst = append(rarestFirst, byte(symbol))
		}
	}
	if len(rarestFirst) == 1 {
		rarestFirst = append(rarestFirst, 1) // Other decoders refuse an empty table.
	}
	slices.SortStableFunc(rarestFirst, func(a, b byte) int { return cmp.Compare(frequencies[a], frequencies[b]) })
	weights := make([]int, len(rarestFirst))
	for i, symbol := range rarestFirst {
		weights[i] = frequencies[symbol]
	}
	t := new(huffmanTable)
	for i, length := range slices.Backward(codeLengths(weights)[1:]) {
		t.counts[length-1]++
		t.symbols = append(t.symbols, rarestFirst[i+1])
	}
	return t
}

// codeLengths takes at least two weights, in ascending order.
func codeLengths(weights []int) []int {
	var isLeaf [maxCodeLength][2 * 256]bool
	deeper, merged := make([]int, 0, 2*len(weights)), make([]int, 0, 2*len(weights))
	for level := maxCodeLength - 1; level >= 0; level-- {
		for leaves, pairs := weights, deeper; len(leaves) > 0 || len(pairs) > 1; {
			if len(pairs) < 2 || len(leaves) > 0 && leaves[0] <= pairs[0]+pairs[1] {
				isLeaf[level][len(merged)] = true
				merged, leaves = append(merged, leaves[0]), leaves[1:]
			} else {
				merged, pairs = append(merged, pairs[0]+pairs[1]), pairs[2:]
			}
		}
		deeper, merged = merged, deeper[:0]
	}
	lengths, chosen := make([]int, len(weights)), 2*(len(weights)-1)
	for level := range isLeaf {
		leaves := 0
		for _, leaf := range isLeaf[level][:chosen] {
			if leaf {
				lengths[leaves]++
				leaves++
			}
		}
		chosen = 2 * (chosen - leaves)
	}
	return lengths
}
