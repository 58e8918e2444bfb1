//go:build !purego

package identity

import "golang.org/x/sys/cpu"

func squaredDistances(out []int32, faces []Descriptor, probe *Descriptor) {
	if !cpu.X86.HasAVX2 || len(faces) == 0 {
		squaredDistancesPortable(out, faces, probe)
		return
	}
	_ = out[len(faces)-1]
	squaredDistancesAVX2(&out[0], &faces[0], len(faces), probe)
}

//go:noescape
func squaredDistancesAVX2(out *int32, faces *Descriptor, n int, probe *Descriptor)
