package facerecord

import (
	"iter"
	"math/bits"
	"slices"

	"ficha/capture/internal/iso"
)

const (
	constructed = 0x20
	longTag     = 0x1F
	more        = 0x80
	maxDepth    = 32
)

// value is the content of a BER element. It is nil for one that is absent.
// encoding/asn1 will not do, since passports pad their lengths, which DER forbids.
type value []byte

// element reads one element with a definite length.
func element(r *iso.Reader) (tag int, isConstructed bool, content value) {
	first := r.Byte()
	tag = int(first)
	for next := first&longTag == longTag; next; next = tag&more != 0 {
		tag = tag<<8 | r.Uint(1)
	}
	length := r.Uint(1)
	if size := length &^ more; length >= more {
		length = -1
		if size >= 1 && size <= 4 {
			length = r.Uint(size)
		}
	}
	return tag, first&constructed != 0, r.Bytes(length)
}

// sound reports whether every element, at any depth, lies within its parent.
func (v value) sound(depth int) bool {
	r := iso.NewReader(v)
	for r.Len() > 0 {
		_, isConstructed, content := element(r)
		if isConstructed && (depth == maxDepth || !content.sound(depth+1)) {
			return false
		}
	}
	return !r.Short()
}

// all yields the children that have a tag.
func (v value) all(tag int) iter.Seq[value] {
	return func(yield func(value) bool) {
		for r := iso.NewReader(v); r.Len() > 0; {
			if found, _, content := element(r); found == tag && !yield(content) {
				return
			}
		}
	}
}

// at follows a path of tags, taking the first child each time.
func (v value) at(path ...int) value {
	if len(path) == 0 {
		return v
	}
	for child := range v.all(path[0]) {
		return child.at(path[1:]...)
	}
	return nil
}

// integer is 0 for an absent or absurdly long value.
func (v value) integer() int {
	if len(v) == 0 || len(v) > 4 {
		return 0
	}
	n := int(int8(v[0]))
	for _, b := range v[1:] {
		n = n<<8 | int(b)
	}
	return n
}

// code returns an enumeration, which the base standard writes bare and the ICAO profile in an extension block.
func (v value) code() value {
	if bare := v.at(0x80); bare != nil {
		return bare
	}
	return v.at(0xA1, 0x80)
}

// der writes one element.
func der(tag byte, parts ...[]byte) []byte {
	content := slices.Concat(parts...)
	if len(content) < more {
		return append([]byte{tag, byte(len(content))}, content...)
	}
	size := (bits.Len(uint(len(content))) + 7) / 8
	return append(iso.Append([]byte{tag, more | byte(size)}, size, len(content)), content...)
}

func derInteger(tag byte, n int) []byte {
	return der(tag, iso.Append(nil, bits.Len(uint(max(n, ^n)))/8+1, n))
}
