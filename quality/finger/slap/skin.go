package slap

import (
	"image"
	"math"
	"math/cmplx"
	"slices"
)

// skin maps where an image shows friction ridges, with a ring of empty cells around it.
type skin struct {
	cols, rows int
	present    []bool
	// flow is the direction across the ridges, with its angle doubled; it is as long as they are parallel.
	flow []complex128
	// coherence is the length of the flow, averaged over a few cells.
	coherence []float64
	// ridged is the depth of the valleys that run parallel, and usual is its typical value.
	ridged []float64
	usual  float64
	paper  uint8
}

// findSkin looks for valleys: thin light lines between two dark ones, which print, pen strokes and stains seldom have.
func findSkin(img *image.Gray) *skin {
	size := img.Rect.Size()
	s := &skin{cols: size.X/cell + 2, rows: size.Y/cell + 2, paper: paperLevel(img)}
	s.present, s.flow = make([]bool, s.cols*s.rows), make([]complex128, s.cols*s.rows)
	s.coherence, s.ridged = make([]float64, s.cols*s.rows), make([]float64, s.cols*s.rows)
	valleys := make([]float64, s.cols*s.rows)
	for row := 1; row < s.rows-1; row++ {
		for col := 1; col < s.cols-1; col++ {
			area := image.Rect(col-1, row-1, col, row)
			area = image.Rectangle{area.Min.Mul(cell), area.Max.Mul(cell)}.Intersect(image.Rectangle{Max: size}.Inset(wideReach))
			valleys[row*s.cols+col], s.flow[row*s.cols+col] = measureCell(img, area)
		}
	}
	valleys = blur(s, valleys, 2)
	for i, flow := range blur(s, slices.Clone(s.flow), 1) {
		s.coherence[i] = cmplx.Abs(flow)
		s.ridged[i] = valleys[i] * min(s.coherence[i]/fullCoherence, 1)
	}
	s.usual = typical(s.ridged)
	threshold := max(minValleyDepth, skinShare*s.usual)
	for i, nearby := range s.highestNearby(valleys) {
		s.present[i] = s.ridged[i] > threshold && valleys[i] > edgeShare*nearby
	}
	s.fillHoles()
	s.cutThreads()
	return s
}

// measureCell returns the mean depth of valleys, and the flow, from every other row.
func measureCell(img *image.Gray, area image.Rectangle) (float64, complex128) {
	var depth, xx, yy, xy int
	p, down := img.Pix, img.Stride
	for y := area.Min.Y; y < area.Max.Y; y += 2 {
		for i := y*down + area.Min.X + y/2%2; i < y*down+area.Max.X; i += 2 {
			sides := min(
				max(p[i-narrowReach], p[i+narrowReach]), max(p[i-narrowReach*down], p[i+narrowReach*down]),
				max(p[i-wideReach], p[i+wideReach]), max(p[i-wideReach*down], p[i+wideReach*down]))
			depth += min(max(int(p[i])-int(sides)-valleyNoise, 0), valleyFull)
			gx, gy := int(p[i+1])-int(p[i-1]), int(p[i+down])-int(p[i-down])
			xx, yy, xy = xx+gx*gx, yy+gy*gy, xy+gx*gy
		}
	}
	energy := float64(xx + yy + 1)
	return float64(depth) / (cell * cell / 4), complex(float64(xx-yy)/energy, float64(2*xy)/energy)
}

// blur averages over 3x3 cells, some number of times. It overwrites values.
func blur[T float64 | complex128](s *skin, values []T, times int) []T {
	blurred := make([]T, len(values))
	for _, step := range slices.Repeat([]int{1, s.cols}, times) {
		for row := 1; row < s.rows-1; row++ {
			for i := row*s.cols + 1; i < (row+1)*s.cols-1; i++ {
				blurred[i] = (values[i-step] + values[i] + values[i+step]) * (1.0 / 3)
			}
		}
		values, blurred = blurred, values
	}
	return values
}

// highestNearby returns the highest value within edgeReach of each cell, along both axes.
func (s *skin) highestNearby(values []float64) []float64 {
	for _, step := range []int{1, s.cols} {
		highest := slices.Clone(values)
		for i := range values {
			for j := i - edgeReach*step; j <= i+edgeReach*step; j += step {
				if j >= 0 && j < len(values) && values[j] > highest[i] {
					highest[i] = values[j]
				}
			}
		}
		values = highest
	}
	return values
}

// typical weighs each value by itself, so that the amount of background does not matter.
func typical(values []float64) float64 {
	sum, squares := math.SmallestNonzeroFloat64, 0.0
	for _, v := range values {
		sum += v
		squares += v * v
	}
	return squares / sum
}

func paperLevel(img *image.Gray) uint8 {
	var counts [256]int
	total := 0
	for y := 0; y < img.Rect.Dy(); y += cell / 2 {
		for x := 0; x < img.Rect.Dx(); x += cell / 2 {
			counts[img.Pix[y*img.Stride+x]]++
			total++
		}
	}
	level := 0
	for darker := counts[0]; float64(darker) < paperShare*float64(total); darker += counts[level] {
		level++
	}
	return uint8(level)
}

// fillHoles counts as skin the small patches that skin surrounds.
func (s *skin) fillHoles() {
	seen := make([]bool, len(s.present))
	var patch []int
	for start, present := range s.present {
		if present || seen[start] {
			continue
		}
		patch, seen[start] = append(patch[:0], start), true
		for n := 0; n < len(patch); n++ {
			for _, next := range s.beside(patch[n]) {
				if next >= 0 && next < len(seen) && !s.present[next] && !seen[next] {
					patch, seen[next] = append(patch, next), true
				}
			}
		}
		if outside := start == 0; !outside && len(patch) <= maxHole {
			for _, i := range patch {
				s.present[i] = true
			}
		}
	}
}

// cutThreads keeps the skin that lies near a cell deep inside it (an opening).
func (s *skin) cutThreads() {
	near := s.depths()
	for i, depth := range near {
		near[i] = 0
		if depth >= thinnest {
			near[i] = 1
		}
	}
	for i, v := range blur(s, near, thinnest-1) {
		s.present[i] = s.present[i] && v > 0
	}
}

func (s *skin) beside(i int) [4]int { return [...]int{i - 1, i + 1, i - s.cols, i + s.cols} }

// place returns the centre of a cell as x + iy, in cells from the image's top left corner.
func (s *skin) place(i int) complex128 {
	return complex(float64(i%s.cols)-0.5, float64(i/s.cols)-0.5)
}
