//go:build purego || !amd64

package identity

func squaredDistances(out []int32, faces []Descriptor, probe *Descriptor) {
	squaredDistancesPortable(out, faces, probe)
}
