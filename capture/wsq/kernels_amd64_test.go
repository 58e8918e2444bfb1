//go:build !purego

package wsq

import (
	"bytes"
	"math/rand/v2"
	"testing"
)

// portably runs f without the assembly. Its callers cannot be parallel.
func portably(t *testing.T, f func()) {
	if !useAVX2 {
		t.Skip("this processor has no AVX2")
	}
	useAVX2 = false
	defer func() { useAVX2 = true }()
	f()
}

func TestAssemblyGivesThePortableBytes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 100 {
		img := ridges(random, 1+random.IntN(330), 1+random.IntN(90))
		o := Options{BitRate: 0.2 + 7*random.Float64()}
		file := mustEncode(t, img, o)
		pixels := mustDecode(t, file).Pix
		portably(t, func() {
			if !bytes.Equal(mustEncode(t, img, o), file) || !bytes.Equal(mustDecode(t, file).Pix, pixels) {
				t.Errorf("%v at %v: the two paths differ", img.Rect, o.BitRate)
			}
		})
	}
}

func TestBothPathsAgreeOnFiltersThatOverflow(t *testing.T) {
	huge := filters{{3, []float32{4e9, -4e9}}, {1, []float32{4e9}}}
	file := replaceSegment(t, sampleFile(t), markFilters, huge.bytes())
	pixels := mustDecode(t, file).Pix
	portably(t, func() {
		if !bytes.Equal(mustDecode(t, file).Pix, pixels) {
			t.Error("the two paths differ")
		}
	})
}
