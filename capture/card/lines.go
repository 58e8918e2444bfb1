package card

import (
	"image"
	"math"
)

// lines tells where a level image has horizontal lines. Vertical ones are those of the transposed image.
type lines struct {
	img           *image.Gray
	width, height int
	// sums holds, for each row, the running count of pixels that have a line within lineSlack of them.
	sums []int16
}

func findLines(img *image.Gray) lines {
	l := lines{img: img, width: img.Rect.Dx(), height: img.Rect.Dy()}
	smooth, near := smoothRows(img), make([]bool, len(img.Pix))
	for i := lineReach * l.width; i < len(smooth)-lineReach*l.width; i++ {
		above := max(smooth[i-lineReach*l.width], smooth[i-lineReach/2*l.width])
		below := max(smooth[i+lineReach*l.width], smooth[i+lineReach/2*l.width])
		if int(min(above, below))-int(smooth[i]) >= lineContrast {
			for d := -lineSlack; d <= lineSlack; d++ {
				near[i+d*l.width] = true
			}
		}
	}
	l.sums = make([]int16, l.height*(l.width+1))
	for y := range l.height {
		sums := l.sums[y*(l.width+1):]
		for x, found := range near[y*l.width:][:l.width] {
			if sums[x+1] = sums[x]; found {
				sums[x+1]++
			}
		}
	}
	return l
}

// smoothRows gives each pixel the lightest grey within lineRun along its row, so that only unbroken lines stay dark.
func smoothRows(img *image.Gray) []uint8 {
	out := append([]uint8(nil), img.Pix...)
	for covered := 1; covered < lineRun; {
		step := min(covered, lineRun-covered)
		for i := range max(len(out)-step, 0) {
			out[i] = max(out[i], out[i+step])
		}
		covered += step
	}
	return append(make([]uint8, lineRun/2, len(out)+lineRun), out...)[:len(out)]
}

// count returns how much of row y, between two columns, has a line.
func (l lines) count(y, from, to int) int {
	if y < 0 || y >= l.height {
		return 0
	}
	sums := l.sums[y*(l.width+1):]
	return int(sums[min(max(to, 0), l.width)] - sums[min(max(from, 0), l.width)])
}

// probe returns the exact height of the middle of a line that passes near (x, y).
func (l lines) probe(x, y int, thickness float64) (middle float64, found bool) {
	reach := probeReach + int(thickness/2)
	if x < probeLength/2 || x+probeLength/2 > l.width || y < reach || y+reach >= l.height {
		return 0, false
	}
	greys, darkest := make([]float64, 2*reach+1), 0
	for i := range greys {
		for _, v := range l.img.Pix[(y-reach+i)*l.width+x-probeLength/2:][:probeLength] {
			greys[i] += float64(v) / probeLength
		}
		if greys[i] < greys[darkest] {
			darkest = i
		}
	}
	paper := min(greys[0], greys[len(greys)-1])
	if paper-greys[darkest] < lineContrast {
		return 0, false
	}
	var sum, weights float64
	for i, grey := range greys {
		if weight := (paper+greys[darkest])/2 - grey; weight > 0 && math.Abs(float64(i-darkest)) <= thickness+1 {
			sum, weights = sum+weight*float64(i), weights+weight
		}
	}
	return float64(y-reach) + sum/weights + 0.5, true
}
