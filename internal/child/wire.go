// Package child runs native code in processes of its own, so that a crash or a hang there costs one call.
package child

import (
	"bufio"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"io"
)

const (
	maxParts        = 256
	maxMessageBytes = 512 << 20
)

// A message on the wire is a count, then that many parts, each after its length. The first part is an envelope.
type envelope struct {
	Op    string          `json:"op,omitempty"`
	Head  json.RawMessage `json:"head,omitempty"`
	Error string          `json:"error,omitempty"`
}

func writeMessage(w io.Writer, e envelope, parts [][]byte) error {
	first, err := json.Marshal(e)
	if err != nil {
		return err
	}
	out := bufio.NewWriter(w)
	_ = binary.Write(out, binary.BigEndian, uint32(1+len(parts))) // Flush reports any failed write.
	for _, part := range append([][]byte{first}, parts...) {
		_ = binary.Write(out, binary.BigEndian, uint32(len(part)))
		_, _ = out.Write(part)
	}
	return out.Flush()
}

func readMessage(r io.Reader, budget int) (envelope, [][]byte, error) {
	var e envelope
	var count, size uint32
	if err := binary.Read(r, binary.BigEndian, &count); err != nil {
		return e, nil, err
	}
	if count == 0 || count > maxParts {
		return e, nil, fmt.Errorf("a message has %d parts", count)
	}
	parts := make([][]byte, count)
	for i := range parts {
		if err := binary.Read(r, binary.BigEndian, &size); err != nil {
			return e, nil, err
		}
		if budget -= int(size); budget < 0 {
			return e, nil, fmt.Errorf("a message is too long by %d bytes", -budget)
		}
		parts[i] = make([]byte, size)
		if _, err := io.ReadFull(r, parts[i]); err != nil {
			return e, nil, err
		}
	}
	return e, parts[1:], json.Unmarshal(parts[0], &e)
}
