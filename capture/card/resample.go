package card

import (
	"image"
	"math"
)

// phases is how many positions between two pixels have weights of their own.
const phases = 64

// cubic holds Catmull-Rom weights, which keep ridges as sharp as they were scanned.
var cubic = func() (weights [phases][4]float32) {
	for i := range weights {
		t := float32(i) / phases
		weights[i] = [4]float32{((2-t)*t - 1) * t / 2, ((3*t-5)*t*t + 2) / 2, ((4-3*t)*t + 1) * t / 2, (t - 1) * t * t / 2}
	}
	return weights
}()

// resample draws src on dst through a map from dst to src that keeps its scale.
// It returns how many pixels fell outside src, and leaves those as they were.
func resample(dst, src *image.Gray, to affine) (outside int) {
	width, height := src.Rect.Dx(), src.Rect.Dy()
	for y := range dst.Rect.Dy() {
		row := dst.Pix[y*dst.Stride:][:dst.Rect.Dx()]
		start := to.apply(point{0.5, float64(y) + 0.5})
		for x := range row {
			u := int(math.Floor((start[0]+to[0][0]*float64(x)-0.5)*phases + 0.5))
			v := int(math.Floor((start[1]+to[1][0]*float64(x)-0.5)*phases + 0.5))
			if u < phases || v < phases || u >= (width-2)*phases || v >= (height-2)*phases {
				outside++
				continue
			}
			w, at, sum := &cubic[u%phases], (v/phases-1)*src.Stride+u/phases-1, float32(0.5)
			for _, weight := range &cubic[v%phases] {
				p := src.Pix[at : at+4]
				sum += weight * (w[0]*float32(p[0]) + w[1]*float32(p[1]) + w[2]*float32(p[2]) + w[3]*float32(p[3]))
				at += src.Stride
			}
			row[x] = uint8(min(max(int(sum), 0), 255))
		}
	}
	return outside
}

// shrink averages squares of factor pixels.
func shrink(src *image.Gray, factor int) *image.Gray {
	dst := image.NewGray(image.Rect(0, 0, src.Rect.Dx()/factor, src.Rect.Dy()/factor))
	columns := make([]int, dst.Stride*factor)
	for y := range dst.Rect.Dy() {
		clear(columns)
		for line := range factor {
			for x, v := range src.Pix[(y*factor+line)*src.Stride:][:len(columns)] {
				columns[x] += int(v)
			}
		}
		for x := range dst.Stride {
			sum := 0
			for _, v := range columns[x*factor:][:factor] {
				sum += v
			}
			dst.Pix[y*dst.Stride+x] = uint8(sum / (factor * factor))
		}
	}
	return dst
}

func transpose(src *image.Gray) *image.Gray {
	dst := image.NewGray(image.Rect(0, 0, src.Rect.Dy(), src.Rect.Dx()))
	for y := range src.Rect.Dy() {
		for x, v := range src.Pix[y*src.Stride:][:src.Rect.Dx()] {
			dst.Pix[x*dst.Stride+y] = v
		}
	}
	return dst
}

func white(width, height int) *image.Gray {
	img := image.NewGray(image.Rect(0, 0, width, height))
	for i := range img.Pix {
		img.Pix[i] = math.MaxUint8
	}
	return img
}

func centre(img *image.Gray) point {
	return point{float64(img.Rect.Dx()) / 2, float64(img.Rect.Dy()) / 2}
}
