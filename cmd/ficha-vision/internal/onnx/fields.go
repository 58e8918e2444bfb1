// Package onnx holds the field numbers of onnx.proto that the converter writes and the engine reads.
package onnx

// The fields of each message, under its name.
const (
	ModelIRVersion, ModelGraph, ModelOpset, OpsetVersion     = 1, 7, 8, 2
	GraphNode, GraphName, GraphConstant, GraphIn, GraphOut   = 1, 2, 5, 11, 12
	NodeIn, NodeOut, NodeKind, NodeAttribute                 = 1, 2, 4, 5
	ConstantDims, ConstantType, ConstantName, ConstantData   = 1, 2, 8, 9
	ValueName, ValueType, TypeTensor, TypeElement, TypeShape = 1, 2, 1, 1, 2
	ShapeDim, DimValue                                       = 1, 1
	AttrName, AttrFloat, AttrInt, AttrString, AttrInts       = 1, 2, 3, 4, 8
	AttrType                                                 = 20
)

// InputShape names the constant that gives the input's channels, as the second of four 64-bit integers.
const InputShape = "shape"
