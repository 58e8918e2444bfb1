//go:build !amd64 || purego

package kernel

const accelerated = false

// These only let the callers compile: nothing reaches them.

func momentsAVX2(*Moments, *byte, int)                              {}
func sumAVX2(*byte, int) int                                        { return 0 }
func accumulateAVX2(*int32, *byte, int)                             {}
func darkestAVX2(_, _ *byte, _, _ int)                              {}
func thresholdAVX2(*byte, int, byte)                                {}
func downAVX2(*int16, *byte, int, int, *uint8, int)                 {}
func acrossAVX2(*byte, *int16, int, *int16, int)                    {}
func sampleAVX2(*Window, *Grid, int, *byte, int, int, int)          {}
func darkerAVX2(*[Block]int32, *[Lines][Block]int32, *[Block]int32) {}
