// Package protobuf reads protocol buffers without their schema. It is for pinned files, and panics on a damaged one.
package protobuf

import (
	"encoding/binary"
	"math"

	"google.golang.org/protobuf/encoding/protowire"
)

// Message holds the raw values of each field.
type Message map[protowire.Number][][]byte

// Parse splits a message into its fields.
func Parse(data []byte) Message {
	m := Message{}
	for len(data) > 0 {
		number, kind, n := protowire.ConsumeTag(data)
		value := data[n : n+protowire.ConsumeFieldValue(number, kind, data[n:])]
		data = data[n+len(value):]
		if kind == protowire.BytesType {
			value, _ = protowire.ConsumeBytes(value)
		}
		m[number] = append(m[number], value)
	}
	return m
}

// Children returns the messages in a field.
func (m Message) Children(field protowire.Number) (children []Message) {
	for _, value := range m[field] {
		children = append(children, Parse(value))
	}
	return children
}

// Strings returns the texts in a field.
func (m Message) Strings(field protowire.Number) (texts []string) {
	for _, value := range m[field] {
		texts = append(texts, string(value))
	}
	return texts
}

// Ints returns the integers in a field that is not packed.
func (m Message) Ints(field protowire.Number) (ints []int) {
	for _, value := range m[field] {
		n, _ := protowire.ConsumeVarint(value)
		ints = append(ints, int(n))
	}
	return ints
}

// Floats returns the single-precision numbers in a field, packed or not.
func (m Message) Floats(field protowire.Number) (floats []float32) {
	for _, value := range m[field] {
		for ; len(value) > 0; value = value[4:] {
			floats = append(floats, math.Float32frombits(binary.LittleEndian.Uint32(value)))
		}
	}
	return floats
}
