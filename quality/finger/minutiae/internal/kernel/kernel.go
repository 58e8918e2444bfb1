// Package kernel holds the extractor's pixel loops.
// The AVX2 code and the portable code give the same bits.
package kernel

// Cell is the side of the square that the cell kernels work on.
const Cell = 8

// Lanes is the number of samples that Accumulate takes at a time.
const Lanes = 16

// One is the weight that leaves a sample as it is.
const One = 1 << 15

// Reach is the farthest that a tap may lie from its pixel, along either axis.
const Reach = 2*Cell - 1

// Tap weighs the two pixels at ±(DX, DY): Even applies to their sum and Odd to their difference.
type Tap struct {
	DX, DY, Even, Odd int16
}

// Moments are sums over a cell: the products of the gradient's components, and the squared samples.
// They fit as long as no sample exceeds ±2800.
type Moments struct {
	XX, YY, XY, Energy int32
}

// Widen copies 8-bit pixels into samples 64 times as large.
func Widen(dst []int16, src []uint8) {
	dst = dst[:len(src)]
	whole := 0
	if useAVX2 && len(src) >= Lanes {
		whole = len(src) &^ (Lanes - 1)
		widenAVX2(&dst[0], &src[0], whole)
	}
	for i := whole; i < len(src); i++ {
		dst[i] = int16(src[i]) << 6
	}
}

// Accumulate adds src, filtered by the even weights of taps, to dst[from:to]. The length is a multiple of Lanes.
func Accumulate(dst, src []int16, from, to, stride int, taps []Tap) {
	reach := Reach*stride + Reach
	_, _, _, _ = src[from-reach], src[to-1+reach], dst[to-1], taps[0]
	if useAVX2 {
		accumulateAVX2(&dst[from], &src[from], (to-from)/Lanes, stride, taps)
		return
	}
	out := dst[from:to]
	for _, t := range taps {
		offset := int(t.DY)*stride + int(t.DX)
		ahead, behind := src[from+offset:][:len(out)], src[from-offset:][:len(out)]
		for i := range out {
			out[i] += weigh(ahead[i]+behind[i], t.Even)
		}
	}
}

// Filter writes both responses to taps of the cell whose top left sample is src[at].
func Filter(even, odd, src []int16, at, stride int, taps []Tap) {
	reach, last := Reach*stride+Reach, at+(Cell-1)*(stride+1)
	_, _, _, _, _ = src[at-reach], src[last+reach], even[last], odd[last], taps[0]
	if useAVX2 {
		filterAVX2(&even[at], &odd[at], &src[at], stride, taps)
		return
	}
	for row := at; row <= last; row += stride {
		var e, o [Cell]int16
		for _, t := range taps {
			offset := int(t.DY)*stride + int(t.DX)
			ahead, behind := (*[Cell]int16)(src[row+offset:]), (*[Cell]int16)(src[row-offset:])
			for x := range Cell {
				e[x] += weigh(ahead[x]+behind[x], t.Even)
				o[x] += weigh(ahead[x]-behind[x], t.Odd)
			}
		}
		copy(even[row:], e[:])
		copy(odd[row:], o[:])
	}
}

// Measure returns the moments of the cell at src[at]. It reads one sample beyond each side.
func Measure(src []int16, at, stride int) (m Moments) {
	_, _ = src[at-stride], src[at+Cell*stride+Cell-1]
	if useAVX2 {
		measureAVX2(&m, &src[at], stride)
		return m
	}
	for y := range Cell {
		for i := at + y*stride; i < at+y*stride+Cell; i++ {
			gx, gy, v := int32(src[i+1]-src[i-1]), int32(src[i+stride]-src[i-stride]), int32(src[i])
			m.XX += gx * gx
			m.YY += gy * gy
			m.XY += gx * gy
			m.Energy += v * v
		}
	}
	return m
}

// Stretch clips the cell at plane[at] to ±limit, and multiplies it by gain/16. Limit times gain is below One.
func Stretch(plane []int16, at, stride int, limit, gain int16) {
	_, _ = plane[at], plane[at+(Cell-1)*(stride+1)]
	if useAVX2 {
		stretchAVX2(&plane[at], stride, int(limit), int(gain))
		return
	}
	for y := range Cell {
		row := plane[at+y*stride:][:Cell]
		for x, v := range row {
			row[x] = min(max(v, -limit), limit) * gain >> 4
		}
	}
}

// Signs returns which samples of the cell at src[at] are negative: one byte a row, from the lowest bit.
func Signs(src []int16, at, stride int) (negative uint64) {
	_, _ = src[at], src[at+(Cell-1)*(stride+1)]
	if useAVX2 {
		return signsAVX2(&src[at], stride)
	}
	for y := range Cell {
		for x, v := range src[at+y*stride:][:Cell] {
			negative |= uint64(uint16(v)>>15) << (y*Cell + x)
		}
	}
	return negative
}

// Blend sets dst to the mean of three rows of the same length, the middle one counted twice.
func Blend(dst, before, middle, after []float32) {
	before, middle, after = before[:len(dst)], middle[:len(dst)], after[:len(dst)]
	whole := 0
	if useAVX2 && len(dst) >= 8 {
		whole = len(dst) &^ 7
		blendAVX2(&dst[0], &before[0], &middle[0], &after[0], whole)
	}
	for i := whole; i < len(dst); i++ {
		dst[i] = ((before[i] + after[i]) + (middle[i] + middle[i])) * 0.25
	}
}

// weigh rounds as VPMULHRSW does.
func weigh(sample, weight int16) int16 {
	return int16((int32(sample)*int32(weight) + One/2) >> 15)
}
