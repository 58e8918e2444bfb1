package imagefile

import (
	"bytes"
	"image"
	"io"
	"math/bits"
)

// luma weighs colours of up to 16 bits as ITU-R BT.601 does, and leaves a grey as it is.
func luma(r, g, b uint32) uint32 { return (19595*r + 38470*g + 7471*b + 1<<15) >> 16 }

func onWhite(grey, alpha uint8) uint8 {
	return 255 - uint8((uint32(255-grey)*uint32(alpha)+127)/255)
}

// library adapts one of Go's decoders.
func library(decode func(io.Reader) (image.Image, error)) func([]byte) (*image.Gray, error) {
	return func(data []byte) (*image.Gray, error) {
		img, err := decode(bytes.NewReader(data))
		if err != nil {
			return nil, err
		}
		return Grey(img), nil
	}
}

// Grey returns an image in grey on white, with its origin at (0, 0) and no gap between rows. It may share img's pixels.
func Grey(img image.Image) *image.Gray {
	r := img.Bounds()
	w, h := r.Dx(), r.Dy()
	switch m := img.(type) {
	case *image.Gray:
		if m.Stride == w {
			return &image.Gray{Pix: m.Pix[:w*h], Stride: w, Rect: image.Rect(0, 0, w, h)}
		}
		return byRows(w, h, func(dst []uint8, y int) { copy(dst, m.Pix[y*m.Stride:]) })
	case *image.YCbCr:
		return Grey(&image.Gray{Pix: m.Y, Stride: m.YStride, Rect: r})
	case *image.NRGBA:
		return byRows(w, h, func(dst []uint8, y int) {
			for x, src := 0, m.Pix[y*m.Stride:]; x < len(dst); x++ {
				p := src[4*x : 4*x+4 : 4*x+4]
				dst[x] = onWhite(uint8(luma(uint32(p[0]), uint32(p[1]), uint32(p[2]))), p[3])
			}
		})
	case *image.RGBA:
		return byRows(w, h, func(dst []uint8, y int) {
			for x, src := 0, m.Pix[y*m.Stride:]; x < len(dst); x++ {
				p := src[4*x : 4*x+4 : 4*x+4]
				dst[x] = uint8(luma(uint32(p[0]), uint32(p[1]), uint32(p[2]))) + 255 - p[3]
			}
		})
	case *image.Paletted:
		var greys [256]uint8
		for i, c := range m.Palette {
			greys[i] = uint8(deepGrey(c.RGBA()) >> 8)
		}
		return byRows(w, h, func(dst []uint8, y int) {
			for x, index := range m.Pix[y*m.Stride:][:w] {
				dst[x] = greys[index]
			}
		})
	}
	return greyOfAny(img.(image.RGBA64Image))
}

func greyOfAny(img image.RGBA64Image) *image.Gray {
	r := img.Bounds()
	deep := make([]uint16, 0, r.Dx()*r.Dy())
	for y := r.Min.Y; y < r.Max.Y; y++ {
		for x := r.Min.X; x < r.Max.X; x++ {
			deep = append(deep, deepGrey(img.RGBA64At(x, y).RGBA()))
		}
	}
	_, eightBits := img.(*image.CMYK)
	return narrow(deep, r.Dx(), r.Dy(), !eightBits)
}

// deepGrey puts a premultiplied 16-bit colour on white.
func deepGrey(r, g, b, a uint32) uint16 { return uint16(min(luma(r, g, b)+0xFFFF-a, 0xFFFF)) }

func byRows(width, height int, fill func(dst []uint8, y int)) *image.Gray {
	img := image.NewGray(image.Rect(0, 0, width, height))
	for y := range height {
		fill(img.Pix[y*width:][:width], y)
	}
	return img
}

// narrow keeps the top 8 bits. Sensors put 8, 10, 12 or 14 bits in the low end of 16 without saying so:
// if that may be the case, the lightest sample tells how many.
func narrow(deep []uint16, width, height int, mayBeShallow bool) *image.Gray {
	shift := 8
	if mayBeShallow {
		var used uint16
		for _, v := range deep {
			used |= v
		}
		shift = max((bits.Len16(used)+1)&^1, 8) - 8
	}
	img := image.NewGray(image.Rect(0, 0, width, height))
	for i, v := range deep {
		img.Pix[i] = uint8(v >> shift)
	}
	return img
}

// Upright undoes an EXIF orientation, given an image from Grey.
func Upright(img *image.Gray, orientation int) *image.Gray {
	if orientation < 2 || orientation > 8 {
		return img
	}
	w, h := img.Rect.Dx(), img.Rect.Dy()
	// Where the upright image starts in the stored one, and the steps that lead right and down.
	walk := [...]struct{ start, right, down int }{
		2: {w - 1, -1, w}, 3: {w*h - 1, -1, -w}, 4: {w * (h - 1), 1, -w},
		5: {0, w, 1}, 6: {w * (h - 1), -w, 1}, 7: {w*h - 1, -w, -1}, 8: {w - 1, w, -1},
	}[orientation]
	if orientation >= 5 {
		w, h = h, w
	}
	return byRows(w, h, func(dst []uint8, y int) {
		for x := range dst {
			dst[x] = img.Pix[walk.start+y*walk.down+x*walk.right]
		}
	})
}
