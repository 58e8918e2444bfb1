package nets

import (
	"math"
	"slices"

	"ficha/cmd/ficha-vision/internal/mesh"
	"ficha/cmd/ficha-vision/internal/pixels"
)

const (
	segmenterSide = 256
	// sceneSide is the side of the square that is segmented, in head lengths. It holds the loosest crop of an adult.
	sceneSide = 1.9

	expressionSide = 112
	// expressionMargin is the side of the expression network's input, as a share of the face's height.
	expressionMargin = 1.05
)

var expressionMean = [3]float32{122.782, 117.001, 104.298}

// Segment tells the person from the background, around the head.
func (n *Nets) Segment(photo Photo, face *mesh.Face) *pixels.Mask {
	head := face.Head()
	axes := pixels.Centred(head.Eyes().Mid(face.Points[mesh.NoseTip]), pixels.Point{X: 1}, sceneSide*head.Length(), segmenterSide)
	out := see(n.segmenter, photo.Sample(axes, segmenterSide), [3]float32{}, 1.0/255)
	return &pixels.Mask{Axes: axes, Side: segmenterSide, Chance: slices.Clone(out[0].Values())}
}

// Expression gives the chances of neutral, happy, sad, angry, fearful, disgusted and surprised, in that order.
// It averages the face with its mirror image, which steadies the answer.
func (n *Nets) Expression(photo Photo, face *mesh.Face) (chances [7]float64) {
	around := enclose(face.Trace(mesh.Oval), face.Axes().Right, 1)
	axes := pixels.Centred(around.At(0.5, 0.5), around.Right, around.Down.Length()*expressionMargin/margin, expressionSide)
	mirrored := pixels.Axes{Origin: axes.At(expressionSide, 0), Right: axes.Right.Times(-1), Down: axes.Down}
	var logits [7]float32
	for _, view := range []pixels.Axes{axes, mirrored} {
		for i, logit := range see(n.expression, photo.Sample(view, expressionSide), expressionMean, 1.0/255)[0].Pixel(0) {
			logits[i] += logit / 2
		}
	}
	for i := range chances {
		var sum float64
		for _, other := range logits {
			sum += math.Exp(float64(other - logits[i]))
		}
		chances[i] = 1 / sum
	}
	return chances
}
