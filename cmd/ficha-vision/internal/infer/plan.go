package infer

// #include "kernels.h"
import "C"

import "slices"

// planner turns nodes into steps. It folds shortcuts and activations into the step before them.
type planner struct {
	graph
	net     *Net
	tensors map[string]*Tensor
	readers map[string]int
}

func plan(g graph, side int) *Net {
	p := planner{graph: g, net: &Net{}, tensors: map[string]*Tensor{}, readers: map[string]int{}}
	for _, n := range g.nodes {
		for _, name := range n.in {
			if n.kind != "HardSigmoid" {
				p.readers[name]++
			}
		}
	}
	for _, n := range g.nodes {
		if n.kind == "Reshape" {
			p.net.Input = &Tensor{Side: side, Channels: g.channels, pitch: g.channels}
			p.tensors[n.out] = p.net.Input
		} else {
			p.tensors[n.out] = p.add(n, p.tensors[n.in[0]])
		}
		if out := p.tensors[n.out]; out != nil {
			out.readers += p.readers[n.out]
		}
		for _, name := range n.in {
			if in := p.tensors[name]; in != nil && n.kind != "HardSigmoid" {
				in.readers--
			}
		}
	}
	p.net.allocate()
	return p.net
}

// add plans a node and returns its output.
func (p *planner) add(n node, in *Tensor) *Tensor {
	switch n.kind {
	case "Conv":
		return p.convolution(n, in)
	case "ConvTranspose":
		return p.transposed(n, in)
	case "Relu":
		return p.activate(in, C.LEAKY, nil)
	case "PRelu":
		return p.activate(in, C.LEAKY, p.constants[n.in[1]].values)
	case "HardSigmoid":
		return nil // It only ever gates its own input, which the Mul that follows does.
	case "Mul":
		if p.tensors[n.in[1]] == nil {
			return p.activate(in, C.HARD_SWISH, nil)
		}
		s := p.step(C.SCALE, in, in.Side, in.Channels)
		s.other = p.tensors[n.in[1]]
		return s.out
	case "Add":
		return p.sum(in, p.tensors[n.in[1]])
	case "MaxPool":
		return p.step(C.MAX_POOL, in, in.Side/2, in.Channels).out
	case "GlobalAveragePool":
		return p.step(C.AVERAGE, in, 1, in.Channels).out
	case "Resize":
		return p.step(C.DOUBLE, in, 2*in.Side, in.Channels).out
	case "Sigmoid":
		return p.step(C.SIGMOID, in, in.Side, in.Channels).withPitch(in.pitch)
	case "Pad", "Flatten":
		return in // Padded channels only ever go to an Add, which takes missing ones for zero.
	case "Concat":
		for _, name := range n.in {
			p.net.Outputs = append(p.net.Outputs, p.tensors[name])
		}
		return nil
	}
	panic("unknown operator " + n.kind)
}

func (p *planner) step(kind C.enum_kind, in *Tensor, side, channels int) *step {
	out := &Tensor{Side: side, Channels: channels, pitch: (channels + C.LANES - 1) / C.LANES * C.LANES}
	s := &step{in: in, out: out, shape: C.step{
		kind: kind, in_side: C.int(in.Side), in_channels: C.int(in.Channels), in_pitch: C.int(in.pitch), out_side: C.int(side), out_pitch: C.int(out.pitch),
	}}
	p.net.steps = append(p.net.steps, s)
	return s
}

func (s *step) withPitch(pitch int) *Tensor {
	s.out.pitch, s.shape.out_pitch = pitch, C.int(pitch)
	return s.out
}

// open returns the last step if it made a tensor that nothing else reads, and can still be given an activation.
func (p *planner) open(t *Tensor) *step {
	last := p.net.steps[len(p.net.steps)-1]
	finishes := last.shape.kind != C.AVERAGE && last.shape.kind != C.SPREAD && last.shape.kind != C.SIGMOID
	if last.out == t && t.readers == 1 && finishes && last.shape.activation == C.LINEAR {
		return last
	}
	return nil
}

func (p *planner) activate(in *Tensor, activation C.enum_activation, slopes []float32) *Tensor {
	s := p.open(in)
	if s == nil {
		s = p.step(C.COPY, in, in.Side, in.Channels)
	}
	s.shape.activation, s.slopes = activation, padded(slopes, s.out.pitch)
	return s.out
}

func (p *planner) sum(a, b *Tensor) *Tensor {
	if b.Channels > a.Channels || b.Channels == a.Channels && p.open(b) != nil {
		a, b = b, a
	}
	s := p.open(a)
	if s == nil || s.other != nil {
		s = p.step(C.COPY, a, a.Side, a.Channels)
	}
	s.other, s.shape.other_pitch = b, C.int(b.pitch)
	return s.out
}

func (p *planner) convolution(n node, in *Tensor) *Tensor {
	kernel, pads := p.constants[n.in[1]], n.attributes["pads"]
	channels, depth, size, stride := kernel.dims[0], kernel.dims[1], kernel.dims[2], n.attributes["strides"][0]
	kind, pitch := C.enum_kind(C.CONVOLVE), in.pitch
	if n.attributes["group"] != nil {
		kind, pitch = C.DEPTHWISE, 1
	}
	s := p.step(kind, in, (in.Side+pads[0]+pads[2]-size)/stride+1, channels)
	s.shape.size, s.shape.stride, s.shape.pad = C.int(size), C.int(stride), C.int(pads[0])
	// The kernels want the weights by tap, then input channel, then output channel.
	taps := size * size
	s.weights, s.bias = make([]float32, taps*pitch*s.out.pitch), padded(p.constants[n.in[2]].values, s.out.pitch)
	for i, w := range kernel.values {
		s.weights[(i%taps*pitch+i/taps%depth)*s.out.pitch+i/taps/depth] = w
	}
	p.net.scratch = padded(nil, max(len(p.net.scratch), taps*pitch*s.out.Side))
	return s.out
}

// transposed plans a transposed convolution of 2 by 2 to one channel, as a convolution to four channels that are then spread.
func (p *planner) transposed(n node, in *Tensor) *Tensor {
	const taps = 4
	s := p.step(C.CONVOLVE, in, in.Side, taps)
	s.shape.size, s.shape.stride = 1, 1
	s.bias = slices.Repeat(p.constants[n.in[2]].values, s.out.pitch)
	for weights := range slices.Chunk(p.constants[n.in[1]].values, taps) {
		s.weights = append(s.weights, padded(weights, s.out.pitch)...)
	}
	return p.step(C.SPREAD, s.out, 2*in.Side, 1).withPitch(1)
}

func padded(values []float32, length int) []float32 {
	out := make([]float32, length)
	copy(out, values)
	return out
}

// allocate gives each tensor the buffer that was freed last, which is still in the cache.
func (n *Net) allocate() {
	lastRead := map[*Tensor]int{}
	for i, s := range n.steps {
		lastRead[s.in], lastRead[s.other] = i, i
	}
	for _, out := range n.Outputs {
		lastRead[out] = len(n.steps)
	}
	var free []*[]float32
	give := func(t *Tensor) {
		if t.buffer = new([]float32); len(free) > 0 {
			t.buffer, free = free[len(free)-1], free[:len(free)-1]
		}
		if size := t.Side * t.Side * t.pitch; size > len(*t.buffer) {
			*t.buffer = make([]float32, size)
		}
	}
	give(n.Input)
	for i, s := range n.steps {
		give(s.out)
		for _, t := range slices.Compact([]*Tensor{s.other, s.in}) {
			if t != nil && lastRead[t] == i {
				free = append(free, t.buffer)
			}
		}
	}
}
