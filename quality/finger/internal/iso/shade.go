package iso

import (
	"image"
	"math"

	"ficha/quality/finger/internal/kernel"
)

var firstBlur, secondBlur = gaussian(firstBlurSide), gaussian(secondBlurSide)

// gaussian returns the weights that OpenCV gives a filter of this side for 8-bit images: 256ths, each rounding error carried inwards.
func gaussian(side int) kernel.Taps {
	reach := side / 2
	sigma := 0.3*float64(reach-1) + 0.8
	bell := func(i int) float64 { return math.Exp(-float64((i-reach)*(i-reach)) / (2 * sigma * sigma)) }
	var total, carried float64
	for i := range side {
		total += bell(i)
	}
	weights, left := make([]uint8, side), 256
	for i := range reach {
		exact := 256*bell(i)/total + carried
		weights[i] = uint8(math.Round(exact))
		weights[side-1-i], carried = weights[i], exact-float64(weights[i])
		left -= 2 * int(weights[i])
	}
	weights[reach] = uint8(left)
	for weights[0] == 0 {
		weights = weights[1 : len(weights)-1]
	}
	return kernel.NewTaps(weights)
}

// margin is the number of rows above and below a plane that the filters may read.
const margin = secondBlurSide/2 + 1

// shade blurs the ridges into one dark patch. It filters from one plane into the other.
type shade struct {
	width, height, stride int
	plane, spare          []byte
	sums                  []int16
}

// find leaves the patch black and the rest white.
func (s *shade) find(img *image.Gray) {
	s.erode(img)
	s.blur(firstBlur)
	s.split()
	s.blur(secondBlur)
	s.split()
}

// row returns a row with its padding.
func (s *shade) row(y int) []byte { return s.plane[(margin+y)*s.stride:][:s.stride] }

// erode gives each pixel the darkest value around it.
func (s *shade) erode(img *image.Gray) {
	const reach = erosionSide / 2
	s.width, s.height = img.Rect.Dx(), img.Rect.Dy()
	s.stride = (s.width + 2*reach + kernel.Lane - 1) / kernel.Lane * kernel.Lane
	s.plane, s.spare = resized(s.plane, (s.height+2*margin)*s.stride), resized(s.spare, (s.height+2*margin)*s.stride)
	// Repeating the edges leaves the least value as it is.
	for y := -reach; y < s.height+reach; y++ {
		from, to := img.Pix[min(max(y, 0), s.height-1)*img.Stride:][:s.width], s.row(y)
		copy(to[reach:], from)
		for x := range reach {
			to[x], to[reach+s.width+x] = from[0], from[s.width-1]
		}
	}
	top := (margin - reach) * s.stride
	kernel.Darkest(s.spare[:(s.height+2*reach)*s.stride], s.plane[top:], 1)
	kernel.Darkest(s.plane[margin*s.stride:][:s.height*s.stride], s.spare, s.stride)
}

func (s *shade) blur(taps kernel.Taps) {
	reach := taps.Len()/2 - 1
	for i := 1; i <= reach; i++ {
		copy(s.row(-i), s.row(mirrored(-i, s.height)))
		copy(s.row(s.height-1+i), s.row(mirrored(s.height-1+i, s.height)))
	}
	s.sums = resized(s.sums, s.stride+taps.Len())
	sums := s.sums[reach:]
	for y := range s.height {
		taps.Down(sums[:s.stride], s.plane[(margin+y-reach)*s.stride:], s.stride)
		for i := 1; i <= reach; i++ {
			s.sums[reach-i], sums[s.width-1+i] = sums[mirrored(-i, s.width)], sums[mirrored(s.width-1+i, s.width)]
		}
		taps.Across(s.spare[(margin+y)*s.stride:][:s.stride], s.sums)
	}
	s.plane, s.spare = s.spare, s.plane
}

// mirrored reflects an index about the first and last of n.
func mirrored(i, n int) int {
	for n > 1 && uint(i) >= uint(n) {
		i = max(-i, min(i, 2*(n-1)-i))
	}
	return min(max(i, 0), n-1)
}

// split parts dark from light by Otsu's method.
func (s *shade) split() {
	// Neighbours are alike, and would wait for one another to count in a single table.
	var tables [4][256]int32
	for y := range s.height {
		row := s.row(y)[:s.width]
		for ; len(row) >= 4; row = row[4:] {
			tables[0][row[0]]++
			tables[1][row[1]]++
			tables[2][row[2]]++
			tables[3][row[3]]++
		}
		for _, v := range row {
			tables[0][v]++
		}
	}
	var counts [256]float64
	for v := range counts {
		counts[v] = float64(tables[0][v] + tables[1][v] + tables[2][v] + tables[3][v])
	}
	kernel.Threshold(s.plane[margin*s.stride:][:s.height*s.stride], otsu(&counts))
}

// otsu returns the last level of the darker of the two classes that differ most.
func otsu(counts *[256]float64) (level byte) {
	var all, allSum, dark, darkSum, best float64
	for v, n := range counts {
		all, allSum = all+n, allSum+n*float64(v)
	}
	for v, n := range counts {
		dark, darkSum = dark+n, darkSum+n*float64(v)
		if dark == 0 || dark == all {
			continue
		}
		gap := darkSum/dark - (allSum-darkSum)/(all-dark)
		if between := dark * (all - dark) * gap * gap; between > best {
			best, level = between, byte(v)
		}
	}
	return level
}
