package main

import "fmt"

// tensor is a value of a graph, with its shape in NHWC order. A constant has values.
type tensor struct {
	name   string
	shape  []int
	values []float32
	madeBy *operator
}

// operator is a step of a graph, under its TensorFlow Lite name. None of our graphs fuses an activation into one.
type operator struct {
	kind   string
	inputs []*tensor
	stride int
}

// toONNX rewrites the part of a graph that leads from input to outputs, in NCHW order.
func toONNX(input *tensor, outputs ...*tensor) ([]byte, error) {
	w := &onnxWriter{written: map[*tensor]bool{input: true}}
	w.unstack(input)
	for _, out := range outputs {
		if err := w.visit(out); err != nil {
			return nil, err
		}
	}
	return w.model(input, outputs), nil
}

func (w *onnxWriter) visit(t *tensor) error {
	if w.written[t] || t.values != nil {
		return nil
	}
	if t.madeBy == nil {
		return fmt.Errorf("nothing makes the tensor %s", t.name)
	}
	for _, in := range t.madeBy.inputs {
		if err := w.visit(in); err != nil {
			return err
		}
	}
	w.written[t] = true
	return w.translate(t)
}

var sameInONNX = map[string]string{"ADD": "Add", "MUL": "Mul", "RELU": "Relu", "LOGISTIC": "Sigmoid", "AVERAGE_POOL_2D": "GlobalAveragePool"}

func (w *onnxWriter) translate(out *tensor) error {
	op, in := out.madeBy, out.madeBy.inputs
	switch op.kind {
	case "CONV_2D":
		w.convolution("Conv", out, permute(in[1], 0, 3, 1, 2), window(out, in[1].shape[1])...)
	case "DEPTHWISE_CONV_2D":
		w.convolution("Conv", out, permute(in[1], 3, 0, 1, 2), append(window(out, in[1].shape[1]), intAttribute("group", out.shape[3]))...)
	case "Convolution2DTransposeBias":
		w.convolution("ConvTranspose", out, permute(in[1], 3, 0, 1, 2), intsAttribute("kernel_shape", 2, 2), intsAttribute("strides", 2, 2))
	case "MAX_POOL_2D":
		w.node("MaxPool", out.name, []string{in[0].name}, window(out, op.stride)...)
	case "PRELU":
		w.node("PRelu", out.name, []string{in[0].name, w.constant(out.name+"/slope", in[1].values, len(in[1].values), 1, 1)})
	case "PAD":
		w.node("Pad", out.name, []string{in[0].name}, intsAttribute("pads", 0, 0, 0, 0, 0, out.shape[3]-in[0].shape[3], 0, 0))
	case "HARD_SWISH":
		w.node("HardSigmoid", out.name+"/gate", []string{in[0].name}, floatAttribute("alpha", 1.0/6), floatAttribute("beta", 0.5))
		w.node("Mul", out.name, []string{in[0].name, out.name + "/gate"})
	case "RESIZE_BILINEAR":
		// OpenCV 4.6 centres pixels as TensorFlow Lite does only under this name.
		w.node("Resize", out.name, []string{in[0].name, w.constant(out.name+"/scales", []float32{1, 1, 2, 2}, 4)},
			stringAttribute("mode", "linear"), stringAttribute("coordinate_transformation_mode", "pytorch_half_pixel"))
	default:
		kind, ok := sameInONNX[op.kind]
		if !ok {
			return fmt.Errorf("the tensor %s needs the unknown operator %q", out.name, op.kind)
		}
		var names []string
		for _, t := range in {
			names = append(names, t.name)
		}
		w.node(kind, out.name, names)
	}
	return nil
}

func (w *onnxWriter) convolution(kind string, out, kernel *tensor, attributes ...message) {
	in := out.madeBy.inputs
	weights, bias := w.constant(out.name+"/weights", kernel.values, kernel.shape...), w.constant(out.name+"/bias", in[2].values, out.shape[3])
	w.node(kind, out.name, []string{in[0].name, weights, bias}, attributes...)
}

// window describes a square sliding window. Its padding follows from the shapes; TensorFlow puts the odd pixel last.
func window(out *tensor, size int) []message {
	stride := out.madeBy.stride
	pad := max(0, (out.shape[1]-1)*stride+size-out.madeBy.inputs[0].shape[1])
	return []message{
		intsAttribute("kernel_shape", size, size), intsAttribute("strides", stride, stride),
		intsAttribute("pads", pad/2, pad/2, pad-pad/2, pad-pad/2),
	}
}

// permute returns a four-dimensional constant whose axis i is axis order[i] of t.
func permute(t *tensor, order ...int) *tensor {
	strides := [4]int{t.shape[1] * t.shape[2] * t.shape[3], t.shape[2] * t.shape[3], t.shape[3], 1}
	out := &tensor{values: make([]float32, len(t.values))}
	for _, axis := range order {
		out.shape = append(out.shape, t.shape[axis])
	}
	for i := range out.values {
		from, rest := 0, i
		for axis := 3; axis >= 0; axis-- {
			from, rest = from+rest%out.shape[axis]*strides[order[axis]], rest/out.shape[axis]
		}
		out.values[i] = t.values[from]
	}
	return out
}
