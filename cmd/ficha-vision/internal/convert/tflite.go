package main

import (
	"encoding/binary"
	"math"

	flatbuffers "github.com/google/flatbuffers/go"
)

// Field numbers in TensorFlow Lite's schema. The files are pinned by hash, so the reader trusts them.
const (
	modelOperatorCodes, modelSubgraphs, modelBuffers  = 1, 2, 4
	codeBuiltin, codeCustom                           = 0, 1
	subgraphTensors, subgraphOperators                = 0, 3
	tensorShape, tensorType, tensorBuffer, tensorName = 0, 1, 2, 3
	operatorCode, operatorInputs, operatorOutputs     = 0, 1, 2
	operatorOptions                                   = 4
	optionStride                                      = 1
	bufferData                                        = 0
	typeFloat32, typeFloat16, typeInt32               = 0, 1, 2
)

var builtinNames = map[int]string{
	0: "ADD", 1: "AVERAGE_POOL_2D", 2: "CONCATENATION", 3: "CONV_2D", 4: "DEPTHWISE_CONV_2D", 6: "DEQUANTIZE", 14: "LOGISTIC",
	17: "MAX_POOL_2D", 18: "MUL", 19: "RELU", 22: "RESHAPE", 23: "RESIZE_BILINEAR", 34: "PAD", 54: "PRELU", 117: "HARD_SWISH",
}

// readTFLite returns the tensors of a model's first subgraph by name, with float16 weights already widened.
func readTFLite(data []byte) map[string]*tensor {
	model := table{flatbuffers.Table{Bytes: data, Pos: flatbuffers.GetUOffsetT(data)}}
	codes, buffers, subgraph := model.tables(modelOperatorCodes), model.tables(modelBuffers), model.tables(modelSubgraphs)[0]
	var tensors []*tensor
	byName := map[string]*tensor{}
	for _, t := range subgraph.tables(subgraphTensors) {
		raw := buffers[t.int32(tensorBuffer)].bytes(bufferData)
		read := &tensor{name: string(t.bytes(tensorName)), shape: t.ints(tensorShape), values: widen(raw, t.int8(tensorType))}
		tensors, byName[read.name] = append(tensors, read), read
	}
	for _, o := range subgraph.tables(subgraphOperators) {
		code := codes[o.int32(operatorCode)]
		op := readOperator(builtinNames[code.int8(codeBuiltin)]+string(code.bytes(codeCustom)), o.child(operatorOptions))
		for _, i := range o.ints(operatorInputs) {
			op.inputs = append(op.inputs, tensors[i])
		}
		if out := tensors[o.ints(operatorOutputs)[0]]; op.kind == "DEQUANTIZE" {
			out.values = op.inputs[0].values
		} else {
			out.madeBy = op
		}
	}
	return byName
}

func readOperator(kind string, options table) *operator {
	op := &operator{kind: kind}
	if kind == "CONV_2D" || kind == "DEPTHWISE_CONV_2D" || kind == "MAX_POOL_2D" {
		op.stride = options.int32(optionStride)
	}
	return op
}

func widen(raw []byte, kind int) (values []float32) {
	for len(raw) > 0 {
		switch kind {
		case typeFloat16:
			values, raw = append(values, half(binary.LittleEndian.Uint16(raw))), raw[2:]
		case typeInt32:
			values, raw = append(values, float32(int32(binary.LittleEndian.Uint32(raw)))), raw[4:]
		case typeFloat32:
			values, raw = append(values, math.Float32frombits(binary.LittleEndian.Uint32(raw))), raw[4:]
		default:
			return nil
		}
	}
	return values
}

// half widens a finite IEEE 754 binary16 number.
func half(bits uint16) float32 {
	exponent, fraction := int(bits>>10&0x1f), float64(bits&0x3ff)
	value := math.Ldexp(fraction, -24)
	if exponent > 0 {
		value = math.Ldexp(1024+fraction, exponent-25)
	}
	if bits>>15 == 1 {
		value = -value
	}
	return float32(value)
}

// table reads a FlatBuffers table by field number. An absent field reads as zero.
type table struct{ flatbuffers.Table }

func slot(field int) flatbuffers.VOffsetT { return flatbuffers.VOffsetT(4 + 2*field) }

func (t table) offset(field int) flatbuffers.UOffsetT {
	return flatbuffers.UOffsetT(t.Offset(slot(field)))
}
func (t table) int8(field int) int  { return int(t.GetInt8Slot(slot(field), 0)) }
func (t table) int32(field int) int { return int(t.GetInt32Slot(slot(field), 0)) }

func (t table) bytes(field int) []byte {
	if at := t.offset(field); at != 0 {
		return t.ByteVector(t.Pos + at)
	}
	return nil
}

func (t table) child(field int) table {
	if at := t.offset(field); at != 0 {
		return t.tableAt(t.Pos + at)
	}
	return table{}
}

func (t table) tableAt(at flatbuffers.UOffsetT) table {
	return table{flatbuffers.Table{Bytes: t.Bytes, Pos: t.Indirect(at)}}
}

func (t table) tables(field int) []table { return vector(t, field, t.tableAt) }

func (t table) ints(field int) []int {
	return vector(t, field, func(at flatbuffers.UOffsetT) int { return int(t.GetInt32(at)) })
}

// vector reads a vector of four-byte elements.
func vector[T any](t table, field int, read func(flatbuffers.UOffsetT) T) (elements []T) {
	if at := t.offset(field); at != 0 {
		for i := range t.VectorLen(at) {
			elements = append(elements, read(t.Vector(at)+flatbuffers.UOffsetT(4*i)))
		}
	}
	return elements
}
