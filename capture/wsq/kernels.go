package wsq

// These are the inner loops in portable Go. The AVX2 ones do the same operations in the same order.
// Each product is converted to float32, which bars the compiler from fusing it with a sum.

// term is a row and its weight. The assembly depends on this layout.
type term struct {
	row    []float32
	weight float32
}

// weighPortable sets dst to the weighted sum of rows that are as long as it is, and do not overlap it.
func weighPortable(dst []float32, terms []term) {
	clear(dst)
	for ; len(terms) >= 2; terms = terms[2:] {
		a, b, wa, wb := terms[0].row[:len(dst)], terms[1].row[:len(dst)], terms[0].weight, terms[1].weight
		for i := range dst {
			dst[i] = dst[i] + float32(a[i]*wa) + float32(b[i]*wb)
		}
	}
	for _, t := range terms {
		for i, v := range t.row[:len(dst)] {
			dst[i] += float32(v * t.weight)
		}
	}
}

func interleavePortable(dst, even, odd []float32) {
	for i, v := range odd {
		dst[2*i], dst[2*i+1] = even[i], v
	}
	if len(even) > len(odd) {
		dst[len(dst)-1] = even[len(odd)]
	}
}

func deinterleavePortable(even, odd, src []float32) {
	for i := range odd {
		even[i], odd[i] = src[2*i], src[2*i+1]
	}
	if len(even) > len(odd) {
		even[len(odd)] = src[len(src)-1]
	}
}

func toPixelsPortable(dst []uint8, src []float32, scale, mean float32) {
	for i, v := range src {
		v = float32(v*scale) + mean + 0.5
		switch {
		case v >= 255:
			dst[i] = 255
		case v > 0:
			dst[i] = uint8(v)
		default:
			dst[i] = 0
		}
	}
}

func fromPixelsPortable(dst []float32, src []uint8, gain, mean float32) {
	for i, p := range src {
		dst[i] = (float32(p) - mean) * gain
	}
}

func surveyPortable(pixels []uint8) (sum int, darkest, lightest uint8) {
	lo, hi := 255, 0
	for _, p := range pixels {
		sum, lo, hi = sum+int(p), min(lo, int(p)), max(hi, int(p))
	}
	return sum, uint8(lo), uint8(hi)
}

// dequantizePortable turns bin numbers into coefficients, in place.
func dequantizePortable(values []float32, width, centre, halfZero float32) {
	for i, v := range values {
		if v > 0 {
			values[i] = float32(width*(v-centre)) + halfZero
		} else if v < 0 {
			values[i] = -(float32(width*(-v-centre)) + halfZero)
		}
	}
}

// quantizePortable turns coefficients into bin numbers, which saturate.
func quantizePortable(dst []int16, src []float32, perWidth, halfZero float32) {
	for i, v := range src {
		switch {
		case v > halfZero:
			dst[i] = int16(min(float32((v-halfZero)*perWidth)+1, maxBin))
		case v < -halfZero:
			dst[i] = -int16(min(float32((-v-halfZero)*perWidth)+1, maxBin))
		default:
			dst[i] = 0
		}
	}
}
