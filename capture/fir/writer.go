package fir

import (
	"cmp"
	"math"

	"ficha/capture/internal/iso"
	"ficha/internal/lang"
)

const (
	// maxImages is 16 representations of each of the 42 positions.
	maxImages = 672
	// maxNotes bounds an image's annotations, and its comments.
	maxNotes = math.MaxUint8
)

// Encode writes an ISO/IEC 19794-4:2011 record.
func Encode(record Record) ([]byte, error) {
	if len(record.Images) == 0 || len(record.Images) > maxImages {
		return nil, lang.Errorf("a finger image record holds 1 to %d images", "um registro de imagem de dedo contém de 1 a %d imagens", maxImages)
	}
	var blocks []byte
	seen := map[uint8]int{}
	for _, img := range record.Images {
		if !img.fits() {
			return nil, lang.Errorf("an image of %dx%d at %d dpi, or its notes, cannot go in a finger image record",
				"uma imagem de %dx%d a %d dpi, ou suas notas, não cabe em um registro de imagem de dedo", img.Width, img.Height, img.DPI)
		}
		blocks = iso.AppendBlock(blocks, img.representation(seen[img.Position]))
		seen[img.Position]++
	}
	out := iso.Append([]byte(magic+version2011), 4, header2011+len(blocks))
	out = append(iso.Append(out, 2, len(record.Images)), 0, byte(len(seen))) // no certificates
	return append(out, blocks...), nil
}

func (img Image) fits() bool {
	for _, comment := range img.Comments {
		if extensionHeader+len(comment) > math.MaxUint16 {
			return false
		}
	}
	return min(img.Width, img.Height, img.DPI, len(img.Data)) > 0 && max(img.Width, img.Height, img.DPI) <= math.MaxUint16 &&
		max(len(img.Annotations), len(img.Comments)) <= maxNotes && img.Compression <= PNG
}

func (img Image) representation(number int) []byte {
	out := append(iso.StartRepresentation(img.Quality), img.Position, byte(number), perInch)
	for range 4 { // across and down, of the sensor and of the image
		out = iso.Append(out, 2, img.DPI)
	}
	out = append(out, byte(cmp.Or(img.Depth, 8)), byte(img.Compression), img.Impression)
	out = iso.Append(iso.Append(out, 2, img.Width), 2, img.Height)
	out = append(iso.Append(out, 4, len(img.Data)), img.Data...)
	if len(img.Annotations) > 0 {
		list := []byte{byte(len(img.Annotations))}
		for _, a := range img.Annotations {
			list = append(list, a.Position, a.Code)
		}
		out = appendExtension(out, annotationExtension, list)
	}
	for _, comment := range img.Comments {
		out = appendExtension(out, firstComment, []byte(comment))
	}
	return out
}

func appendExtension(out []byte, kind int, content []byte) []byte {
	return append(iso.Append(iso.Append(out, 2, kind), 2, extensionHeader+len(content)), content...)
}
