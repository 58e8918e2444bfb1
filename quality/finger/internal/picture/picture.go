// Package picture crops, pads, inverts and shrinks grey images. Nothing here changes the image that it is given.
package picture

import (
	"bytes"
	"image"
)

// AtOrigin returns the same pixels with their corner at (0, 0), as the other functions expect.
func AtOrigin(img *image.Gray) *image.Gray {
	return &image.Gray{Pix: img.Pix, Stride: img.Stride, Rect: image.Rectangle{Max: img.Rect.Size()}}
}

// Frame crops an image or pads it with white. The centre comes as near the middle as it can
// without padding a side that is long enough or cropping one that is not.
func Frame(img *image.Gray, size, centre image.Point) *image.Gray {
	corner := image.Pt(between(centre.X-size.X/2, 0, img.Rect.Dx()-size.X), between(centre.Y-size.Y/2, 0, img.Rect.Dy()-size.Y))
	framed := &image.Gray{Pix: bytes.Repeat([]byte{255}, size.X*size.Y), Stride: size.X, Rect: image.Rectangle{Max: size}}
	kept := framed.Rect.Add(corner).Intersect(img.Rect)
	for y := kept.Min.Y; y < kept.Max.Y; y++ {
		copy(framed.Pix[framed.PixOffset(kept.Min.X-corner.X, y-corner.Y):], img.Pix[img.PixOffset(kept.Min.X, y):][:kept.Dx()])
	}
	return framed
}

// between clamps v to two bounds that may come in either order.
func between(v, a, b int) int { return min(max(v, min(a, b)), max(a, b)) }

// Negative swaps black and white.
func Negative(img *image.Gray) *image.Gray {
	negative := image.NewGray(img.Rect)
	for y := range img.Rect.Dy() {
		to := negative.Pix[y*negative.Stride:]
		for x, v := range img.Pix[y*img.Stride:][:img.Rect.Dx()] {
			to[x] = ^v
		}
	}
	return negative
}
