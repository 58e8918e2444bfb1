package facerecord

import (
	"bytes"
	"math"
	"slices"

	"ficha/capture/internal/iso"
	"ficha/internal/lang"
)

const (
	generation = 3
	year       = 2019
)

// Encode writes an ISO/IEC 39794-5 FaceImageDataBlock in the ICAO profile, as DER.
func Encode(record Record) ([]byte, error) {
	format, err := record.format()
	if err != nil {
		return nil, err
	}
	if !record.inRange() {
		return nil, lang.Errorf("a size, angle or landmark is outside what a face record can hold",
			"um tamanho, ângulo ou ponto de referência está fora do que um registro de face comporta")
	}
	flat := der(0xA0, der(0x80, record.Image), der(0xA1, der(0xA0, derInteger(0x80, format)), record.size(), record.measures()))
	representation := der(tagSequence, derInteger(0x80, 0), der(0xA1, der(0xA0, flat)), record.pose(), record.landmarks())
	return der(tagRecord, der(0xA0, derInteger(0x80, generation), derInteger(0x81, year)), der(0xA1, representation)), nil
}

func (record Record) format() (int, error) {
	starts := func(prefix string) bool { return bytes.HasPrefix(record.Image, []byte(prefix)) }
	switch {
	case starts("\xFF\xD8\xFF"):
		return formatJPEG, nil
	case !starts("\x00\x00\x00\x0CjP  ") && !starts("\xFF\x4F\xFF\x51"):
		return 0, iso.Unsupported("an ICAO face record holds only JPEG or JPEG 2000", "um registro de face ICAO só aceita JPEG ou JPEG 2000")
	case record.Lossless:
		return formatJPEG2000Lossless, nil
	}
	return formatJPEG2000, nil
}

func (record Record) inRange() bool {
	lengths := []int{record.Width, record.Height, record.HeadWidth, record.InterEye, record.EyeToMouth, record.HeadLength}
	for _, l := range record.Landmarks {
		if !slices.Contains(points, l.Point) {
			return false
		}
		lengths = append(lengths, l.X, l.Y)
	}
	if p := record.Pose; p != nil && (min(p.Yaw, p.Pitch, p.Roll) < -180 || max(p.Yaw, p.Pitch, p.Roll) > 180) {
		return false
	}
	return slices.Min(lengths) >= 0 && slices.Max(lengths) <= math.MaxUint16 && len(record.Landmarks) <= maxLandmarks
}

func (record Record) size() []byte {
	if record.Width == 0 && record.Height == 0 {
		return nil
	}
	return der(0xA7, derInteger(0x80, record.Width), derInteger(0x81, record.Height))
}

func (record Record) measures() []byte {
	var stated []byte
	for i, pixels := range []int{record.HeadWidth, record.InterEye, record.EyeToMouth, record.HeadLength} {
		if pixels > 0 {
			stated = append(stated, derInteger(0x80+byte(i), pixels)...)
		}
	}
	return optional(0xA8, stated)
}

func (record Record) pose() []byte {
	if record.Pose == nil {
		return nil
	}
	angle := func(tag byte, degrees int) []byte { return der(tag, derInteger(0x80, degrees)) }
	return der(0xA8, der(0xA6, angle(0xA0, record.Pose.Yaw), angle(0xA1, record.Pose.Pitch), angle(0xA2, record.Pose.Roll)))
}

func (record Record) landmarks() []byte {
	var list []byte
	for _, l := range record.Landmarks {
		kind := der(0xA0, der(0xA0, der(0xA0, der(0xA1, derInteger(0x80, slices.Index(points, l.Point))))))
		place := der(0xA1, der(0xA0, der(0xA0, derInteger(0x80, l.X), derInteger(0x81, l.Y))))
		list = append(list, der(tagSequence, kind, place)...)
	}
	return optional(0xA9, list)
}

func optional(tag byte, content []byte) []byte {
	if len(content) == 0 {
		return nil
	}
	return der(tag, content)
}
