// Package iso holds what the binary biometric records share: big-endian fields, resolutions and the
// representation header of ISO/IEC 19794-1:2011.
package iso

// Reader takes big-endian fields from the front of a record. Past the end it returns zeros and remembers,
// so a parser reads a whole structure and then asks Short once.
type Reader struct {
	rest  []byte
	short bool
}

// NewReader reads data without copying it.
func NewReader(data []byte) *Reader { return &Reader{rest: data} }

// Short reports whether any read went past the end.
func (r *Reader) Short() bool { return r.short }

// Len is the number of bytes left.
func (r *Reader) Len() int { return len(r.rest) }

// Bytes returns the next n bytes, or nil if there are not so many.
func (r *Reader) Bytes(n int) []byte {
	if n < 0 || n > len(r.rest) {
		r.rest, r.short = nil, true
		return nil
	}
	field := r.rest[:n:n]
	r.rest = r.rest[n:]
	return field
}

// Skip passes over n bytes.
func (r *Reader) Skip(n int) { r.Bytes(n) }

// Uint reads an unsigned number of up to 7 bytes.
func (r *Reader) Uint(size int) int {
	n := 0
	for _, b := range r.Bytes(size) {
		n = n<<8 | int(b)
	}
	return n
}

// Byte reads one byte.
func (r *Reader) Byte() uint8 { return uint8(r.Uint(1)) }

// Block returns a reader for the body of a block whose first four bytes give its length, themselves included.
func (r *Reader) Block() *Reader {
	body := r.Bytes(r.Uint(4) - 4)
	return &Reader{rest: body, short: r.short}
}

// Append adds n to a record as an unsigned number of size bytes.
func Append(record []byte, size, n int) []byte {
	for shift := 8 * (size - 1); shift >= 0; shift -= 8 {
		record = append(record, byte(n>>shift))
	}
	return record
}

// AppendBlock is the inverse of Reader.Block.
func AppendBlock(record, body []byte) []byte {
	return append(Append(record, 4, 4+len(body)), body...)
}
