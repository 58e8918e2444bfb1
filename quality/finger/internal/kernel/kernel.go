// Package kernel holds the hot loops over pixels. Each has a portable form and, on amd64, an AVX2 form.
// All their arithmetic is in integers, so both forms give the same bits.
package kernel

// Block is the side of the square that ISO/IEC 29794-4 measures.
const Block = 32

// Lane is the multiple that the length of a row must be for the filters.
const Lane = 64

// Moments are sums over a block. Gradients are central differences, one-sided at the block's edges, and doubled so as to stay whole.
type Moments struct {
	Sum, Squares int32
	XX, YY, XY   int32
}

// BlockMoments sums a block of at most Block by Block pixels that starts at pix[0].
func BlockMoments(pix []byte, stride, width, height int) (m Moments) {
	_ = pix[(height-1)*stride+width-1]
	if accelerated && width == Block && height == Block {
		momentsAVX2(&m, &pix[0], stride)
		return m
	}
	return momentsPortable(pix, stride, width, height)
}

func momentsPortable(pix []byte, stride, width, height int) (m Moments) {
	for y := range height {
		row, above, below := pix[y*stride:][:width], pix[max(y-1, 0)*stride:][:width], pix[min(y+1, height-1)*stride:][:width]
		for x, pixel := range row {
			gx := int32(row[min(x+1, width-1)]) - int32(row[max(x-1, 0)])
			gy := int32(below[x]) - int32(above[x])
			if x == 0 || x == width-1 {
				gx *= 2
			}
			if y == 0 || y == height-1 {
				gy *= 2
			}
			v := int32(pixel)
			m.Sum += v
			m.Squares += v * v
			m.XX += gx * gx
			m.YY += gy * gy
			m.XY += gx * gy
		}
	}
	return m
}

// Sum adds up a row.
func Sum(row []byte) (sum int) {
	if n := len(row) &^ 31; accelerated && n > 0 {
		sum, row = sumAVX2(&row[0], n), row[n:]
	}
	for _, v := range row {
		sum += int(v)
	}
	return sum
}

// Accumulate adds each pixel of a row to the sum of its column.
func Accumulate(sums []int32, row []byte) {
	sums = sums[:len(row)]
	if n := len(row) &^ 15; accelerated && n > 0 {
		accumulateAVX2(&sums[0], &row[0], n)
		sums, row = sums[n:], row[n:]
	}
	for x, v := range row {
		sums[x] += int32(v)
	}
}
