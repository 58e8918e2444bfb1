package nets

import (
	"cmp"
	"math"
	"slices"

	"ficha/cmd/ficha-vision/internal/infer"
	"ficha/cmd/ficha-vision/internal/pixels"
)

// The detector is all convolutions, so a larger input finds smaller faces.
const (
	nearSide, farSide = 128, 256
	// An anchor predicts a box and six points: the eyes, the nose, the mouth and the ears.
	valuesPerAnchor = 16
	minAnchorScore  = 0.4
	// In profile the eyes are closer than profileSpread, and the nose is profileTurn of the box from the ears.
	profileSpread, profileTurn = 0.55, 0.3
)

// Detection is a likely face.
type Detection struct {
	Centre pixels.Point
	// Across runs from the picture's left eye to its right one.
	Across pixels.Point
	// Down runs from between the eyes to the mouth.
	Down pixels.Point
	// Turn is how far the nose lies to the right of the point between the ears.
	Turn        float64
	Side, Score float64
}

// Overlaps reports whether two detections are of one face.
func (d Detection) Overlaps(other Detection) bool {
	return d.Centre.Sub(other.Centre).Length() < max(d.Side, other.Side)/2
}

// Level returns the direction of the face's right. It holds in profile too, where the eyes coincide.
func (d Detection) Level() pixels.Point {
	return d.Across.Sub(d.Down.Clockwise()).Add(pixels.Point{X: 1e-6}).Unit()
}

// Profile returns the yaw, in degrees, of an upright head seen so far from the side that the mesh cannot follow it.
// From the front, the eyes are as far from each other as from the mouth.
func (d Detection) Profile() (yaw float64, ok bool) {
	spread := max(0, d.Across.X) / d.Down.Length()
	return math.Copysign(math.Acos(min(spread, 1))*180/math.Pi, -d.Turn), spread < profileSpread && d.Down.Y > math.Abs(d.Down.X) && math.Abs(d.Turn) > profileTurn*d.Side
}

// DetectNear finds faces that fill a fifth or more of a square of the photo, the likeliest first.
func (n *Nets) DetectNear(photo Photo, centre pixels.Point, side float64) []Detection {
	return detect(n.nearDetector, photo, centre, side)
}

// DetectFar finds faces of half the size that DetectNear does, at four times its cost.
func (n *Nets) DetectFar(photo Photo, centre pixels.Point, side float64) []Detection {
	return detect(n.farDetector, photo, centre, side)
}

func detect(detector *infer.Net, photo Photo, centre pixels.Point, side float64) []Detection {
	n := detector.Input.Side
	out := see(detector, photo.Sample(pixels.Centred(centre, pixels.Point{X: 1}, side, n), n), [3]float32{127.5, 127.5, 127.5}, 1/127.5)
	var anchors []Detection
	for layer := range slices.Chunk(out, 2) {
		cells := pixels.Centred(centre, pixels.Point{X: 1}, side, layer[0].Side)
		anchors = append(anchors, readAnchors(layer[0], layer[1], cells, side/float64(n))...)
	}
	return merge(anchors)
}

// readAnchors reads one grid of predictions, which are in units of the detector's pixels.
func readAnchors(scores, boxes *infer.Tensor, cells pixels.Axes, unit float64) (found []Detection) {
	for i := range scores.Side * scores.Side * scores.Channels {
		cell, anchor := i/scores.Channels, i%scores.Channels
		score := logistic(float64(scores.Pixel(cell)[anchor]))
		if score < minAnchorScore {
			continue
		}
		value := func(k int) float64 { return unit * float64(boxes.Pixel(cell)[anchor*valuesPerAnchor+k]) }
		point := func(k int) pixels.Point {
			return cells.At(float64(cell%scores.Side)+0.5, float64(cell/scores.Side)+0.5).Add(pixels.Point{X: value(k), Y: value(k + 1)})
		}
		left, right, nose, mouth, ears := point(4), point(6), point(8), point(10), point(12).Mid(point(14))
		found = append(found, Detection{point(0), right.Sub(left), mouth.Sub(left.Mid(right)), nose.X - ears.X, value(2), score})
	}
	return found
}

// merge averages the anchors that saw one face, and keeps their best score.
func merge(anchors []Detection) (faces []Detection) {
	slices.SortStableFunc(anchors, func(a, b Detection) int { return cmp.Compare(b.Score, a.Score) })
	for len(anchors) > 0 {
		best, sum := anchors[0], Detection{}
		if anchors = anchors[1:]; best.Side <= 0 {
			continue
		}
		add := func(d Detection) {
			d = d.scaled(d.Score)
			sum = Detection{sum.Centre.Add(d.Centre), sum.Across.Add(d.Across), sum.Down.Add(d.Down), sum.Turn + d.Turn, sum.Side + d.Side, sum.Score + d.Score}
		}
		add(best)
		anchors = slices.DeleteFunc(anchors, func(d Detection) bool {
			if best.Overlaps(d) {
				add(d)
			}
			return best.Overlaps(d)
		})
		sum = sum.scaled(1 / sum.Score)
		sum.Score = best.Score
		faces = append(faces, sum)
	}
	return faces
}

func (d Detection) scaled(k float64) Detection {
	return Detection{d.Centre.Times(k), d.Across.Times(k), d.Down.Times(k), d.Turn * k, d.Side * k, d.Score}
}
