package main

import (
	"encoding/json"
	"fmt"
)

const (
	expressionSide   = 112
	expressionBlocks = 4
	layersPerBlock   = 4
)

// expressionGraph builds face-api's expression network, which is published as weights alone:
// four densely connected blocks of separable convolutions, an average, and a linear layer.
func expressionGraph(manifest, data []byte) (input, output *tensor, err error) {
	weights, err := readWeights(manifest, data)
	if err != nil {
		return nil, nil, err
	}
	b := builder{weights: weights}
	input = &tensor{name: "input", shape: []int{1, expressionSide, expressionSide, 3}}
	x := input
	for block := range expressionBlocks {
		sum := b.apply("RELU", b.layer(block, 0, x, 2))
		x = sum
		for layer := 1; layer < layersPerBlock; layer++ {
			sum = b.apply("ADD", sum, b.layer(block, layer, x, 1))
			x = b.apply("RELU", sum)
		}
	}
	x = b.apply("AVERAGE_POOL_2D", x)
	x.shape = []int{1, 1, 1, x.shape[3]}
	linear := weights["fc/weights"]
	linear.shape = append([]int{1, 1}, linear.shape...)
	output = b.convolve(x, linear, weights["fc/bias"], 1)
	output.name = "expression"
	return input, output, nil
}

type builder struct {
	weights map[string]*tensor
	count   int
}

func (b *builder) apply(kind string, inputs ...*tensor) *tensor {
	b.count++
	return &tensor{name: fmt.Sprint("step", b.count), shape: inputs[0].shape, madeBy: &operator{kind: kind, inputs: inputs}}
}

func (b *builder) layer(block, layer int, x *tensor, stride int) *tensor {
	prefix := fmt.Sprintf("dense%d/conv%d/", block, layer)
	if full, ok := b.weights[prefix+"filters"]; ok {
		return b.convolve(x, full, b.weights[prefix+"bias"], stride)
	}
	channels := x.shape[3]
	x = b.apply("DEPTHWISE_CONV_2D", x, permute(b.weights[prefix+"depthwise_filter"], 3, 0, 1, 2), &tensor{values: make([]float32, channels)})
	x.madeBy.stride, x.shape = stride, []int{1, x.shape[1] / stride, x.shape[2] / stride, channels}
	return b.convolve(x, b.weights[prefix+"pointwise_filter"], b.weights[prefix+"bias"], 1)
}

// convolve takes a kernel in TensorFlow's order: height, width, input, output.
func (b *builder) convolve(x, kernel, bias *tensor, stride int) *tensor {
	out := b.apply("CONV_2D", x, permute(kernel, 3, 0, 1, 2), bias)
	out.madeBy.stride, out.shape = stride, []int{1, x.shape[1] / stride, x.shape[2] / stride, kernel.shape[3]}
	return out
}

// readWeights reads TensorFlow.js weights, which are either float32 or quantised to bytes.
func readWeights(manifest, data []byte) (map[string]*tensor, error) {
	var groups [1]struct {
		Weights []struct {
			Name         string
			Shape        []int
			Quantization *struct{ Min, Scale float32 }
		}
	}
	if err := json.Unmarshal(manifest, &groups); err != nil {
		return nil, err
	}
	weights := map[string]*tensor{}
	for _, w := range groups[0].Weights {
		t, count := &tensor{shape: w.Shape}, 1
		for _, n := range w.Shape {
			count *= n
		}
		if q := w.Quantization; q == nil {
			t.values, data = widen(data[:4*count], typeFloat32), data[4*count:]
		} else {
			for _, v := range data[:count] {
				t.values = append(t.values, q.Min+float32(q.Scale*float32(v)))
			}
			data = data[count:]
		}
		weights[w.Name] = t
	}
	return weights, nil
}
