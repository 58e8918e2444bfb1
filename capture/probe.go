package capture

import (
	"image"

	"ficha/capture/internal/imagefile"
	"ficha/capture/wsq"
)

const (
	// maxSide bounds the buffers that hold one row.
	maxSide = 1<<16 - 1
	// maxDPI is past any scanner, so a header that says more is wrong.
	maxDPI = 100_000
)

// Header is what a plain image file says about itself.
type Header struct {
	Format Format
	// Width and Height are as stored, before Orientation.
	Width, Height int
	// DPI is 0 if the file does not say, and the lower of the two if its axes differ. It may be a mere default, such as 72.
	DPI float64
	// Orientation is EXIF's: 2 to 8 call for turning or mirroring the image.
	Orientation int
}

// Probe reads a file's header without decoding any pixels. It sees through base64 and through finger and face records,
// whose first image it describes. For a PDF it gives the format alone. Its errors are of type *Error.
func Probe(data []byte) (Header, error) {
	data, format, err := identify(data)
	if err != nil || format == PDF {
		return Header{Format: format}, err
	}
	pictures, err := unwrap(data, format)
	if err != nil {
		return Header{}, err
	}
	return pictures[0].Header, nil
}

// identify returns a file out of any base64, and its format.
func identify(data []byte) ([]byte, Format, error) {
	switch {
	case len(data) == 0:
		return nil, Unknown, errEmpty()
	case len(data) > MaxBytes:
		return nil, Unknown, errTooManyBytes()
	}
	data = FromBase64(data)
	return data, Sniff(data), nil
}

// readHeader checks the size of a plain image file.
func readHeader(data []byte) (Header, error) {
	format := Sniff(data)
	probe := format.kind().codec.Probe
	switch {
	case format == Unknown:
		return Header{}, errNotAnImage()
	case probe == nil:
		return Header{}, errWrongFormat(format)
	}
	m, err := probe(data)
	if err != nil {
		return Header{}, blame(format, err)
	}
	h := Header{Format: format, Width: m.Width, Height: m.Height}
	if m.DPI > 1 && m.DPI <= maxDPI {
		h.DPI = m.DPI
	}
	if m.Orientation <= 8 {
		h.Orientation = m.Orientation
	}
	switch {
	case h.Width < 1 || h.Height < 1:
		return Header{}, errNoPicture(format)
	case h.Width > maxSide || h.Height > maxSide || int64(h.Width)*int64(h.Height) > MaxPixels:
		return Header{}, errTooManyPixels(h)
	}
	return h, nil
}

var wsqCodec = imagefile.Codec{
	Probe: func(data []byte) (imagefile.Meta, error) {
		info, err := wsq.DecodeConfig(data)
		return imagefile.Meta{Width: info.Width, Height: info.Height, DPI: float64(info.PPI)}, err
	},
	Decode: func(data []byte) (*image.Gray, error) {
		img, _, err := wsq.Decode(data)
		return img, err
	},
}
