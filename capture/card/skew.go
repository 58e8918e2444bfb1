package card

import (
	"image"
	"math"
)

// skew returns the angle, in radians, at which the page's thin dark marks line up best in rows and columns.
func skew(page *image.Gray) float64 {
	rows, columns := marks(page), marks(transpose(page))
	bins := make([]int, 3*(page.Rect.Dx()+page.Rect.Dy()))
	sharpest := func(around, reach, step float64) (best float64) {
		most := -1
		for degrees := around - reach; degrees <= around+reach; degrees += step {
			slope := math.Tan(degrees * math.Pi / 180)
			if s := sharpness(rows, slope, bins) + sharpness(columns, -slope, bins); s > most {
				most, best = s, degrees
			}
		}
		return best
	}
	return sharpest(sharpest(0, maxSkew, coarseSkewStep), coarseSkewStep, fineSkewStep) * math.Pi / 180
}

// marks lists pixels with lighter paper above and below. The edge of a dark margin is not among them.
func marks(img *image.Gray) (found []image.Point) {
	const everyColumn = 3
	reach := lineReach * img.Stride
	for y := lineReach; y < img.Rect.Dy()-lineReach; y++ {
		for x := 0; x < img.Stride; x += everyColumn {
			if i := y*img.Stride + x; int(min(img.Pix[i-reach], img.Pix[i+reach]))-int(img.Pix[i]) > 2*lineContrast {
				found = append(found, image.Pt(x, y))
			}
		}
	}
	return found
}

func sharpness(marks []image.Point, slope float64, bins []int) (sum int) {
	clear(bins)
	for _, m := range marks {
		bins[int(float64(m.Y+len(bins)/3)+0.5-slope*float64(m.X))]++
	}
	for i := 2; i < len(bins); i++ {
		step := bins[i] - bins[i-2]
		sum += step * step
	}
	return sum
}
