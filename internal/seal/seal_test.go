package seal

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"strings"
	"testing"
)

func TestAnEnvelopeOpensOnlyUnchangedInItsPlaceWithItsKey(t *testing.T) {
	random, key := rand.New(rand.NewPCG(3, 4)), NewKey()
	for range 200 {
		data := bytes.Repeat([]byte("x"), random.IntN(100))
		envelope := key.Seal("here", data)
		if got, err := key.Open("here", envelope); err != nil || !bytes.Equal(got, data) {
			t.Fatal(err)
		}
		_, elsewhere := key.Open("there", envelope)
		_, otherKey := NewKey().Open("here", envelope)
		_, short := key.Open("here", envelope[:random.IntN(len(envelope))])
		envelope[random.IntN(len(envelope))] ^= 1 << random.IntN(8)
		_, changed := key.Open("here", envelope)
		for _, err := range []error{elsewhere, otherKey, short, changed} {
			if !errors.Is(err, ErrCorrupt) {
				t.Fatalf("got %v", err)
			}
		}
	}
}

func TestRingsAsOperatorsWriteThem(t *testing.T) {
	a, b := NewKey(), Key(bytes.Repeat([]byte{0xAB}, 32))
	for _, text := range []string{a.Text() + "\r\n" + b.Text() + "\r\n", " " + a.Text() + ", " + strings.Repeat("ab", 32)} {
		ring, err := ParseRing(text)
		if err != nil || ring.Newest() != b {
			t.Fatalf("%q: %v", text, err)
		}
		if found, err := ring.Find(a.ID()); found != a || err != nil {
			t.Error(err)
		}
	}
	for _, text := range []string{"", "password", a.Text() + " short"} {
		if _, err := ParseRing(text); err == nil {
			t.Errorf("%q was taken", text)
		}
	}
}

func FuzzOpenAndParseRing(f *testing.F) {
	key := Key{1}
	f.Add([]byte("FCH\x01" + strings.Repeat("x", 40)))
	f.Add([]byte(key.Text()))
	f.Fuzz(func(t *testing.T, data []byte) {
		if _, err := key.Open("here", data); err == nil {
			t.Error("a forgery opened")
		}
		if ring, err := ParseRing(string(data)); err == nil {
			if again, err := ParseRing(string(ring.Text())); err != nil || again.Newest() != ring.Newest() {
				t.Error("a ring does not read back", err)
			}
		}
	})
}
