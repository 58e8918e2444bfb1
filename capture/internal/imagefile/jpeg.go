package imagefile

import (
	"bytes"
	"errors"
	"image"
	"image/jpeg"
	"regexp"
	"strconv"
)

// JPEG reads baseline and progressive JPEG.
var JPEG = Codec{probeJPEG, decodeJPEG}

const (
	jpegEnd     = 0xD9
	jpegScan    = 0xDA
	jpegJFIF    = 0xE0
	jpegEXIF    = 0xE1
	jpegComment = 0xFE
)

var nistResolution = regexp.MustCompile(`^NIST_COM (?s:.*)\nPPI (\d{1,5})\b`)

func isFrameMarker(m int) bool { return m&0xF0 == 0xC0 && m != 0xC4 && m != 0xC8 && m != 0xCC }

func probeJPEG(data []byte) (Meta, error) {
	var m, exif Meta
	var nist float64
	v, framed := bigEndian(data), false
	for at := 2; v.has(at, 4); {
		marker := v.u8(at + 1)
		if v.u8(at) != 0xFF || marker == 0xFF || marker == 0 || marker&0xF8 == 0xD0 {
			at++ // Padding and stray bytes between segments are common.
			continue
		}
		if marker == jpegScan || marker == jpegEnd {
			break
		}
		switch body := bigEndian(v.slice(at+4, v.u16(at+2)-2)); {
		case isFrameMarker(marker) && !framed && body.has(0, 5):
			m.Height, m.Width, framed = body.u16(1), body.u16(3), true
		case marker == jpegJFIF && body.text(0, 5) == "JFIF\x00":
			m.DPI = jfifResolution(body)
		case marker == jpegEXIF && body.text(0, len(exifPrefix)) == exifPrefix && exif == Meta{}:
			exif = readEXIF(body.data)
		case marker == jpegComment:
			if match := nistResolution.FindSubmatch(body.data); match != nil {
				nist, _ = strconv.ParseFloat(string(match[1]), 64)
			}
		}
		at += 2 + v.u16(at+2)
	}
	if !framed {
		return Meta{}, errTruncated
	}
	m.DPI, m.Orientation = likelier(m.DPI, likelier(exif.DPI, nist)), exif.Orientation
	return m, nil
}

func jfifResolution(body view) float64 {
	switch x, y := float64(body.u16(8)), float64(body.u16(10)); body.u8(7) {
	case 1:
		return perInch(x, y)
	case 2:
		return perCentimetre(x, y)
	}
	return 0
}

func decodeJPEG(data []byte) (*image.Gray, error) {
	// A damaged file can lead Go's decoder to another frame header than the one whose size was checked.
	checked, _ := probeJPEG(data)
	if c, err := jpeg.DecodeConfig(bytes.NewReader(data)); err == nil && (c.Width != checked.Width || c.Height != checked.Height) {
		return nil, errDamaged
	}
	img, err := library(jpeg.Decode)(data)
	if err == nil {
		return img, nil
	}
	if end := bytes.LastIndex(data, []byte{0xFF, jpegEnd}); end <= bytes.LastIndex(data, []byte{0xFF, jpegScan}) {
		return nil, errTruncated
	}
	if errors.As(err, new(jpeg.UnsupportedError)) {
		return nil, errUnsupported
	}
	return nil, err
}
