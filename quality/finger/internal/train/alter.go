package main

import (
	"image"
	"math"
	"math/rand/v2"

	"ficha/capture/wsq"
	"ficha/quality/finger/internal/picture"
)

// alter imitates another finger on another sensor: each change is made by chance, and by a random amount.
func alter(img *image.Gray, rng *rand.Rand) *image.Gray {
	a := alteration{rng}
	img = a.warp(img)
	for _, step := range []struct {
		chance float64
		apply  func(*image.Gray)
	}{{0.3, a.soften}, {0.7, a.retone}, {0.35, a.fade}, {0.2, a.noise}} {
		if rng.Float64() < step.chance {
			step.apply(img)
		}
	}
	if rng.Float64() < 0.25 {
		return a.compress(picture.Frame(img, image.Pt(600, 640), img.Rect.Max.Div(2)))
	}
	return img
}

type alteration struct{ *rand.Rand }

func (a alteration) between(low, high float64) float64 { return low + (high-low)*a.Float64() }

func toByte(v float64) uint8 { return uint8(min(max(v+0.5, 0), 255)) }

// warp turns, scales, mirrors and reframes. Beyond its edges the image is white or reflected, which makes a larger finger.
func (a alteration) warp(img *image.Gray) *image.Gray {
	scale, width, height := a.between(0.85, 1.3), float64(img.Rect.Dx()), float64(img.Rect.Dy())
	size := image.Pt(min(int(width*scale*a.between(0.7, 1.2)), widestScored), min(int(height*scale*a.between(0.7, 1.25)), tallestScored))
	sin, cos := math.Sincos(a.NormFloat64() * 0.3)
	mirror, reflected := float64(2*a.IntN(2)-1), a.IntN(3) > 0
	centreX, centreY := width*a.between(0.42, 0.58), height*a.between(0.42, 0.58)
	warped := image.NewGray(image.Rectangle{Max: size})
	for y := range size.Y {
		for x := range size.X {
			dx, dy := mirror*float64(x-size.X/2)/scale, float64(y-size.Y/2)/scale
			sx, sy := centreX+cos*dx-sin*dy, centreY+sin*dx+cos*dy
			if reflected {
				sx, sy = width-2-math.Abs(width-2-math.Abs(sx)), height-2-math.Abs(height-2-math.Abs(sy))
			}
			warped.Pix[y*size.X+x] = bilinear(img, sx, sy)
		}
	}
	if a.IntN(2) == 0 {
		mixWithNeighbours(warped, a.between(-0.8, -0.2)) // Gives back the sharpness that interpolation took.
	}
	return warped
}

func bilinear(img *image.Gray, x, y float64) uint8 {
	if x < 0 || y < 0 || int(x) >= img.Rect.Dx()-1 || int(y) >= img.Rect.Dy()-1 {
		return 255
	}
	p, fx, fy := img.Pix[int(y)*img.Stride+int(x):], x-float64(int(x)), y-float64(int(y))
	top := float64(p[0]) + fx*(float64(p[1])-float64(p[0]))
	bottom := float64(p[img.Stride]) + fx*(float64(p[img.Stride+1])-float64(p[img.Stride]))
	return uint8(top + fy*(bottom-top) + 0.5)
}

func (a alteration) soften(img *image.Gray) { mixWithNeighbours(img, a.between(0.4, 0.85)) }

// mixWithNeighbours blurs by a positive share, and sharpens by a negative one.
func mixWithNeighbours(img *image.Gray, share float64) {
	old, stride := append([]uint8(nil), img.Pix...), img.Stride
	for i := stride; i < len(old)-stride; i++ {
		around := float64(int(old[i-1])+int(old[i+1])+int(old[i-stride])+int(old[i+stride])) / 4
		img.Pix[i] = toByte(float64(old[i]) + share*(around-float64(old[i])))
	}
}

// retone changes the black level, the white level and the gamma, clipping as sensors do.
func (a alteration) retone(img *image.Gray) {
	black, white, gamma := a.between(-70, 90), a.between(190, 380), math.Exp(a.between(-0.6, 0.7))
	var table [256]uint8
	for v := range table {
		table[v] = toByte(black + (white-black)*math.Pow(float64(v)/255, gamma))
	}
	for i, v := range img.Pix {
		img.Pix[i] = table[v]
	}
}

// fade keeps an oval, and fades the rest into a white or grey background.
func (a alteration) fade(img *image.Gray) {
	width, height := float64(img.Rect.Dx()), float64(img.Rect.Dy())
	centreX, centreY := width*a.between(0.4, 0.6), height*a.between(0.35, 0.65)
	radiusX, radiusY, edge := width*a.between(0.28, 0.6), height*a.between(0.3, 0.65), a.between(1.5, 8)
	background := min(a.between(190, 400), 255)
	for y := range img.Rect.Dy() {
		row := img.Pix[y*img.Stride:][:img.Rect.Dx()]
		for x, v := range row {
			dx, dy := (float64(x)-centreX)/radiusX, (float64(y)-centreY)/radiusY
			kept := min(max((1-dx*dx-dy*dy)*edge, 0), 1)
			row[x] = toByte(background + kept*(float64(v)-background))
		}
	}
}

func (a alteration) noise(img *image.Gray) {
	deviation := a.between(1, 10)
	for i, v := range img.Pix {
		img.Pix[i] = toByte(float64(v) + deviation*a.NormFloat64())
	}
}

func (a alteration) compress(img *image.Gray) *image.Gray {
	data, err := wsq.Encode(img, wsq.Options{BitRate: [...]float64{0.75, 2.25}[a.IntN(2)]})
	if err == nil {
		img, _, err = wsq.Decode(data)
	}
	if err != nil {
		panic(err) // The size and the rate are fixed, and valid.
	}
	return img
}
