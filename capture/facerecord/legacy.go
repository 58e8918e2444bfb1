package facerecord

import (
	"bytes"
	"slices"

	"ficha/capture/internal/iso"
)

const (
	legacyHeader   = 12
	legacyLossless = 2
	mpeg4Landmark  = 1
)

func isLegacy(data []byte) bool { return bytes.HasPrefix(data, []byte("FAC\x00")) }

// readLegacy reads the first portrait of an ISO/IEC 19794-5 record.
func readLegacy(data []byte) (Record, error) {
	if !isLegacy(data) || len(data) < legacyHeader {
		return Record{}, iso.Truncated()
	}
	declared := iso.NewReader(data[8:]).Uint(4)
	if declared > len(data) || declared < legacyHeader {
		return Record{}, iso.WrongLength(declared, len(data))
	}
	r := iso.NewReader(data[legacyHeader:declared])
	r.Skip(2) // number of portraits
	var record Record
	var block *iso.Reader
	switch version := string(data[4:8]); version {
	case "010\x00":
		record.Standard, block = "ISO/IEC 19794-5:2005", r.Block()
		record.readDescription(block, 8)
		block.Skip(6) // colour space, source, device, quality
		record.Image = block.Bytes(block.Len())
	case "030\x00":
		certified := r.Byte() == 1
		r.Skip(2) // temporal semantics
		record.Standard, block = "ISO/IEC 19794-5:2011", r.Block()
		block.Representation(certified)
		record.readDescription(block, 9)
		block.Skip(5) // sampling rate, processing, cross-reference, colour space
		record.Image = block.Bytes(block.Uint(4))
	default:
		return Record{}, iso.Unsupported("face records of version %q are not read", "registros de face da versão %q não são lidos", version)
	}
	if block.Short() {
		return Record{}, iso.Truncated()
	}
	if len(record.Image) == 0 {
		return Record{}, noImage()
	}
	return record, nil
}

// readDescription reads from the landmark count to the image's height. The editions differ in how many bytes
// describe the subject.
func (record *Record) readDescription(r *iso.Reader, subjectBytes int) {
	count := r.Uint(2)
	r.Skip(subjectBytes)
	if yaw, pitch, roll := r.Uint(1), r.Uint(1), r.Uint(1); min(yaw, pitch, roll) > 0 && max(yaw, pitch, roll) <= 181 {
		record.Pose = &Pose{Yaw: legacyAngle(yaw), Pitch: legacyAngle(pitch), Roll: legacyAngle(roll)}
	}
	r.Skip(3) // uncertainty
	for ; count > 0 && !r.Short(); count-- {
		kind, landmark := r.Byte(), Landmark{Point(r.Byte()), r.Uint(2), r.Uint(2)}
		r.Skip(2)
		if kind == mpeg4Landmark && slices.Contains(points, landmark.Point) && len(record.Landmarks) < maxLandmarks {
			record.Landmarks = append(record.Landmarks, landmark)
		}
	}
	r.Skip(1) // kind of portrait
	record.Lossless = r.Byte() == legacyLossless
	record.Width, record.Height = r.Uint(2), r.Uint(2)
}

// legacyAngle undoes steps of two degrees counted from 1, in which negative angles follow the positive ones.
func legacyAngle(code int) int {
	degrees := 2 * (code - 1)
	if degrees > 180 {
		return degrees - 360
	}
	return degrees
}
