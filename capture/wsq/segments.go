package wsq

import "math"

// Markers, each of which follows a byte 0xFF.
const (
	markerPrefix    = 0xFF
	markStart       = 0xA0
	markEnd         = 0xA1
	markFrame       = 0xA2
	markBlock       = 0xA3
	markFilters     = 0xA4
	markQuantizer   = 0xA5
	markHuffman     = 0xA6
	markInterval    = 0xA7
	markComment     = 0xA8
	markRestart     = 0xB0
	markLastRestart = 0xB7
)

// nistComment starts the comment that holds an image's attributes, one "NAME value" to a line.
const nistComment = "NIST_COM"

// frame is an image's size, and the shift and scale between its pixels and the transform's input.
type frame struct {
	width, height int
	mean, scale   scaled
}

// scaled is a number as files hold it: digits over a power of ten.
type scaled struct {
	exponent uint8
	digits   uint32
}

// value divides step by step in single precision, as the decoder that made NIST's reference images does.
func (s scaled) value() float32 {
	v := float32(s.digits)
	for range s.exponent {
		v /= 10
	}
	return v
}

func scaled16(v float64) scaled { return scaledWithin(v, math.MaxUint16) }

// scaledWithin keeps as many digits of a number that is not negative as fit under a limit.
func scaledWithin(v, limit float64) (s scaled) {
	for v > 0 && v*10 < limit {
		v *= 10
		s.exponent++
	}
	s.digits = uint32(math.Round(v))
	return s
}
