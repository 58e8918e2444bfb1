package protobuf

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"google.golang.org/protobuf/encoding/protowire"
)

func TestFieldsReadBackInOrder(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 10))
	for range 100 {
		var data []byte
		var ints []int
		var texts []string
		for range random.IntN(20) {
			if n := random.Int(); n%2 == 0 {
				ints, data = append(ints, n), protowire.AppendVarint(protowire.AppendTag(data, 1, protowire.VarintType), uint64(n))
			} else {
				texts, data = append(texts, strconv.Itoa(n)), protowire.AppendString(protowire.AppendTag(data, 300, protowire.BytesType), strconv.Itoa(n))
			}
		}
		if m := Parse(data); !slices.Equal(m.Ints(1), ints) || !slices.Equal(m.Strings(300), texts) {
			t.Fatalf("%x gave %v", data, m)
		}
	}
}

// Parse may panic on damage, which its callers report; it must end, and never yield more than it was given.
func FuzzParse(f *testing.F) {
	f.Add([]byte("\x08\x96\x01\x12\x04\x0a\x02hi\x1d\x00\x00\x80\x3f"))
	f.Fuzz(func(t *testing.T, data []byte) {
		defer func() { _ = recover() }()
		size := 0
		for _, values := range Parse(data) {
			size += len(slices.Concat(values...))
		}
		if size > len(data) {
			t.Errorf("%d bytes from %d", size, len(data))
		}
	})
}
