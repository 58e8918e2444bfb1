// Package infer runs our ONNX networks. They are small and mostly depthwise, which OpenCV 4.6 runs several times slower
// than these kernels do. It knows only the operators, and the square tensors, that the converter writes.
package infer

// #cgo CFLAGS: -O3
// #cgo amd64 CFLAGS: -march=x86-64-v3
// #cgo LDFLAGS: -lm
// #include "kernels.h"
import "C"

import (
	"fmt"
	"os"
	"unsafe"
)

// Tensor is a square grid with some channels at each pixel.
type Tensor struct {
	Side, Channels int
	pitch          int
	buffer         *[]float32
	// readers counts the nodes that have yet to be planned and read the tensor.
	readers int
}

// Pixel returns the channels of the pixel with an index.
func (t *Tensor) Pixel(i int) []float32 { return (*t.buffer)[i*t.pitch:][:t.Channels] }

// Values returns all of a tensor that has no spare channels, such as an input.
func (t *Tensor) Values() []float32 { return (*t.buffer)[:t.Side*t.Side*t.Channels] }

// Net is a network planned for one size of input. It serves one call at a time.
type Net struct {
	// Input is filled before Run. The Outputs hold until the next.
	Input   *Tensor
	Outputs []*Tensor
	steps   []*step
	scratch []float32
}

type step struct {
	shape                 C.step
	in, other, out        *Tensor
	weights, bias, slopes []float32
}

// Load reads a network and plans it for an input of some side.
func Load(path string, side int) (net *Net, err error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	// The file is our own, so a fault in it means that it was damaged on disk.
	defer func() {
		if fault := recover(); fault != nil {
			net, err = nil, fmt.Errorf("%s is damaged (%v): run make build", path, fault)
		}
	}()
	return plan(readONNX(data), side), nil
}

// Run computes the outputs.
func (n *Net) Run() {
	floats := func(values []float32) *C.float { return (*C.float)(unsafe.SliceData(values)) }
	for _, s := range n.steps {
		var other []float32
		if s.other != nil {
			other = *s.other.buffer
		}
		C.run_step(s.shape, floats(*s.in.buffer), floats(other), floats(s.weights), floats(s.bias), floats(s.slopes), floats(n.scratch), floats(*s.out.buffer))
	}
}
