package qr

import (
	"image"

	"github.com/makiuchi-d/gozxing"
)

// picture is a grey image in which the centre of pixel (x, y) is the point (x+0.5, y+0.5).
type picture struct {
	w, h int
	pix  []uint8
}

// paint makes a picture from the level of each pixel.
func paint(w, h int, level func(x, y int) uint8) *picture {
	p := &picture{w, h, make([]uint8, w*h)}
	for y := range h {
		for x := range w {
			p.pix[y*w+x] = level(x, y)
		}
	}
	return p
}

func newPicture(img *image.Gray) *picture {
	return paint(img.Rect.Dx(), img.Rect.Dy(), func(x, y int) uint8 { return img.Pix[y*img.Stride+x] })
}

func (p *picture) longSide() int  { return max(p.w, p.h) }
func (p *picture) shortSide() int { return min(p.w, p.h) }

func (p *picture) halved() *picture {
	return paint(p.w/2, p.h/2, func(x, y int) uint8 {
		i := 2 * (y*p.w + x)
		return uint8((int(p.pix[i]) + int(p.pix[i+1]) + int(p.pix[i+p.w]) + int(p.pix[i+p.w+1])) / 4)
	})
}

func (p *picture) doubled() *picture {
	return paint(2*p.w, 2*p.h, func(x, y int) uint8 { return uint8(p.at(complex(float64(x)+0.5, float64(y)+0.5) / 2)) })
}

func (p *picture) negative() *picture {
	return paint(p.w, p.h, func(x, y int) uint8 { return ^p.pix[y*p.w+x] })
}

// point is a place in a picture or a grid: x + iy.
type point = complex128

// at interpolates the level at a point. Outside the picture is white, which mends a quiet zone that was cropped.
func (p *picture) at(where point) float64 {
	x, y := real(where), imag(where)
	if !(x >= 0 && y >= 0 && x < float64(p.w) && y < float64(p.h)) { // True of NaN too.
		return 255
	}
	x, y = max(x-0.5, 0), max(y-0.5, 0)
	left, top := int(x), int(y)
	right, bottom := min(left+1, p.w-1), min(top+1, p.h-1)
	row := func(r int) float64 {
		a, b := float64(p.pix[r*p.w+left]), float64(p.pix[r*p.w+right])
		return a + (b-a)*(x-float64(left))
	}
	upper := row(top)
	return upper + (row(bottom)-upper)*(y-float64(top))
}

// binarize marks the pixels that are darker than their surroundings. It returns nil for an empty picture.
func (p *picture) binarize(radius int) *gozxing.BitMatrix {
	dark, err := gozxing.NewBitMatrix(p.w, p.h)
	if err != nil {
		return nil
	}
	// Sums may wrap around: their differences over one window do not.
	stride := p.w + 1
	sums := make([]uint32, stride*(p.h+1))
	for y := range p.h {
		var row uint32
		for x := range p.w {
			row += uint32(p.pix[y*p.w+x])
			sums[(y+1)*stride+x+1] = sums[y*stride+x+1] + row
		}
	}
	for y := range p.h {
		top, bottom := max(y-radius, 0), min(y+radius+1, p.h)
		for x := range p.w {
			left, right := max(x-radius, 0), min(x+radius+1, p.w)
			sum := sums[bottom*stride+right] - sums[top*stride+right] - sums[bottom*stride+left] + sums[top*stride+left]
			if (int(p.pix[y*p.w+x])+minContrast)*(bottom-top)*(right-left) < int(sum) {
				dark.Set(x, y)
			}
		}
	}
	return dark
}
