package convert

import (
	"bytes"
	"context"
	"image"
	"image/color"
	"image/draw"
	_ "image/gif" // These register formats with image.Decode.

	_ "golang.org/x/image/bmp"
	_ "golang.org/x/image/tiff"
	_ "golang.org/x/image/webp"

	"ficha/capture"
)

// pixels returns an upright image, in colour if it has any and otherwise as an *image.Gray.
func (j *job) pixels(ctx context.Context, it item) (image.Image, error) {
	grey, err := j.grey(ctx, it) // This also checks the size and the data.
	if err != nil || isPrint(it.Slot) || storedGrey(it) {
		return grey, err
	}
	img, _, err := image.Decode(bytes.NewReader(it.Data))
	profiled := bytes.Contains(it.Data, []byte("acsp")) || bytes.Contains(it.Data, []byte("iCCP"))
	switch {
	case err == nil && colourless(img):
		return grey, nil
	case err == nil && (j.Colour == nil || !profiled || !opaque(img)):
		return upright(img, it.Orientation), nil
	case j.Colour == nil:
		j.note("%s comes out in grey.", "%s sai em tons de cinza.", it.label())
		return grey, nil
	}
	native, err := j.Colour(ctx, it.Data)
	if err != nil || colourless(native) {
		return grey, err
	}
	return native, nil
}

// storedGrey reports whether the header shows a single channel.
func storedGrey(it item) bool {
	config, _, _ := image.DecodeConfig(bytes.NewReader(it.Data))
	return it.Format == capture.WSQ || config.ColorModel == color.GrayModel || config.ColorModel == color.Gray16Model ||
		it.Format == capture.PGM && it.Data[1] != '3' && it.Data[1] != '6'
}

func opaque(img image.Image) bool {
	o, knows := img.(interface{ Opaque() bool })
	return !knows || o.Opaque()
}

// colourless is true for an opaque image whose channels agree.
func colourless(img image.Image) bool {
	bounds := img.Bounds()
	for y := bounds.Min.Y; y < bounds.Max.Y; y++ {
		for x := bounds.Min.X; x < bounds.Max.X; x++ {
			if r, g, b, a := img.At(x, y).RGBA(); r != g || g != b || a != 0xFFFF {
				return false
			}
		}
	}
	return true
}

func onWhite(img image.Image) image.Image {
	if opaque(img) {
		return img
	}
	flat := image.NewRGBA(img.Bounds())
	draw.Draw(flat, flat.Rect, image.White, image.Point{}, draw.Src)
	draw.Draw(flat, flat.Rect, img, flat.Rect.Min, draw.Over)
	return flat
}

// upright undoes an EXIF orientation, and gives 8 bits a channel.
func upright(img image.Image, orientation int) image.Image {
	stored := image.NewRGBA(image.Rectangle{Max: img.Bounds().Size()})
	draw.Draw(stored, stored.Rect, img, img.Bounds().Min, draw.Src)
	if orientation <= 1 {
		return stored
	}
	size, transposed := stored.Rect.Max, orientation >= 5
	mirrorX := orientation == 2 || orientation == 3 || orientation == 6 || orientation == 7
	mirrorY := orientation == 3 || orientation == 4 || orientation == 7 || orientation == 8
	if transposed {
		size.X, size.Y = size.Y, size.X
	}
	turned := image.NewRGBA(image.Rectangle{Max: size})
	for i := range size.X * size.Y {
		x, y := i%size.X, i/size.X
		if mirrorX {
			x = size.X - 1 - x
		}
		if mirrorY {
			y = size.Y - 1 - y
		}
		if transposed {
			x, y = y, x
		}
		copy(turned.Pix[4*i:4*i+4], stored.Pix[stored.PixOffset(x, y):])
	}
	return turned
}
