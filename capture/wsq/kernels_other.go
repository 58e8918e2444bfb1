//go:build !amd64 || purego

package wsq

func weigh(dst []float32, terms []term)     { weighPortable(dst, terms) }
func interleave(dst, even, odd []float32)   { interleavePortable(dst, even, odd) }
func deinterleave(even, odd, src []float32) { deinterleavePortable(even, odd, src) }

func toPixels(dst []uint8, src []float32, scale, mean float32) {
	toPixelsPortable(dst, src, scale, mean)
}

func fromPixels(dst []float32, src []uint8, gain, mean float32) {
	fromPixelsPortable(dst, src, gain, mean)
}

func survey(pixels []uint8) (sum int, darkest, lightest uint8) { return surveyPortable(pixels) }

func dequantize(values []float32, width, centre, halfZero float32) {
	dequantizePortable(values, width, centre, halfZero)
}

func quantize(dst []int16, src []float32, perWidth, halfZero float32) {
	quantizePortable(dst, src, perWidth, halfZero)
}
