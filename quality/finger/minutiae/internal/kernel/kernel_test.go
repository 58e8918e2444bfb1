package kernel

import (
	"math/rand/v2"
	"reflect"
	"testing"
)

func TestAVX2GivesThePortableBits(t *testing.T) {
	if !useAVX2 {
		t.Skip("this build or processor has only the portable code")
	}
	defer func() { useAVX2 = true }()
	for seed := range uint64(200) {
		useAVX2 = true
		fast := runAll(seed)
		useAVX2 = false
		for name, want := range runAll(seed) {
			if !reflect.DeepEqual(fast[name], want) {
				t.Fatalf("seed %d: %s differs from the portable code", seed, name)
			}
		}
	}
}

func runAll(seed uint64) map[string]any {
	random := rand.New(rand.NewPCG(seed, 1))
	within := func(limit int) int16 { return int16(random.IntN(2*limit+1) - limit) }
	stride := 48 + random.IntN(20)
	plane := func() []int16 {
		samples := make([]int16, stride*48)
		for i := range samples {
			samples[i] = within(2800)
		}
		return samples
	}
	taps := make([]Tap, 1+random.IntN(90))
	for i := range taps {
		taps[i] = Tap{within(Reach), within(Reach), within(One - 1), within(One - 1)}
	}
	pixels := make([]uint8, random.IntN(100))
	for i := range pixels {
		pixels[i] = uint8(random.Uint32())
	}
	at := 16*stride + 16 + random.IntN(8)
	src, wide, sum, even, odd, stretched := plane(), plane(), plane(), plane(), plane(), plane()
	Widen(wide, pixels)
	Accumulate(sum, src, at, at+Lanes*(1+random.IntN(14)), stride, taps)
	Filter(even, odd, src, at, stride, taps)
	Stretch(stretched, at, stride, int16(16+random.IntN(2000)), int16(random.IntN(17)))
	values, blended := make([]float32, len(pixels)+2), make([]float32, len(pixels))
	for i := range values {
		values[i] = float32(random.NormFloat64())
	}
	Blend(blended, values, values[1:], values[2:])
	return map[string]any{
		"Widen": wide, "Accumulate": sum, "Filter even": even, "Filter odd": odd, "Stretch": stretched,
		"Measure": Measure(src, at, stride), "Signs": Signs(src, at, stride), "Blend": blended,
	}
}
