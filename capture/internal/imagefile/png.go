package imagefile

import (
	"bytes"
	"image"
	"image/draw"
	"image/gif"
	"image/png"
	"io"
)

// PNG reads PNG.
var PNG = Codec{probePNG, library(png.Decode)}

func probePNG(data []byte) (Meta, error) {
	const signatureSize, chunkOverhead, perMetreUnit = 8, 12, 1
	v := bigEndian(data)
	if !v.has(16, 8) {
		return Meta{}, errTruncated
	}
	if v.text(12, 4) != "IHDR" {
		return Meta{}, errDamaged
	}
	m, exif := Meta{Width: v.u32(16), Height: v.u32(20)}, Meta{}
	for at := signatureSize; v.has(at, chunkOverhead); at += chunkOverhead + v.u32(at) {
		switch body := bigEndian(v.slice(at+8, v.u32(at))); v.text(at+4, 4) {
		case "pHYs":
			if body.u8(8) == perMetreUnit {
				m.DPI = perMetre(float64(body.u32(0)), float64(body.u32(4)))
			}
		case "eXIf":
			exif = readEXIF(body.data)
		}
	}
	m.DPI, m.Orientation = likelier(m.DPI, exif.DPI), exif.Orientation
	return m, nil
}

// GIF reads the first frame of a GIF.
var GIF = Codec{probeGIF, library(decodeGIF)}

func probeGIF(data []byte) (Meta, error) {
	v := littleEndian(data)
	if !v.has(6, 4) {
		return Meta{}, errTruncated
	}
	return Meta{Width: v.u16(6), Height: v.u16(8)}, nil
}

// decodeGIF puts the frame, which may be smaller than the picture, in its place.
func decodeGIF(r io.Reader) (image.Image, error) {
	var header bytes.Buffer
	config, err := gif.DecodeConfig(io.TeeReader(r, &header))
	if err != nil {
		return nil, err
	}
	frame, err := gif.Decode(io.MultiReader(&header, r))
	if err != nil {
		return nil, err
	}
	picture := image.NewGray(image.Rect(0, 0, config.Width, config.Height))
	draw.Draw(picture, picture.Rect, image.White, image.Point{}, draw.Src)
	draw.Draw(picture, frame.Bounds(), Grey(frame), image.Point{}, draw.Src)
	return picture, nil
}
