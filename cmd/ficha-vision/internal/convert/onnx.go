package main

import (
	"encoding/binary"
	"math"

	"google.golang.org/protobuf/encoding/protowire"

	"ficha/cmd/ficha-vision/internal/models"
	"ficha/cmd/ficha-vision/internal/onnx"
)

// Enumerations of onnx.proto.
const (
	onnxIRVersion, onnxOpset, onnxFloat, onnxInt64 = 5, 10, 1, 7
	isFloat, isInt, isString, isInts               = 1, 2, 3, 7
)

const stacked = "stacked"

// message is a protocol buffer in the making.
type message []byte

func (m message) bytes(field protowire.Number, value []byte) message {
	return protowire.AppendBytes(protowire.AppendTag(m, field, protowire.BytesType), value)
}

func (m message) strings(field protowire.Number, values ...string) message {
	for _, v := range values {
		m = m.bytes(field, []byte(v))
	}
	return m
}

func (m message) ints(field protowire.Number, values ...int) message {
	for _, v := range values {
		m = protowire.AppendVarint(protowire.AppendTag(m, field, protowire.VarintType), uint64(v))
	}
	return m
}

func attribute(name string, kind int) message {
	return message{}.strings(onnx.AttrName, name).ints(onnx.AttrType, kind)
}

func intAttribute(name string, v int) message { return attribute(name, isInt).ints(onnx.AttrInt, v) }
func intsAttribute(name string, v ...int) message {
	return attribute(name, isInts).ints(onnx.AttrInts, v...)
}
func stringAttribute(name, v string) message {
	return attribute(name, isString).strings(onnx.AttrString, v)
}

func floatAttribute(name string, v float32) message {
	return protowire.AppendFixed32(protowire.AppendTag(attribute(name, isFloat), onnx.AttrFloat, protowire.Fixed32Type), math.Float32bits(v))
}

type onnxWriter struct {
	graph   message
	written map[*tensor]bool
}

func (w *onnxWriter) node(kind, output string, inputs []string, attributes ...message) {
	node := message{}.strings(onnx.NodeIn, inputs...).strings(onnx.NodeOut, output).strings(onnx.NodeKind, kind)
	for _, a := range attributes {
		node = node.bytes(onnx.NodeAttribute, a)
	}
	w.graph = w.graph.bytes(onnx.GraphNode, node)
}

// constant adds a constant to the graph and returns its name.
func (w *onnxWriter) constant(name string, values []float32, dims ...int) string {
	var raw []byte
	for _, v := range values {
		raw = binary.LittleEndian.AppendUint32(raw, math.Float32bits(v))
	}
	w.graph = w.graph.bytes(onnx.GraphConstant,
		message{}.ints(onnx.ConstantDims, dims...).ints(onnx.ConstantType, onnxFloat).strings(onnx.ConstantName, name).bytes(onnx.ConstantData, raw))
	return name
}

// unstack begins the graph. Its input has the channels one under another, so that a test can also feed it through gocv.
func (w *onnxWriter) unstack(input *tensor) {
	const sameAsInput, whatRemains = 0, -1
	var raw []byte
	for _, n := range []int{1, input.shape[3], whatRemains, sameAsInput} {
		raw = binary.LittleEndian.AppendUint64(raw, uint64(n))
	}
	w.graph = w.graph.bytes(onnx.GraphConstant, message{}.ints(onnx.ConstantDims, 4).ints(onnx.ConstantType, onnxInt64).strings(onnx.ConstantName, onnx.InputShape).bytes(onnx.ConstantData, raw))
	w.node("Reshape", input.name, []string{stacked, onnx.InputShape})
}

// model ends the graph with one row that holds all its outputs.
func (w *onnxWriter) model(input *tensor, outputs []*tensor) []byte {
	var rows []string
	length := 0
	for _, out := range outputs {
		rows, length = append(rows, out.name+"/row"), length+out.shape[1]*out.shape[2]*out.shape[3]
		w.node("Flatten", out.name+"/row", []string{out.name}, intAttribute("axis", 1))
	}
	w.node("Concat", models.Output, rows, intAttribute("axis", 1))
	graph := w.graph.strings(onnx.GraphName, "ficha").
		bytes(onnx.GraphIn, describe(stacked, 1, 1, input.shape[3]*input.shape[1], input.shape[2])).bytes(onnx.GraphOut, describe(models.Output, 1, length))
	return message{}.ints(onnx.ModelIRVersion, onnxIRVersion).bytes(onnx.ModelGraph, graph).bytes(onnx.ModelOpset, message{}.ints(onnx.OpsetVersion, onnxOpset))
}

func describe(name string, dims ...int) message {
	var shape message
	for _, n := range dims {
		shape = shape.bytes(onnx.ShapeDim, message{}.ints(onnx.DimValue, n))
	}
	floats := message{}.ints(onnx.TypeElement, onnxFloat).bytes(onnx.TypeShape, shape)
	return message{}.strings(onnx.ValueName, name).bytes(onnx.ValueType, message{}.bytes(onnx.TypeTensor, floats))
}
