// Package onnx holds the field numbers of onnx.proto that the converter writes and the engine reads.
package onnx

// The fields of each message, under its name.
const (
	ModelIRVersion = 1
	ModelGraph     = 7
	ModelOpset     = 8
	OpsetVersion   = 2

	GraphNode     = 1
	GraphName     = 2
	GraphConstant = 5
	GraphIn       = 11
	GraphOut      = 12

	NodeIn        = 1
	NodeOut       = 2
	NodeKind      = 4
	NodeAttribute = 5

	ConstantDims = 1
	ConstantType = 2
	ConstantName = 8
	ConstantData = 9

	ValueName   = 1
	ValueType   = 2
	TypeTensor  = 1
	TypeElement = 1
	TypeShape   = 2

	ShapeDim = 1
	DimValue = 1

	AttrName   = 1
	AttrFloat  = 2
	AttrInt    = 3
	AttrString = 4
	AttrInts   = 8

	AttrType = 20
)

// InputShape names the constant that gives the input's channels, as the second of four 64-bit integers.
const InputShape = "shape"
