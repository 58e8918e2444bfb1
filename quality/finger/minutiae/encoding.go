package minutiae

import (
	"bytes"
	"encoding/binary"
	"image"

	"ficha/internal/lang"
)

// A stored template is the magic, a version byte, a header, its minutiae and its packed waves, all big-endian.
const (
	magic         = "FMT"
	formatVersion = 1
	maxMapCells   = maxSide/cell + 1
)

type storedHeader struct {
	Width, Height    uint32
	MapX, MapY       uint32
	MapCols, MapRows uint8
	Minutiae         uint8
}

type storedMinutia struct {
	X, Y    uint32
	Angle   uint8
	Type    Type
	Quality uint8
}

// maxCoordinate is far beyond any image, and keeps the matcher's arithmetic exact.
const maxCoordinate = 1 << 24

// MarshalBinary returns the whole template in a format that later releases can read.
func (t *Template) MarshalBinary() ([]byte, error) {
	if err := t.validate(); err != nil {
		return nil, err
	}
	header := storedHeader{
		uint32(t.Width), uint32(t.Height), uint32(t.ridges.origin.X), uint32(t.ridges.origin.Y),
		uint8(t.ridges.cols), uint8(t.ridges.rows), uint8(len(t.Minutiae)),
	}
	points := make([]storedMinutia, len(t.Minutiae))
	for i, m := range t.Minutiae {
		points[i] = storedMinutia{uint32(m.X), uint32(m.Y), m.Angle, m.Type, m.Quality}
	}
	data, err := binary.Append(append([]byte(magic), formatVersion), binary.BigEndian, header)
	if err == nil {
		data, err = binary.Append(data, binary.BigEndian, points)
	}
	for _, w := range t.ridges.waves {
		data = binary.BigEndian.AppendUint16(data, uint16(w.pack()))
	}
	return data, err
}

// UnmarshalBinary reads what MarshalBinary wrote. After an error the template is unchanged.
func (t *Template) UnmarshalBinary(data []byte) error {
	body, found := bytes.CutPrefix(data, []byte(magic))
	if !found || len(body) == 0 {
		return damaged()
	}
	if body[0] != formatVersion {
		return lang.Errorf("the fingerprint template has format %d, which this release cannot read: upgrade ficha",
			"o modelo da impressão digital tem o formato %d, que esta versão não lê: atualize o ficha", body[0])
	}
	read, ok := decodeBody(body[1:])
	if !ok || read.validate() != nil {
		return damaged()
	}
	t.Width, t.Height, t.Minutiae, t.ridges = read.Width, read.Height, read.Minutiae, read.ridges
	t.prepared.Store(nil)
	return nil
}

func decodeBody(body []byte) (*Template, bool) {
	var h storedHeader
	n, err := binary.Decode(body, binary.BigEndian, &h)
	if err != nil || h.MapCols > maxMapCells || h.MapRows > maxMapCells {
		return nil, false
	}
	points, cells := make([]storedMinutia, h.Minutiae), int(h.MapCols)*int(h.MapRows)
	m, err := binary.Decode(body[n:], binary.BigEndian, points)
	if body = body[n+m:]; err != nil || len(body) != 2*cells {
		return nil, false
	}
	t := &Template{Width: int(h.Width), Height: int(h.Height)}
	for _, p := range points {
		t.Minutiae = append(t.Minutiae, Minutia{int(p.X), int(p.Y), p.Angle, p.Type, p.Quality})
	}
	if cells > 0 {
		t.ridges = ridgeMap{image.Pt(int(h.MapX), int(h.MapY)), int(h.MapCols), int(h.MapRows), make([]wave, cells)}
		for i := range t.ridges.waves {
			t.ridges.waves[i] = packedWave(binary.BigEndian.Uint16(body[2*i:])).unpack()
		}
	}
	return t, true
}

func (t *Template) validate() error {
	inRange := func(x, y int) bool { return min(x, y) >= 0 && max(x, y) < maxCoordinate }
	valid := len(t.Minutiae) <= maxMinutiae && inRange(t.Width, t.Height) && inRange(t.ridges.origin.X, t.ridges.origin.Y)
	for _, m := range t.Minutiae {
		valid = valid && inRange(m.X, m.Y) && m.Type <= Bifurcation && m.Quality <= 100
	}
	if !valid {
		return lang.Errorf("a fingerprint template holds at most %d minutiae, each inside the image, of a known type and with a quality up to 100",
			"um modelo de impressão digital tem no máximo %d minúcias, todas dentro da imagem, de tipo conhecido e com qualidade até 100", maxMinutiae)
	}
	return nil
}

func damaged() error {
	return lang.Errorf("the fingerprint template is damaged: extract it again from the image",
		"o modelo da impressão digital está danificado: extraia-o de novo da imagem")
}
