package imagefile

import (
	"image"
	"io"

	"golang.org/x/image/webp"
)

// WebP reads still WebP, lossy or not.
var WebP = Codec{probeWebP, library(decodeWebP)}

// probeWebP takes the largest size in any chunk, since the frame need not agree with the canvas.
func probeWebP(data []byte) (Meta, error) {
	const riffHeader, chunkHeader, bits14, bits24 = 12, 8, 1<<14 - 1, 1<<24 - 1
	var m Meta
	v := littleEndian(data)
	for at := riffHeader; v.has(at, chunkHeader); at += chunkHeader + (v.u32(at+4)+1)&^1 {
		var width, height int
		switch name, body := v.text(at, 4), littleEndian(v.slice(at+chunkHeader, v.u32(at+4))); {
		case name == "VP8 " && body.has(0, 10):
			width, height = body.u16(6)&bits14, body.u16(8)&bits14
		case name == "VP8L" && body.has(0, 5):
			width, height = body.u32(1)&bits14+1, body.u32(1)>>14&bits14+1
		case name == "VP8X" && body.has(0, 10):
			width, height = body.u32(4)&bits24+1, body.u32(6)>>8+1
		case name == "ANIM":
			return Meta{}, errUnsupported
		case name == "EXIF":
			exif := readEXIF(body.data)
			m.DPI, m.Orientation = exif.DPI, exif.Orientation
		}
		m.Width, m.Height = max(m.Width, width), max(m.Height, height)
	}
	if m.Width == 0 {
		return Meta{}, errTruncated
	}
	return m, nil
}

func decodeWebP(r io.Reader) (image.Image, error) {
	img, err := webp.Decode(r)
	switch m := img.(type) {
	case *image.YCbCr:
		return fullRange(Grey(m)), nil
	case *image.NYCbCrA:
		grey := fullRange(Grey(&m.YCbCr))
		for i, v := range grey.Pix {
			grey.Pix[i] = onWhite(v, m.A[i/grey.Stride*m.AStride+i%grey.Stride])
		}
		return grey, nil
	}
	return img, err
}

// fullRange stretches lossy WebP's luma, which runs from 16 to 235 as in video.
func fullRange(img *image.Gray) *image.Gray {
	const black, white = 16, 235
	for i, v := range img.Pix {
		img.Pix[i] = uint8((int(min(max(v, black), white)-black)*255 + (white-black)/2) / (white - black))
	}
	return img
}
