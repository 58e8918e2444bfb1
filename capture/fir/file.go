package fir

import "ficha/capture/internal/iso"

// File returns the image as a plain image file: Data itself if that is compressed, and a PGM if it is raw pixels.
func (img Image) File() ([]byte, error) {
	if img.Compression > RawPacked {
		return img.Data, nil
	}
	pixels, err := iso.RawGray(img.Data, img.Width, img.Height, img.Depth, img.Compression == RawPacked)
	if err != nil {
		return nil, err
	}
	return iso.PGM(pixels), nil
}
