package kernel

// The filters write all of dst, whose length is a positive multiple of Lane.

// Darkest sets dst[i] to the least of the five pixels src[i], src[i+step] ... src[i+4*step].
func Darkest(dst, src []byte, step int) {
	_ = src[lanes(len(dst))-1+4*step]
	if accelerated {
		darkestAVX2(&dst[0], &src[0], len(dst), step)
		return
	}
	for i := range dst {
		dst[i] = min(src[i], src[i+step], src[i+2*step], src[i+3*step], src[i+4*step])
	}
}

// Threshold turns the pixels above level white and the others black.
func Threshold(dst []byte, level byte) {
	if accelerated {
		thresholdAVX2(&dst[0], lanes(len(dst)), level)
		return
	}
	for i, v := range dst {
		dst[i] = byte((int(level) - int(v)) >> 8)
	}
}

// Taps are the weights of a smoothing filter.
type Taps struct {
	bytes []uint8
	words []int16
}

// NewTaps takes weights that add up to 256 and are each at most 64.
func NewTaps(weights []uint8) Taps {
	t := Taps{bytes: make([]uint8, (len(weights)+1)&^1)}
	copy(t.bytes, weights)
	for _, w := range t.bytes {
		t.words = append(t.words, int16(w))
	}
	return t
}

// Len is the number of pixels that the filter reads for each one that it writes. It is even.
func (t Taps) Len() int { return len(t.bytes) }

// bias centres the sums of Down on zero, because the processor multiplies words as signed numbers.
const bias = 1 << 15

// Down filters the columns that start in src's first row. The sums are kept whole, for Across.
func (t Taps) Down(dst []int16, src []byte, stride int) {
	_ = src[lanes(len(dst))-1+(t.Len()-1)*stride]
	if accelerated {
		downAVX2(&dst[0], &src[0], len(dst), stride, &t.bytes[0], t.Len())
		return
	}
	for i := range dst {
		dst[i] = -bias
	}
	for k := 0; k < t.Len(); k += 2 {
		first, second, a, b := src[k*stride:][:len(dst)], src[(k+1)*stride:][:len(dst)], t.words[k], t.words[k+1]
		for i := range dst {
			dst[i] += a*int16(first[i]) + b*int16(second[i])
		}
	}
}

// Across filters a row of sums from Down, and rounds them to pixels.
func (t Taps) Across(dst []byte, src []int16) {
	_ = src[lanes(len(dst))-1+t.Len()-1]
	if accelerated {
		acrossAVX2(&dst[0], &src[0], len(dst), &t.words[0], t.Len())
		return
	}
	for i := range dst {
		sum := int32(bias<<8 + 1<<15)
		for k, v := range src[i:][:len(t.words)] {
			sum += int32(t.words[k]) * int32(v)
		}
		dst[i] = byte(sum >> 16)
	}
}

func lanes(n int) int {
	if n <= 0 || n%Lane != 0 {
		panic("kernel: a row is not a whole number of lanes")
	}
	return n
}
