//go:build amd64 && !purego

package kernel

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
)

// runAll returns what every kernel makes of one seeded input.
func runAll(seed uint64) []any {
	rng := rand.New(rand.NewPCG(seed, 0))
	stride := 3*Lane + rng.IntN(50)
	pix := make([]byte, stride*48)
	for i := range pix {
		pix[i] = [...]byte{byte(rng.Uint32()), byte(rng.IntN(2) * 255), 255}[seed%3]
	}
	row := pix[:rng.IntN(stride)]
	sums := make([]int32, len(row))
	Accumulate(sums, row)
	Accumulate(sums, row)

	darkest, thresholded := make([]byte, 2*Lane), slices.Clone(pix[:Lane])
	Darkest(darkest, pix, 1+rng.IntN(stride))
	Threshold(thresholded, byte(rng.Uint32()))

	taps, down, across := NewTaps([]uint8{3, 29, 64, 64, 64, 29, 3}), make([]int16, 3*Lane), make([]byte, 2*Lane)
	taps.Down(down, pix, stride)
	taps.Across(across, down)

	var grid Grid
	var window Window
	var levels [Block]int32
	for i := range Block {
		grid.AcrossX[i], grid.AcrossY[i], levels[i] = rng.Int32N(30<<Fraction), rng.Int32N(30<<Fraction), rng.Int32N(300)-20
		grid.AlongX[i/2], grid.AlongY[i/2] = rng.Int32N(30<<Fraction)-5<<Fraction, rng.Int32N(30<<Fraction)-5<<Fraction
	}
	window.Sample(&grid, 1+rng.IntN(Lines), pix, stride, 40, 36)

	return []any{BlockMoments(pix[rng.IntN(99):], stride, Block, Block), Sum(row), sums, darkest, thresholded, down, across, window, window.Darker(&levels)}
}

func TestBothFormsGiveTheSameBits(t *testing.T) {
	if !accelerated {
		t.Skip("this processor has no AVX2")
	}
	defer func() { accelerated = true }()
	for seed := range uint64(300) {
		accelerated = true
		fast := runAll(seed)
		accelerated = false
		for i, portable := range runAll(seed) {
			if !reflect.DeepEqual(fast[i], portable) {
				t.Fatalf("seed %d, result %d:\nAVX2     %v\nportable %v", seed, i, fast[i], portable)
			}
		}
	}
}
