package main

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"os"
	"slices"

	"ficha/quality/finger/internal/estimate"
	"ficha/quality/finger/internal/iso"
)

// columns name the values of a row, in the model's order.
var columns = slices.Concat(iso.NativeNames, estimate.Guessed[:])

// forest is NFIQ 2.3's classifier, as the corpus packs it. The score is the number of trees that vote for the print.
type forest struct {
	roots []int32
	nodes []forestNode
}

type forestNode struct {
	// column is -1 in a leaf, and value then its vote.
	column, above int32
	value         float32
}

const (
	forestHeader = 8
	firstLeaf    = 254
)

func readForest(path string) (*forest, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	if len(data) < forestHeader || !bytes.HasPrefix(data, []byte("NFQF")) {
		return nil, fmt.Errorf("%s is not a packed forest", path)
	}
	f, order := new(forest), forestOrder()
	var open []int // The splits whose second child is still to come.
	for data, startsTree := data[forestHeader:], true; len(data) > 0; {
		if startsTree {
			f.roots = append(f.roots, int32(len(f.nodes)))
		}
		switch kind := int(data[0]); {
		case kind >= firstLeaf:
			f.nodes, data = append(f.nodes, forestNode{column: -1, value: float32(kind - firstLeaf)}), data[1:]
			if startsTree = len(open) == 0; !startsTree {
				f.nodes[open[len(open)-1]].above, open = int32(len(f.nodes)), open[:len(open)-1]
			}
		case kind < len(order) && len(data) > 5:
			open, startsTree = append(open, len(f.nodes)), false
			f.nodes, data = append(f.nodes, forestNode{column: order[kind], value: math.Float32frombits(binary.LittleEndian.Uint32(data[1:]))}), data[5:]
		default:
			return nil, fmt.Errorf("%s is damaged", path)
		}
	}
	return f, nil
}

// forestOrder gives the column of each of the forest's features.
func forestOrder() (order []int32) {
	histogram := func(i int) []string { return iso.NativeNames[i*histogramLength:][:histogramLength] }
	guessed := estimate.Guessed
	for _, name := range slices.Concat(
		histogram(0), []string{guessed[1], guessed[0], guessed[2], guessed[3], "ImgProcROIArea_Mean"}, histogram(1), []string{"MMB", "Mu"},
		histogram(2), histogram(3), []string{"OrientationMap_ROIFilter_CoherenceRel", "OrientationMap_ROIFilter_CoherenceSum"}, histogram(4),
	) {
		order = append(order, int32(slices.Index(columns, name)))
	}
	return order
}

// vote takes a row whose minutiae counts are plain numbers.
func (f *forest) vote(tree int, row []float64) bool {
	at := f.roots[tree]
	for n := f.nodes[at]; n.column >= 0; n = f.nodes[at] {
		if at++; float32(row[n.column]) > n.value {
			at = n.above
		}
	}
	return f.nodes[at].value == 1
}

func (f *forest) score(row []float64) (votes float64) {
	for tree := range f.roots {
		if f.vote(tree, row) {
			votes++
		}
	}
	return votes
}
