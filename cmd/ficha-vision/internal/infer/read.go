package infer

import (
	"encoding/binary"

	"ficha/cmd/ficha-vision/internal/onnx"
	"ficha/cmd/ficha-vision/internal/protobuf"
)

type graph struct {
	nodes     []node
	constants map[string]constant
	channels  int
}

type node struct {
	kind, out  string
	in         []string
	attributes map[string][]int
}

type constant struct {
	dims   []int
	values []float32
}

func readONNX(data []byte) graph {
	source := protobuf.Parse(data).Children(onnx.ModelGraph)[0]
	g := graph{constants: map[string]constant{}}
	for _, c := range source.Children(onnx.GraphConstant) {
		name := c.Strings(onnx.ConstantName)[0]
		g.constants[name] = constant{c.Ints(onnx.ConstantDims), c.Floats(onnx.ConstantData)}
		if name == onnx.InputShape {
			g.channels = int(binary.LittleEndian.Uint64(c[onnx.ConstantData][0][8:]))
		}
	}
	for _, n := range source.Children(onnx.GraphNode) {
		read := node{kind: n.Strings(onnx.NodeKind)[0], out: n.Strings(onnx.NodeOut)[0], in: n.Strings(onnx.NodeIn), attributes: map[string][]int{}}
		for _, a := range n.Children(onnx.NodeAttribute) {
			read.attributes[a.Strings(onnx.AttrName)[0]] = append(a.Ints(onnx.AttrInt), a.Ints(onnx.AttrInts)...)
		}
		g.nodes = append(g.nodes, read)
	}
	return g
}
