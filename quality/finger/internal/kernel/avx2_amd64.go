//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

var accelerated = cpu.X86.HasAVX2

//go:noescape
func momentsAVX2(m *Moments, pix *byte, stride int)

//go:noescape
func sumAVX2(row *byte, n int) int

//go:noescape
func accumulateAVX2(sums *int32, row *byte, n int)

//go:noescape
func darkestAVX2(dst, src *byte, n, step int)

//go:noescape
func thresholdAVX2(dst *byte, n int, level byte)

//go:noescape
func downAVX2(dst *int16, src *byte, n, stride int, taps *uint8, count int)

//go:noescape
func acrossAVX2(dst *byte, src *int16, n int, taps *int16, count int)

//go:noescape
func sampleAVX2(w *Window, grid *Grid, lines int, pix *byte, stride, width, height int)

//go:noescape
func darkerAVX2(counts *[Block]int32, pixels *[Lines][Block]int32, levels *[Block]int32)
