package face_test

import (
	"bytes"
	"encoding/binary"
	"image"
	"image/draw"
	"image/jpeg"
	"math"
	"math/rand/v2"
)

// photo is a picture that a test spoils in some way. Every method returns a new one.
type photo struct{ *image.RGBA }

func decoded(data []byte) photo {
	img, _, err := image.Decode(bytes.NewReader(data))
	if err != nil {
		panic(err)
	}
	p := blank(img.Bounds().Dx(), img.Bounds().Dy())
	draw.Draw(p.RGBA, p.Rect, img, img.Bounds().Min, draw.Src)
	return p
}

func blank(width, height int) photo { return photo{image.NewRGBA(image.Rect(0, 0, width, height))} }

// bmp is the cheapest format to write.
func (p photo) bmp() []byte {
	width, height := p.Rect.Dx(), p.Rect.Dy()
	stride := (3*width + 3) &^ 3
	file := append(make([]byte, 0, 54+stride*height), "BM"...)
	for _, v := range []int{54 + stride*height, 0, 54, 40, width, height, 24<<16 | 1, 0, 0, 0, 0, 0, 0} {
		file = binary.LittleEndian.AppendUint32(file, uint32(v))
	}
	file = file[:cap(file)]
	for y := range height {
		from, to := p.Pix[y*p.Stride:], file[54+(height-1-y)*stride:]
		for x := range width {
			to[3*x], to[3*x+1], to[3*x+2] = from[4*x+2], from[4*x+1], from[4*x]
		}
	}
	return file
}

func (p photo) jpeg(quality int) []byte {
	var file bytes.Buffer
	if err := jpeg.Encode(&file, p.RGBA, &jpeg.Options{Quality: quality}); err != nil {
		panic(err)
	}
	return file.Bytes()
}

func (p photo) clone() photo {
	return photo{&image.RGBA{Pix: bytes.Clone(p.Pix), Stride: p.Stride, Rect: p.Rect}}
}

// toned maps each level of each channel.
func (p photo) toned(curve func(channel int, level float64) float64) photo {
	var table [4][256]byte
	for level := range 256 {
		for c := range 3 {
			table[c][level] = byte(min(max(curve(c, float64(level)), 0), 255) + 0.5)
		}
		table[3][level] = 255
	}
	out := p.clone()
	for i, level := range out.Pix {
		out.Pix[i] = table[i&3][level]
	}
	return out
}

func (p photo) times(r, g, b float64) photo {
	return p.toned(func(c int, level float64) float64 { return level * [3]float64{r, g, b}[c] })
}

func (p photo) exposed(gain float64) photo { return p.times(gain, gain, gain) }

// shaded darkens the photo from full light at one share of its width to a gain at another.
func (p photo) shaded(from, to, gain float64) photo {
	out, gains := p.clone(), make([]int, p.Stride)
	for i := range gains {
		gains[i] = int(256 * (1 - (1-gain)*min(max((float64(i)/float64(p.Stride)-from)/(to-from), 0), 1)))
		if i&3 == 3 {
			gains[i] = 256
		}
	}
	for row := out.Pix; len(row) > 0; row = row[p.Stride:] {
		for i, gain := range gains {
			row[i] = byte(int(row[i]) * gain >> 8)
		}
	}
	return out
}

// smeared averages a run of pixels that lie step bytes apart.
func (p photo) smeared(length, step int) photo {
	out, sums, half := p.clone(), make([]int32, len(p.Pix)), length/2*step
	reciprocal := int32(1<<16/length + 1)
	for i, level := range p.Pix {
		if sums[i] = int32(level); i >= step {
			sums[i] += sums[i-step]
		}
		if i >= length*step {
			out.Pix[i-half] = byte((sums[i] - sums[i-length*step]) * reciprocal >> 16)
		}
	}
	return out
}

// blurred is close to a Gaussian blur whose deviation is 0.4 of length.
func (p photo) blurred(length int) photo {
	return p.smeared(length, 4).smeared(length, 4).smeared(length, p.Stride).smeared(length, p.Stride)
}

func (p photo) noisy(levels int) photo {
	out, random := p.clone(), rand.NewPCG(1, 2)
	for i := 0; i < len(out.Pix); i += 4 {
		bits := random.Uint64()
		for c := range 3 {
			noise := (int(byte(bits>>(16*c))) + int(byte(bits>>(16*c+8))) - 255) * levels / 104
			out.Pix[i+c] = byte(min(max(int(out.Pix[i+c])+noise, 0), 255))
		}
	}
	return out
}

// warped turns the photo clockwise about its centre and scales it, on a canvas of some size, repeating its edge.
func (p photo) warped(degrees, scale float64, width, height int) photo {
	out := blank(width, height)
	sin, cos := math.Sincos(degrees * math.Pi / 180)
	w, h := float64(p.Rect.Dx()), float64(p.Rect.Dy())
	for y := range height {
		for x := range width {
			dx, dy := (float64(x-width/2)+0.5)/scale, (float64(y-height/2)+0.5)/scale
			u, v := int(256*(w/2+cos*dx+sin*dy-0.5)), int(256*(h/2-sin*dx+cos*dy-0.5))
			u, v = min(max(u, 0), 256*int(w)-257), min(max(v, 0), 256*int(h)-257)
			from, to, a, b := p.Pix[v>>8*p.Stride+u>>8*4:], out.Pix[y*out.Stride+4*x:], u&255, v&255
			for c := range 4 {
				to[c] = byte(((int(from[c])*(256-a)+int(from[c+4])*a)*(256-b) + (int(from[p.Stride+c])*(256-a)+int(from[p.Stride+c+4])*a)*b + 1<<15) >> 16)
			}
		}
	}
	return out
}

func (p photo) scaled(scale float64) photo {
	return p.warped(0, scale, int(scale*float64(p.Rect.Dx())), int(scale*float64(p.Rect.Dy())))
}

func (p photo) tilted(degrees float64) photo { return p.warped(degrees, 1, p.Rect.Dx(), p.Rect.Dy()) }

func (p photo) cropped(r image.Rectangle) photo { return blank(r.Dx(), r.Dy()).with(p, r.Min.Mul(-1)) }

// with pastes another photo at a point.
func (p photo) with(other photo, at image.Point) photo {
	out := p.clone()
	draw.Draw(out.RGBA, other.Rect.Add(at), other.RGBA, image.Point{}, draw.Src)
	return out
}

// before replaces a studio's pale wall, row by row from both sides up to the person, with what paint gives.
func (p photo) before(paint func(x, y int) [3]byte) photo {
	out, width := p.clone(), p.Rect.Dx()
	for y := range p.Rect.Dy() * 3 / 4 {
		for _, walk := range [][2]int{{0, 1}, {width - 1, -1}} {
			for x := walk[0]; x >= 0 && x < width; x += walk[1] {
				at := y*p.Stride + 4*x
				if r, b := int(p.Pix[at]), int(p.Pix[at+2]); b < 135 || r-b > 14 {
					break
				}
				colour := paint(x, y)
				copy(out.Pix[at:], colour[:])
			}
		}
	}
	return out
}

func shelves(x, y int) [3]byte {
	n := uint32(x/37*7919+y/90*104729) * 2654435761
	return [3]byte{60 + byte(n>>8)%170, 60 + byte(n>>16)%150, 60 + byte(n>>24)%130}
}

func stripes(x, _ int) [3]byte {
	level := byte(185 + x/30%2*35)
	return [3]byte{level, level, level}
}
