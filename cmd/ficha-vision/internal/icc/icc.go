// Package icc finds the colour profile in an image file.
package icc

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"io"
	"slices"

	"ficha/capture"
)

const maxProfileBytes = 8 << 20

// Find returns the ICC profile of a JPEG, PNG, WebP, TIFF or JPEG 2000 file, or nothing if it has none that can be reached.
func Find(data []byte, format capture.Format) []byte {
	switch format {
	case capture.JPEG:
		return inJPEG(after(data, 2))
	case capture.PNG:
		return inPNG(after(data, 8))
	case capture.WebP:
		return inWebP(after(data, 12))
	case capture.JPEG2000:
		return inBoxes(data)
	case capture.TIFF:
		return inTIFF(data)
	}
	return nil
}

func after(data []byte, n int) []byte { return data[min(n, len(data)):] }

// part returns length bytes from start, or nil if there are not so many.
func part(data []byte, start, length int) []byte {
	if length < 0 || start > len(data) || length > len(data)-start {
		return nil
	}
	return data[start : start+length]
}

func inJPEG(data []byte) []byte {
	const app2, startOfScan, fill = 0xe2, 0xda, 0xff
	var chunks [256][]byte
	for len(data) >= 4 {
		if data[0] != fill || data[1] == fill || data[1] == 0 {
			data = data[1:]
			continue
		}
		body := part(data, 4, int(binary.BigEndian.Uint16(data[2:]))-2)
		if body == nil || data[1] == startOfScan {
			break
		}
		// A chunk begins with its number and the count of chunks.
		if chunk, ok := bytes.CutPrefix(body, []byte("ICC_PROFILE\x00")); ok && data[1] == app2 && len(chunk) > 2 {
			chunks[chunk[0]] = chunk[2:]
		}
		data = data[4+len(body):]
	}
	return slices.Concat(chunks[:]...)
}

func inPNG(data []byte) []byte {
	for len(data) >= 12 {
		length := int(binary.BigEndian.Uint32(data))
		if string(data[4:8]) == "iCCP" {
			_, packed, _ := bytes.Cut(part(data, 8, length), []byte{0})
			r, err := zlib.NewReader(bytes.NewReader(after(packed, 1)))
			if err != nil {
				return nil
			}
			profile, _ := io.ReadAll(io.LimitReader(r, maxProfileBytes)) // Little CMS refuses a profile that is cut short.
			return profile
		}
		data = after(data, 12+length)
	}
	return nil
}

func inWebP(data []byte) []byte {
	for len(data) >= 8 {
		length := int(binary.LittleEndian.Uint32(data[4:]))
		if string(data[:4]) == "ICCP" {
			return part(data, 8, length)
		}
		data = after(data, 8+length+length%2)
	}
	return nil
}

func inBoxes(data []byte) []byte {
	const enumeratedColours = 1
	for len(data) >= 8 {
		body := part(data, 8, int(binary.BigEndian.Uint32(data))-8)
		switch kind := string(data[4:8]); {
		case body == nil:
			return nil
		case kind == "jp2h":
			data = body
		case kind == "colr" && len(body) > 3 && body[0] != enumeratedColours:
			return body[3:]
		default:
			data = data[8+len(body):]
		}
	}
	return nil
}

func inTIFF(data []byte) []byte {
	const entryBytes, tagProfile = 12, 34675
	if len(data) < 8 {
		return nil
	}
	var order binary.ByteOrder = binary.BigEndian
	if data[0] == 'I' {
		order = binary.LittleEndian
	}
	directory := after(data, int(order.Uint32(data[4:])))
	if len(directory) < 2 {
		return nil
	}
	for entry := range slices.Chunk(part(directory, 2, entryBytes*int(order.Uint16(directory))), entryBytes) {
		if order.Uint16(entry) == tagProfile {
			return part(data, int(order.Uint32(entry[8:])), int(order.Uint32(entry[4:])))
		}
	}
	return nil
}
