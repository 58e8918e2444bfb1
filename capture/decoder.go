package capture

import (
	"context"
	"errors"
	"image"

	"ficha/capture/internal/imagefile"
)

// Picture is one plain image file, out of whatever wrapped it.
type Picture struct {
	Header
	Data []byte
	// RecordDPI is the resolution that the enclosing record or page gives, and 0 if there is none. It outranks Header.DPI.
	RecordDPI float64
	// Slot is what the enclosing record says that the picture shows, and empty if it does not say.
	Slot Slot
}

// Raster is a picture in grey: upright, with transparency on white, its origin at (0, 0) and Stride equal to its width.
type Raster struct {
	*image.Gray
	Source Picture
}

// Decoder reads images. Its zero value reads all that pure Go can. An error that blames the file is an *Error.
type Decoder struct {
	// Native decodes JPEG 2000, HEIC, and rare kinds of the other formats. It returns the image upright.
	Native func(ctx context.Context, data []byte) (*image.Gray, error)
	// PDF returns a picture for each page of a PDF.
	PDF func(ctx context.Context, data []byte) ([]Picture, error)
}

// Pictures unwraps base64, finger and face records and PDF, and returns at least one picture:
// one for each page, or for each finger position. It checks their sizes, but decodes none.
func (d Decoder) Pictures(ctx context.Context, data []byte) ([]Picture, error) {
	data, format, err := identify(data)
	switch {
	case err != nil:
		return nil, err
	case format != PDF:
		return unwrap(data, format)
	case d.PDF == nil:
		return nil, errNoReader(PDF, "ficha-pdf")
	}
	pages, err := d.PDF(ctx, data)
	if err != nil {
		return nil, err
	}
	if len(pages) == 0 {
		return nil, errNoPicture(PDF)
	}
	return withHeaders(pages)
}

// Open is Pictures for a file that must hold just one.
func (d Decoder) Open(ctx context.Context, data []byte) (Picture, error) {
	pictures, err := d.Pictures(ctx, data)
	if err != nil {
		return Picture{}, err
	}
	if len(pictures) > 1 {
		return Picture{}, errSeveralPictures(len(pictures))
	}
	return pictures[0], nil
}

// Gray opens a file and decodes its picture.
func (d Decoder) Gray(ctx context.Context, data []byte) (*Raster, error) {
	picture, err := d.Open(ctx, data)
	if err != nil {
		return nil, err
	}
	return d.Decode(ctx, picture)
}

// Decode decodes a picture. It reads the header afresh, so Data is all that the picture needs.
func (d Decoder) Decode(ctx context.Context, p Picture) (*Raster, error) {
	checked, err := withHeaders([]Picture{p})
	if err != nil {
		return nil, err
	}
	p = checked[0]
	if decode := p.Format.kind().codec.Decode; decode != nil {
		img, err := decode(p.Data)
		if err == nil {
			return &Raster{imagefile.Upright(img, p.Orientation), p}, nil
		}
		if d.Native == nil || !errors.Is(err, errors.ErrUnsupported) {
			return nil, blame(p.Format, err)
		}
	}
	if d.Native == nil {
		return nil, errNoReader(p.Format, "ficha-vision")
	}
	img, err := d.Native(ctx, p.Data)
	if err != nil {
		return nil, err
	}
	return &Raster{imagefile.Grey(img), p}, nil
}
