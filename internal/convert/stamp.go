package convert

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"slices"
)

// Second bytes of the markers that state a resolution, and of those at which the tables end.
const (
	jpegJFIF, jpegScan   = 0xE0, 0xDA
	wsqComment, wsqBlock = 0xA8, 0xA3
)

// stampJPEG states a resolution without touching the compressed pixels.
func stampJPEG(file []byte, dpi int) []byte {
	if dpi == 0 {
		return file
	}
	density := binary.BigEndian.AppendUint16(nil, uint16(min(dpi, math.MaxUint16)))
	return withSegment(file, jpegJFIF, jpegScan, "JFIF\x00", slices.Concat([]byte{1, 2, 1}, density, density, []byte{0, 0}))
}

// stampWSQ is stampJPEG for WSQ.
func stampWSQ(file []byte, dpi int) []byte {
	return withSegment(file, wsqComment, wsqBlock, "NIST_COM", fmt.Appendf(nil, " 2\nPPI %d", dpi))
}

// withSegment puts a segment first, in place of any with the same marker and label. JPEG and WSQ frame them alike.
func withSegment(file []byte, marker, last byte, label string, content []byte) []byte {
	out := binary.BigEndian.AppendUint16([]byte{file[0], file[1], 0xFF, marker}, uint16(2+len(label)+len(content)))
	out = append(append(out, label...), content...)
	rest := file[2:]
	for len(rest) >= 4 && rest[0] == 0xFF && rest[1] != last && rest[1] != 0xFF {
		end := min(2+int(binary.BigEndian.Uint16(rest[2:])), len(rest))
		if rest[1] != marker || !bytes.HasPrefix(rest[4:], []byte(label)) {
			out = append(out, rest[:end]...)
		}
		rest = rest[end:]
	}
	return append(out, rest...)
}
