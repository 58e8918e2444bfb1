//go:build !purego

package wsq

import "golang.org/x/sys/cpu"

// lanes is how many float32 values an AVX2 register holds.
const lanes = 8

// useAVX2 is a variable so that a test can compare the two paths.
var useAVX2 = cpu.X86.HasAVX2

// vectorPart is how many of n values the assembly takes, in steps of some size. The portable loop does the rest.
func vectorPart(n, step int) int {
	if !useAVX2 {
		return 0
	}
	return n - n%step
}

func weigh(dst []float32, terms []term) {
	if !useAVX2 || len(dst) < lanes || len(terms) == 0 {
		weighPortable(dst, terms)
		return
	}
	for i := range terms {
		_ = terms[i].row[len(dst)-1]
	}
	weighAVX2(dst, terms)
}

func interleave(dst, even, odd []float32) {
	n := vectorPart(len(odd), lanes)
	if n > 0 {
		interleaveAVX2(dst[:2*n], even[:n], odd[:n])
	}
	interleavePortable(dst[2*n:], even[n:], odd[n:])
}

func deinterleave(even, odd, src []float32) {
	n := vectorPart(len(odd), lanes)
	if n > 0 {
		deinterleaveAVX2(even[:n], odd[:n], src[:2*n])
	}
	deinterleavePortable(even[n:], odd[n:], src[2*n:])
}

func toPixels(dst []uint8, src []float32, scale, mean float32) {
	n := vectorPart(len(src), lanes)
	if n > 0 {
		toPixelsAVX2(dst[:n], src[:n], scale, mean)
	}
	toPixelsPortable(dst[n:], src[n:], scale, mean)
}

func fromPixels(dst []float32, src []uint8, gain, mean float32) {
	n := vectorPart(len(src), lanes)
	if n > 0 {
		fromPixelsAVX2(dst[:n], src[:n], gain, mean)
	}
	fromPixelsPortable(dst[n:], src[n:], gain, mean)
}

func survey(pixels []uint8) (sum int, darkest, lightest uint8) {
	n := vectorPart(len(pixels), 2*lanes)
	sum, darkest, lightest = surveyPortable(pixels[n:])
	if n > 0 {
		s, lo, hi := surveyAVX2(pixels[:n])
		sum, darkest, lightest = sum+s, min(darkest, lo), max(lightest, hi)
	}
	return sum, darkest, lightest
}

func dequantize(values []float32, width, centre, halfZero float32) {
	n := vectorPart(len(values), lanes)
	if n > 0 {
		dequantizeAVX2(values[:n], width, centre, halfZero)
	}
	dequantizePortable(values[n:], width, centre, halfZero)
}

func quantize(dst []int16, src []float32, perWidth, halfZero float32) {
	n := vectorPart(len(src), lanes)
	if n > 0 {
		quantizeAVX2(dst[:n], src[:n], perWidth, halfZero)
	}
	quantizePortable(dst[n:], src[n:], perWidth, halfZero)
}

//go:noescape
func weighAVX2(dst []float32, terms []term)

//go:noescape
func interleaveAVX2(dst, even, odd []float32)

//go:noescape
func deinterleaveAVX2(even, odd, src []float32)

//go:noescape
func toPixelsAVX2(dst []uint8, src []float32, scale, mean float32)

//go:noescape
func fromPixelsAVX2(dst []float32, src []uint8, gain, mean float32)

//go:noescape
func surveyAVX2(pixels []uint8) (sum int, darkest, lightest uint8)

//go:noescape
func dequantizeAVX2(values []float32, width, centre, halfZero float32)

//go:noescape
func quantizeAVX2(dst []int16, src []float32, perWidth, halfZero float32)
