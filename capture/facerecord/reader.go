package facerecord

import (
	"bytes"

	"ficha/capture/internal/iso"
	"ficha/internal/lang"
)

// The wrappers of ICAO Doc 9303, part 10.
const (
	tagDG2         = 0x75
	tagGroup       = 0x7F61
	tagInstance    = 0x7F60
	tagLegacyBlock = 0x5F2E
	tagBlock       = 0x7F2E
	tagWrapper     = 0xA1
)

// Is reports whether data starts as a face record or a DG2 does.
func Is(data []byte) bool {
	if isLegacy(data) {
		return true
	}
	if len(data) < 8 {
		return false
	}
	inside := data[2:]
	if data[1] > more && data[1] <= more+4 {
		inside = inside[data[1]-more:]
	}
	return data[0] == tagRecord && inside[0] == 0xA0 || data[0] == tagWrapper && inside[0] == tagRecord ||
		data[0] == tagDG2 && bytes.HasPrefix(inside, []byte{tagGroup >> 8, tagGroup & 0xFF})
}

// Decode reads a record, and of several portraits the first. The image shares data's memory.
// The error for a sound record that we do not read matches errors.ErrUnsupported.
func Decode(data []byte) (Record, error) {
	if !Is(data) {
		return Record{}, lang.Errorf("this is not a face record", "isto não é um registro de face")
	}
	if isLegacy(data) {
		return readLegacy(data)
	}
	r := iso.NewReader(data)
	tag, _, content := element(r) // Chips pad their files, so whatever follows is ignored.
	if r.Short() || !content.sound(0) {
		return Record{}, iso.Truncated()
	}
	switch tag {
	case tagDG2:
		return readDG2(content.at(tagGroup, tagInstance))
	case tagWrapper:
		content = content.at(tagRecord)
	}
	return read39794(content)
}

func readDG2(instance value) (record Record, err error) {
	if legacy := instance.at(tagLegacyBlock); legacy != nil {
		record, err = readLegacy(legacy)
	} else {
		record, err = read39794(instance.at(tagBlock, tagWrapper, tagRecord))
	}
	if err != nil {
		return Record{}, err
	}
	record.Standard += ", DG2"
	return record, nil
}

func read39794(block value) (Record, error) {
	representation := block.at(0xA1, tagSequence)
	flat := representation.at(0xA1, 0xA0, 0xA0)
	if len(flat.at(0x80)) == 0 {
		return Record{}, noImage()
	}
	info := flat.at(0xA1)
	size, measures := info.at(0xA7), info.at(0xA8)
	return Record{
		Standard: "ISO/IEC 39794-5",
		Image:    flat.at(0x80),
		Lossless: info.at(0xA0).code().integer() == formatJPEG2000Lossless,
		Width:    size.at(0x80).integer(), Height: size.at(0x81).integer(),
		HeadWidth: measures.at(0x80).integer(), InterEye: measures.at(0x81).integer(),
		EyeToMouth: measures.at(0x82).integer(), HeadLength: measures.at(0x83).integer(),
		Pose:      readPose(representation.at(0xA8, 0xA6)),
		Landmarks: readLandmarks(representation.at(0xA9)),
	}, nil
}

func noImage() error {
	return iso.Unsupported("the face record holds no two-dimensional image", "o registro de face não contém imagem bidimensional")
}

// readPose returns nil unless all three angles are there, so that a missing one is never read as 0.
func readPose(block value) *Pose {
	yaw, pitch, roll := block.at(0xA0, 0x80), block.at(0xA1, 0x80), block.at(0xA2, 0x80)
	if yaw == nil || pitch == nil || roll == nil {
		return nil
	}
	return &Pose{Yaw: yaw.integer(), Pitch: pitch.integer(), Roll: roll.integer()}
}

// readLandmarks keeps the MPEG-4 points that have coordinates in the image.
func readLandmarks(list value) (landmarks []Landmark) {
	for block := range list.all(tagSequence) {
		code, place := block.at(0xA0, 0xA0, 0xA0).code(), block.at(0xA1, 0xA0, 0xA0)
		if n := code.integer(); code != nil && place != nil && n >= 0 && n < len(points) && len(landmarks) < maxLandmarks {
			landmarks = append(landmarks, Landmark{points[n], place.at(0x80).integer(), place.at(0x81).integer()})
		}
	}
	return landmarks
}
