// Package boost fits, stores and evaluates sums of regression trees.
package boost

import (
	"encoding/binary"
	"errors"
	"io"
	"slices"
)

// Model is a sum of trees over features that are cut into bins.
type Model struct {
	// A prediction is base, plus unit times the sum of one leaf from each tree.
	base, unit float32
	// cuts holds the rising upper edges of each feature's bins, all but the last.
	cuts  [][]float32
	roots []int32
	// nodes are in pre-order, so a node's first child follows it.
	nodes []node
}

type node struct {
	feature, bin uint8
	// value is a leaf's, or else the distance to the child for bins above bin.
	value int16
}

// leaf is the feature of a node that has no children.
const leaf = 255

// Features returns the length of the rows that Predict takes.
func (m *Model) Features() int { return len(m.cuts) }

// Predict evaluates the model.
func (m *Model) Predict(row []float64) float64 {
	var bins [leaf]uint8
	m.bin(bins[:], row)
	sum := 0
	for _, root := range m.roots {
		sum += int(descend(m.nodes[root:], bins[:]))
	}
	return float64(m.base) + float64(float64(m.unit)*float64(sum))
}

func (m *Model) bin(bins []uint8, row []float64) {
	for f, cuts := range m.cuts {
		bin, _ := slices.BinarySearch(cuts, float32(row[f]))
		bins[f] = uint8(bin)
	}
}

func descend(tree []node, bins []uint8) int16 {
	at := 0
	for n := tree[0]; n.feature != leaf; n = tree[at] {
		// Arithmetic picks the child, because a branch here cannot be predicted.
		above := (int(n.bin) - int(bins[n.feature])) >> 31
		at += 1 + above&(int(n.value)-1)
	}
	return tree[at].value
}

type header struct {
	Base, Unit      float32
	Features, Trees uint16
}

// Append writes the model: a header, each feature's count of cuts and the cuts, then the trees.
// A split is its feature and bin, and a leaf is 255 and its value. All is little-endian.
func (m *Model) Append(data []byte) []byte {
	data, _ = binary.Append(data, binary.LittleEndian, header{m.base, m.unit, uint16(len(m.cuts)), uint16(len(m.roots))}) // Fixed sizes cannot fail.
	for _, cuts := range m.cuts {
		data, _ = binary.Append(append(data, uint8(len(cuts))), binary.LittleEndian, cuts)
	}
	for _, n := range m.nodes {
		if n.feature == leaf {
			data = append(data, leaf, uint8(n.value))
		} else {
			data = append(data, n.feature, n.bin)
		}
	}
	return data
}

var errDamaged = errors.New("boost: the model is damaged")

// Read reads what Append wrote, and returns the bytes that follow it.
func Read(data []byte) (*Model, []byte, error) {
	var h header
	n, err := binary.Decode(data, binary.LittleEndian, &h)
	if err != nil || h.Features >= leaf {
		return nil, nil, errDamaged
	}
	m := &Model{base: h.Base, unit: h.Unit}
	data = data[n:]
	for range h.Features {
		if len(data) == 0 {
			return nil, nil, io.ErrUnexpectedEOF
		}
		cuts := make([]float32, data[0])
		if n, err = binary.Decode(data[1:], binary.LittleEndian, cuts); err != nil {
			return nil, nil, io.ErrUnexpectedEOF
		}
		m.cuts, data = append(m.cuts, cuts), data[1+n:]
	}
	for range h.Trees {
		m.roots = append(m.roots, int32(len(m.nodes)))
		if data, err = m.readTree(data, maxDepth); err != nil {
			return nil, nil, err
		}
	}
	return m, data, nil
}

// maxNodes keeps the distance to a child within an int16.
const maxDepth, maxNodes = 32, 1<<15 - 1

func (m *Model) readTree(data []byte, depthLeft int) (rest []byte, err error) {
	if len(data) < 2 {
		return nil, io.ErrUnexpectedEOF
	}
	if data[0] == leaf {
		m.nodes = append(m.nodes, node{feature: leaf, value: int16(int8(data[1]))})
		return data[2:], nil
	}
	if depthLeft == 0 || int(data[0]) >= len(m.cuts) {
		return nil, errDamaged
	}
	at := len(m.nodes)
	m.nodes = append(m.nodes, node{feature: data[0], bin: data[1]})
	if rest, err = m.readTree(data[2:], depthLeft-1); err != nil {
		return nil, err
	}
	if len(m.nodes)-at > maxNodes {
		return nil, errDamaged
	}
	m.nodes[at].value = int16(len(m.nodes) - at)
	return m.readTree(rest, depthLeft-1)
}
