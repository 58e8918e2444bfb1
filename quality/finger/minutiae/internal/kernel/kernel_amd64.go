//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

var useAVX2 = cpu.X86.HasAVX2

//go:noescape
func widenAVX2(dst *int16, src *uint8, n int)

//go:noescape
func accumulateAVX2(dst, src *int16, vectors, stride int, taps []Tap)

//go:noescape
func filterAVX2(even, odd, src *int16, stride int, taps []Tap)

//go:noescape
func measureAVX2(m *Moments, src *int16, stride int)

//go:noescape
func stretchAVX2(cell *int16, stride, limit, gain int)

//go:noescape
func signsAVX2(src *int16, stride int) uint64

//go:noescape
func blendAVX2(dst, before, middle, after *float32, n int)
