package nets

import (
	"math"

	"ficha/cmd/ficha-vision/internal/infer"
	"ficha/cmd/ficha-vision/internal/mesh"
	"ficha/cmd/ficha-vision/internal/models"
	"ficha/cmd/ficha-vision/internal/pixels"
)

// The sizes that the mesh and its refiners were trained with.
const (
	meshSide    = 192
	refinerSide = 16
	// A refiner answers in quarters of its cells.
	refinerUnits = 4
	// margin is how much larger than its subject each network's input is.
	margin = 1.5
)

// refinedParts are the parts that have a network of their own, which looks closely at the mesh network's features.
var refinedParts = [3]struct {
	network models.Network
	// The rows of the input run from one of these landmarks to the other.
	from, to int
	// landmarks are those that the network predicts, in its order.
	landmarks []int
}{
	{models.LeftEye, 33, 133, []int{
		33, 7, 163, 144, 145, 153, 154, 155, 133, 246, 161, 160, 159, 158, 157, 173, 130, 25, 110, 24, 23, 22, 26, 112,
		243, 247, 30, 29, 27, 28, 56, 190, 226, 31, 228, 229, 230, 231, 232, 233, 244, 113, 225, 224, 223, 222, 221, 189,
		35, 124, 46, 53, 52, 65, 143, 111, 117, 118, 119, 120, 121, 128, 245, 156, 70, 63, 105, 66, 107, 55, 193,
	}},
	{models.RightEye, 362, 263, []int{
		263, 249, 390, 373, 374, 380, 381, 382, 362, 466, 388, 387, 386, 385, 384, 398, 359, 255, 339, 254, 253, 252, 256, 341,
		463, 467, 260, 259, 257, 258, 286, 414, 446, 261, 448, 449, 450, 451, 452, 453, 464, 342, 445, 444, 443, 442, 441, 413,
		265, 353, 276, 283, 282, 295, 372, 340, 346, 347, 348, 349, 350, 357, 465, 383, 300, 293, 334, 296, 336, 285, 417,
	}},
	{models.Lips, 61, 291, []int{
		61, 146, 91, 181, 84, 17, 314, 405, 321, 375, 291, 185, 40, 39, 37, 0, 267, 269, 270, 409,
		78, 95, 88, 178, 87, 14, 317, 402, 318, 324, 308, 191, 80, 81, 82, 13, 312, 311, 310, 415,
		76, 77, 90, 180, 85, 16, 315, 404, 320, 307, 306, 184, 74, 73, 72, 11, 302, 303, 304, 408,
		62, 96, 89, 179, 86, 15, 316, 403, 319, 325, 292, 183, 42, 41, 38, 12, 268, 271, 272, 407,
	}},
}

// Sketch fits the mesh to a detection, well enough to say whether it is a face and where.
func (n *Nets) Sketch(photo Photo, d Detection) *mesh.Face {
	face, _ := n.fit(photo, pixels.Centred(d.Centre, d.Level(), margin*d.Side, meshSide))
	return face
}

// Refine fits the mesh again, framed as the network was trained, and then the eyes, irises and lips.
func (n *Nets) Refine(photo Photo, sketch *mesh.Face) *mesh.Face {
	around := enclose(sketch.Points[:], sketch.Axes().Right, 1)
	axes := pixels.Centred(around.At(0.5, 0.5), around.Right, max(around.Right.Length(), around.Down.Length()), meshSide)
	face, features := n.fit(photo, axes)
	for i, part := range refinedParts {
		near := enclose(face.Trace(part.landmarks), face.Points[part.to].Sub(face.Points[part.from]), refinerSide)
		refiner := n.refiners[i]
		sampleFeatures(refiner.Input, features, axes, near)
		refiner.Run()
		point := func(output, k int) pixels.Point {
			xy := refiner.Outputs[output].Pixel(0)[2*k:]
			return near.At(float64(xy[0])/refinerUnits, float64(xy[1])/refinerUnits)
		}
		for k, landmark := range part.landmarks {
			face.Points[landmark] = point(0, k)
		}
		if i < len(face.Irises) {
			face.Irises[i] = mesh.Circle{Centre: point(1, 0), Radius: point(1, 1).Sub(point(1, 3)).Length() / 2}
		}
	}
	return face
}

func (n *Nets) fit(photo Photo, axes pixels.Axes) (face *mesh.Face, features *infer.Tensor) {
	out := see(n.mesh, photo.Sample(axes, meshSide), [3]float32{}, 1.0/255)
	xyz := out[0].Pixel(0)
	face = &mesh.Face{Confidence: float64(out[1].Pixel(0)[0])}
	for i := range face.Points {
		face.Points[i], face.Depth[i] = axes.At(float64(xyz[3*i]), float64(xyz[3*i+1])), float64(xyz[3*i+2])*axes.Right.Length()
	}
	return face, out[2]
}

// enclose returns a grid of n by n cells over the box around some points, with the margin, and with rows in a direction.
func enclose(points []pixels.Point, direction pixels.Point, n int) pixels.Axes {
	right := direction.Add(pixels.Point{X: 1e-6}).Unit()
	turned := pixels.Axes{Right: right, Down: right.Clockwise()}
	low := turned.Locate(points[0])
	high := low
	for _, p := range points {
		p = turned.Locate(p)
		low, high = pixels.Point{X: min(low.X, p.X), Y: min(low.Y, p.Y)}, pixels.Point{X: max(high.X, p.X), Y: max(high.Y, p.Y)}
	}
	size := high.Sub(low).Times(margin)
	corner := low.Mid(high).Sub(size.Times(0.5))
	return pixels.Axes{Origin: turned.At(corner.X, corner.Y), Right: right.Times(size.X / float64(n)), Down: turned.Down.Times(size.Y / float64(n))}
}

// sampleFeatures interpolates the features of the grid whole at the corners of the cells of the grid part.
func sampleFeatures(input, features *infer.Tensor, whole, part pixels.Axes) {
	clear(input.Values())
	last := float64(features.Side - 1)
	for cell := range refinerSide * refinerSide {
		at := whole.Locate(part.At(float64(cell%refinerSide), float64(cell/refinerSide))).Times(float64(features.Side) / meshSide)
		if inside := at.X >= 0 && at.Y >= 0 && at.X < last && at.Y < last; !inside {
			continue
		}
		column, right := math.Modf(at.X)
		row, down := math.Modf(at.Y)
		x, y, corner, out := float32(right), float32(down), int(row)*features.Side+int(column), input.Pixel(cell)
		a, b, c, d := features.Pixel(corner), features.Pixel(corner+1), features.Pixel(corner+features.Side), features.Pixel(corner+features.Side+1)
		for k := range out {
			out[k] = (a[k]*(1-x)+b[k]*x)*(1-y) + (c[k]*(1-x)+d[k]*x)*y
		}
	}
}
