//go:build purego || !amd64

package kernel

var useAVX2 = false

const noAVX2 = "kernel: this build has no AVX2 code"

func widenAVX2(*int16, *uint8, int)                 { panic(noAVX2) }
func accumulateAVX2(_, _ *int16, _, _ int, _ []Tap) { panic(noAVX2) }
func filterAVX2(_, _, _ *int16, _ int, _ []Tap)     { panic(noAVX2) }
func measureAVX2(*Moments, *int16, int)             { panic(noAVX2) }
func stretchAVX2(_ *int16, _, _, _ int)             { panic(noAVX2) }
func signsAVX2(*int16, int) uint64                  { panic(noAVX2) }
func blendAVX2(_, _, _, _ *float32, _ int)          { panic(noAVX2) }
