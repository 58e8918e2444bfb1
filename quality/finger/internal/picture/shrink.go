package picture

import (
	"image"
	"math"
)

const (
	// lobes is the reach of the Lanczos filter. Three keep the contrast of ridges that are few pixels apart.
	lobes = 3
	// weightBits is the precision of a weight. Two passes and the filter's overshoot must fit in 31 bits.
	weightBits = 10
)

// Shrink scales an image by a factor of at most 1. It holds one row at a time, so a large scan costs no more memory than the result.
func Shrink(img *image.Gray, factor float64) *image.Gray {
	if img.Rect.Empty() {
		return img
	}
	columns, rows := footprints(img.Rect.Dx(), factor), footprints(img.Rect.Dy(), factor)
	shrunk := image.NewGray(image.Rect(0, 0, len(columns), len(rows)))
	sums := make([]int32, img.Rect.Dx())
	for y, row := range rows {
		clear(sums)
		for k, weight := range row.weights {
			for x, v := range img.Pix[(row.first+k)*img.Stride:][:len(sums)] {
				sums[x] += weight * int32(v)
			}
		}
		for x, column := range columns {
			sum := int32(1 << (2*weightBits - 1))
			for k, v := range sums[column.first:][:len(column.weights)] {
				sum += column.weights[k] * v
			}
			shrunk.Pix[y*shrunk.Stride+x] = uint8(min(max(sum>>(2*weightBits), 0), 255))
		}
	}
	return shrunk
}

// footprint is the run of pixels that make one pixel of the result.
type footprint struct {
	first   int
	weights []int32
}

func footprints(length int, factor float64) []footprint {
	all := make([]footprint, max(int(math.Round(float64(length)*factor)), 1))
	var running []float64
	for i := range all {
		centre := min((float64(i)+0.5)/factor-0.5, float64(length-1))
		first, last := max(int(math.Ceil(centre-lobes/factor)), 0), min(int(centre+lobes/factor), length-1)
		running = append(running[:0], 0)
		for x := first; x <= last; x++ {
			distance := (float64(x) - centre) * factor
			running = append(running, running[x-first]+sinc(distance)*sinc(distance/lobes))
		}
		// Rounding the running total keeps the sum of the weights exact.
		scale := (1 << weightBits) / running[len(running)-1]
		all[i] = footprint{first, make([]int32, last-first+1)}
		for k := range all[i].weights {
			all[i].weights[k] = int32(math.Round(running[k+1]*scale) - math.Round(running[k]*scale))
		}
	}
	return all
}

func sinc(x float64) float64 {
	if x == 0 {
		return 1
	}
	return math.Sin(math.Pi*x) / (math.Pi * x)
}
