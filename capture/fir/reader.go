package fir

import (
	"bytes"

	"ficha/capture/internal/iso"
	"ficha/internal/lang"
)

// Is reports whether data starts as a finger image record does.
func Is(data []byte) bool { return bytes.HasPrefix(data, []byte(magic)) }

// Decode reads a record, which then has at least one image. The images share data's memory.
// The error for a sound record that we do not read matches errors.ErrUnsupported.
func Decode(data []byte) (record Record, err error) {
	if !Is(data) || len(data) < header2011 {
		return Record{}, lang.Errorf("this is not a finger image record", "isto não é um registro de imagem de dedo")
	}
	switch version := string(data[4:8]); version {
	case version2011:
		record, err = read2011(data)
	case version2005:
		record, err = read2005(data)
	default:
		err = iso.Unsupported("finger image records of version %q are not read",
			"registros de imagem de dedo da versão %q não são lidos", version)
	}
	if err == nil && len(record.Images) == 0 {
		err = lang.Errorf("the record holds no image", "o registro não contém imagem")
	}
	if err != nil {
		return Record{}, err
	}
	return record, nil
}

// body returns what follows the total length, up to that length.
func body(data []byte, lengthBytes int) (*iso.Reader, error) {
	declared := iso.NewReader(data[8:]).Uint(lengthBytes)
	if declared > len(data) || declared < header2011 {
		return nil, iso.WrongLength(declared, len(data))
	}
	return iso.NewReader(data[8+lengthBytes : declared]), nil
}

func read2011(data []byte) (Record, error) {
	record := Record{Standard: "ISO/IEC 19794-4:2011"}
	r, err := body(data, 4)
	if err != nil {
		return record, err
	}
	count, certified := r.Uint(2), r.Byte() == 1
	r.Skip(1) // number of positions
	for range count {
		block := r.Block()
		img := Image{Quality: block.Representation(certified), Position: block.Byte()}
		block.Skip(1) // representation number
		if err := img.readCoding(block); err != nil {
			return record, err
		}
		img.Impression, img.Width, img.Height = block.Byte(), block.Uint(2), block.Uint(2)
		img.Data = block.Bytes(block.Uint(4))
		if !img.readExtensions(block) {
			return record, iso.Truncated()
		}
		record.Images = append(record.Images, img)
	}
	return record, nil
}

// read2005 also reads INCITS 381, which differs only by a product identifier after the length.
func read2005(data []byte) (Record, error) {
	images, err := readSameCodingImages(data, 0)
	if err == nil && len(images) > 0 {
		return Record{Standard: "ISO/IEC 19794-4:2005", Images: images}, nil
	}
	if images, otherErr := readSameCodingImages(data, 4); otherErr == nil {
		return Record{Standard: "INCITS 381-2004", Images: images}, nil
	}
	return Record{}, err
}

func readSameCodingImages(data []byte, productBytes int) (images []Image, err error) {
	r, err := body(data, 6)
	if err != nil {
		return nil, err
	}
	r.Skip(productBytes + 4) // also the device and the acquisition level
	fingers := r.Uint(1)
	var img Image
	if err := img.readCoding(r); err != nil {
		return nil, err
	}
	if img.Compression == JPEG2000Lossless {
		img.Compression = PNG // This edition has one code for JPEG 2000, so PNG comes a step earlier.
	}
	r.Skip(2)
	// The header counts fingers, and each may have several views.
	for r.Len() > 0 || len(images) < fingers {
		block := r.Block()
		img.Position = block.Byte()
		block.Skip(2) // view count and number
		img.Quality, img.Impression, img.Width, img.Height = iso.Score(block.Uint(1)), block.Byte(), block.Uint(2), block.Uint(2)
		block.Skip(1)
		img.Data = block.Bytes(block.Len())
		if block.Short() || len(images) == maxImages {
			return nil, iso.Truncated()
		}
		images = append(images, img)
	}
	return images, nil
}

// readCoding reads the unit, resolutions, depth and compression, which every edition keeps together.
func (img *Image) readCoding(r *iso.Reader) error {
	unit := r.Byte()
	r.Skip(4) // the sensor's resolution
	x, y := r.Uint(2), r.Uint(2)
	img.Depth, img.Compression = r.Uint(1), Compression(r.Byte())
	switch {
	case r.Short():
		return iso.Truncated()
	case !iso.Square(x, y):
		return iso.Unsupported("the pixels are not square (%d by %d to the unit)", "os pixels não são quadrados (%d por %d na unidade)", x, y)
	case img.Compression > PNG:
		return iso.Unsupported("compression %d is not in the standard", "a compressão %d não consta da norma", uint8(img.Compression))
	case unit == perInch:
		img.DPI = min(x, y)
	case unit == perCentimetre:
		img.DPI = iso.PerInch(min(x, y))
	}
	return nil
}

// readExtensions keeps annotations and comments, and reports whether the representation was whole.
func (img *Image) readExtensions(r *iso.Reader) bool {
	for r.Len() > 0 {
		kind := r.Uint(2)
		content := r.Bytes(r.Uint(2) - extensionHeader)
		switch {
		case kind == annotationExtension:
			list := iso.NewReader(content)
			for left := list.Byte(); left > 0 && !list.Short() && len(img.Annotations) < maxNotes; left-- {
				img.Annotations = append(img.Annotations, Annotation{Position: list.Byte(), Code: list.Byte()})
			}
			if list.Short() {
				return false
			}
		case kind >= firstComment && kind <= lastComment && len(img.Comments) < maxNotes:
			img.Comments = append(img.Comments, string(content))
		}
	}
	return !r.Short()
}
