package identity

import "math"

// Descriptor is a face as go-face describes it, at one byte a dimension. It is stored, so its scale never changes.
type Descriptor [descriptorBytes]byte

const (
	descriptorBytes = 128
	// A byte holds zeroLevel plus levelsPerUnit times the value. Values stay within about ±0.55.
	zeroLevel, levelsPerUnit = 128, 200
	// maxStep caps the difference along one dimension, which lets the vector code square it in 16 bits.
	maxStep = 127
)

// Quantize packs go-face's 128 values. Values that are missing or not numbers count as zero.
func Quantize(values []float32) (d Descriptor) {
	for i := range d {
		d[i] = zeroLevel
		if i < len(values) && !math.IsNaN(float64(values[i])) {
			d[i] = byte(min(max(math.Round(zeroLevel+levelsPerUnit*float64(values[i])), 0), math.MaxUint8))
		}
	}
	return d
}

// squaredDistancesPortable sets out[i] to the squared distance from probe to faces[i], in levels.
func squaredDistancesPortable(out []int32, faces []Descriptor, probe *Descriptor) {
	for i := range faces {
		var sum int32
		for k, v := range &faces[i] {
			step := int32(v) - int32(probe[k])
			sum += min(step*step, maxStep*maxStep)
		}
		out[i] = sum
	}
}
