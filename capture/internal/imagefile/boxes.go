package imagefile

import (
	"bytes"
	"iter"
	"math"
)

// JPEG2000 reads the header of a JP2 file or a bare codestream.
var JPEG2000 = Codec{Probe: probeJPEG2000}

// HEIC reads the header of a HEIF file.
var HEIC = Codec{Probe: probeHEIC}

// CodestreamStart is how a JPEG 2000 codestream begins: the markers SOC and SIZ.
const CodestreamStart = "\xFF\x4F\xFF\x51"

// boxes yields the type and body of each box in data (ISO/IEC 14496-12, 4.2).
func boxes(data []byte) iter.Seq2[string, []byte] {
	return func(yield func(string, []byte) bool) {
		for v, at := bigEndian(data), 0; v.has(at, 8); {
			size, header := v.u32(at), 8
			switch size {
			case 1:
				size, header = v.u32(at+12), 16
			case 0:
				size = len(data) - at
			}
			if size < header || !yield(v.text(at+4, 4), v.slice(at+header, size-header)) {
				return
			}
			at += size
		}
	}
}

// findBox follows a path of nested boxes, and returns nil if it leads nowhere.
func findBox(data []byte, path ...string) []byte {
	if len(path) == 0 {
		return data
	}
	for name, body := range boxes(data) {
		if name == path[0] {
			return findBox(body, path[1:]...)
		}
	}
	return nil
}

// probeJPEG2000 trusts the codestream over the JP2 header for the size, as decoders do.
func probeJPEG2000(data []byte) (Meta, error) {
	var m Meta
	stream := bigEndian(data)
	if !bytes.HasPrefix(data, []byte(CodestreamStart)) {
		stream = bigEndian(findBox(data, "jp2c"))
		m.DPI = likelier(jp2Resolution(findBox(data, "jp2h", "res ", "resc")), jp2Resolution(findBox(data, "jp2h", "res ", "resd")))
	}
	if stream.has(0, 24) {
		m.Width, m.Height = stream.u32(8)-stream.u32(16), stream.u32(12)-stream.u32(20)
		return m, nil
	}
	if header := bigEndian(findBox(data, "jp2h", "ihdr")); header.has(0, 8) {
		m.Width, m.Height = header.u32(4), header.u32(0)
		return m, nil
	}
	return Meta{}, errTruncated
}

// jp2Resolution reads two fractions and their powers of ten, in pixels per metre (ISO/IEC 15444-1, I.5.3.7).
func jp2Resolution(box []byte) float64 {
	v := bigEndian(box)
	if v.u16(2) == 0 || v.u16(6) == 0 {
		return 0
	}
	axis := func(i int) float64 {
		return float64(v.u16(4*i)) * math.Pow10(int(int8(v.u8(8+i)))) / float64(v.u16(4*i+2))
	}
	return perMetre(axis(0), axis(1))
}

// probeHEIC takes the largest of the images in the file; the others are its tiles and thumbnails.
func probeHEIC(data []byte) (Meta, error) {
	const versionAndFlags = 4
	var m Meta
	meta := bigEndian(findBox(data, "meta"))
	for name, body := range boxes(findBox(meta.slice(versionAndFlags, len(data)), "iprp", "ipco")) {
		switch v := bigEndian(body); name {
		case "ispe":
			if width, height := v.u32(4), v.u32(8); uint64(width)*uint64(height) > uint64(m.Width)*uint64(m.Height) {
				m.Width, m.Height = width, height
			}
		case "irot":
			m.Orientation = [...]int{1, 8, 3, 6}[v.u8(0)&3]
		}
	}
	if m.Width == 0 {
		return Meta{}, errTruncated
	}
	return m, nil
}
