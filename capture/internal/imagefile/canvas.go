package imagefile

import "image"

// colours says what the samples of a pixel mean.
type colours int

const (
	blackIsZero colours = iota
	whiteIsZero
	indexed
	rgb
	cmyk
)

func (c colours) channels() int { return [...]int{1, 1, 1, 3, 4}[c] }

// alpha says whether a pixel's colour is followed by its opacity.
type alpha int

const (
	opaque alpha = iota
	premultiplied
	straight
)

// pixelLayout describes rows of interleaved samples.
type pixelLayout struct {
	colours colours
	alpha   alpha
	// samples counts those of one pixel, and full is the largest value of one.
	samples, full int
	// palette has a 16-bit grey for every index up to full.
	palette []uint16
}

// canvas gathers rows of samples as 16-bit greys.
type canvas struct {
	pixelLayout
	width, height int
	deep          []uint16
	// widened maps a sample to 16 bits.
	widened []uint16
}

func newCanvas(width, height int, layout pixelLayout) *canvas {
	c := &canvas{pixelLayout: layout, width: width, height: height, deep: make([]uint16, width*height), widened: make([]uint16, layout.full+1)}
	for v := range c.widened {
		c.widened[v] = uint16((v*0xFFFF + layout.full/2) / layout.full)
	}
	return c
}

// paint writes the pixels of a row from x onward, as far as the canvas goes.
func (c *canvas) paint(x, y int, row []uint16) {
	dst := c.deep[y*c.width+x : y*c.width+min(x+len(row)/c.samples, c.width)]
	for i := range dst {
		p := row[i*c.samples:]
		grey := uint32(c.widened[p[0]])
		switch c.colours {
		case indexed:
			grey = uint32(c.palette[p[0]])
		case rgb:
			grey = luma(grey, uint32(c.widened[p[1]]), uint32(c.widened[p[2]]))
		case cmyk:
			grey = (0xFFFF - luma(grey, uint32(c.widened[p[1]]), uint32(c.widened[p[2]]))) * uint32(0xFFFF-c.widened[p[3]]) / 0xFFFF
		}
		if c.alpha != opaque {
			grey = c.onPaper(grey, uint32(c.widened[p[c.colours.channels()]]))
		}
		dst[i] = uint16(grey)
	}
}

func (c *canvas) onPaper(grey, opacity uint32) uint32 {
	if c.alpha == straight {
		grey = grey * opacity / 0xFFFF
	}
	if c.colours == whiteIsZero {
		return grey
	}
	return min(grey+0xFFFF-opacity, 0xFFFF)
}

func (c *canvas) image() *image.Gray {
	img := narrow(c.deep, c.width, c.height, c.full == 0xFFFF && c.colours != indexed)
	if c.colours == whiteIsZero {
		for i, v := range img.Pix {
			img.Pix[i] = 255 - v
		}
	}
	return img
}

// unpack reads samples of 1 to 16 bits, most significant bit first.
func unpack(dst []uint16, src []byte, depth int) {
	if depth == 8 {
		for i, b := range src[:len(dst)] {
			dst[i] = uint16(b)
		}
		return
	}
	word, have := uint32(0), 0
	for i := range dst {
		for ; have < depth; have += 8 {
			word, src = word<<8|uint32(src[0]), src[1:]
		}
		have -= depth
		dst[i] = uint16(word >> have & (1<<depth - 1))
	}
}
