package main

import (
	"encoding/binary"
	"math"

	"google.golang.org/protobuf/encoding/protowire"

	"ficha/cmd/ficha-vision/internal/models"
)

// Field numbers and enumerations of onnx.proto.
const (
	onnxIRVersion, onnxOpset, onnxFloat, onnxInt64           = 5, 10, 1, 7
	modelIRVersion, modelGraph, modelOpset, opsetVersion     = 1, 7, 8, 2
	graphNode, graphName, graphConstant, graphIn, graphOut   = 1, 2, 5, 11, 12
	nodeIn, nodeOut, nodeKind, nodeAttribute                 = 1, 2, 4, 5
	constantDims, constantType, constantName, constantData   = 1, 2, 8, 9
	valueName, valueType, typeTensor, typeElement, typeShape = 1, 2, 1, 1, 2
	shapeDim, dimValue                                       = 1, 1
	attrName, attrFloat, attrInt, attrString, attrInts       = 1, 2, 3, 4, 8
	attrType, isFloat, isInt, isString, isInts               = 20, 1, 2, 3, 7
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
	return message{}.strings(attrName, name).ints(attrType, kind)
}

func intAttribute(name string, v int) message { return attribute(name, isInt).ints(attrInt, v) }
func intsAttribute(name string, v ...int) message {
	return attribute(name, isInts).ints(attrInts, v...)
}
func stringAttribute(name, v string) message { return attribute(name, isString).strings(attrString, v) }

func floatAttribute(name string, v float32) message {
	return protowire.AppendFixed32(protowire.AppendTag(attribute(name, isFloat), attrFloat, protowire.Fixed32Type), math.Float32bits(v))
}

type onnxWriter struct {
	graph   message
	written map[*tensor]bool
}

func (w *onnxWriter) node(kind, output string, inputs []string, attributes ...message) {
	node := message{}.strings(nodeIn, inputs...).strings(nodeOut, output).strings(nodeKind, kind)
	for _, a := range attributes {
		node = node.bytes(nodeAttribute, a)
	}
	w.graph = w.graph.bytes(graphNode, node)
}

// constant adds a constant to the graph and returns its name.
func (w *onnxWriter) constant(name string, values []float32, dims ...int) string {
	var raw []byte
	for _, v := range values {
		raw = binary.LittleEndian.AppendUint32(raw, math.Float32bits(v))
	}
	w.graph = w.graph.bytes(graphConstant,
		message{}.ints(constantDims, dims...).ints(constantType, onnxFloat).strings(constantName, name).bytes(constantData, raw))
	return name
}

// unstack begins the graph. Its input has the channels one under another, since gocv cannot make a blob of more than four.
func (w *onnxWriter) unstack(input *tensor) {
	const sameAsInput, whatRemains = 0, -1
	var raw []byte
	for _, n := range []int{1, input.shape[3], whatRemains, sameAsInput} {
		raw = binary.LittleEndian.AppendUint64(raw, uint64(n))
	}
	w.graph = w.graph.bytes(graphConstant, message{}.ints(constantDims, 4).ints(constantType, onnxInt64).strings(constantName, "shape").bytes(constantData, raw))
	w.node("Reshape", input.name, []string{stacked, "shape"})
}

// model ends the graph with one row that holds all its outputs, since gocv leaks memory when asked for several.
func (w *onnxWriter) model(input *tensor, outputs []*tensor) []byte {
	var rows []string
	length := 0
	for _, out := range outputs {
		rows, length = append(rows, out.name+"/row"), length+out.shape[1]*out.shape[2]*out.shape[3]
		w.node("Flatten", out.name+"/row", []string{out.name}, intAttribute("axis", 1))
	}
	w.node("Concat", models.Output, rows, intAttribute("axis", 1))
	graph := w.graph.strings(graphName, "ficha").
		bytes(graphIn, describe(stacked, 1, 1, input.shape[3]*input.shape[1], input.shape[2])).bytes(graphOut, describe(models.Output, 1, length))
	return message{}.ints(modelIRVersion, onnxIRVersion).bytes(modelGraph, graph).bytes(modelOpset, message{}.ints(opsetVersion, onnxOpset))
}

func describe(name string, dims ...int) message {
	var shape message
	for _, n := range dims {
		shape = shape.bytes(shapeDim, message{}.ints(dimValue, n))
	}
	floats := message{}.ints(typeElement, onnxFloat).bytes(typeShape, shape)
	return message{}.strings(valueName, name).bytes(valueType, message{}.bytes(typeTensor, floats))
}
