package measure

import (
	"math"

	"ficha/cmd/ficha-vision/internal/mesh"
	"ficha/cmd/ficha-vision/internal/pixels"
	"ficha/internal/portrait"
)

// The constants of ISO/IEC 29794-5.
const (
	isoDarkLevel, isoBrightLevel = 25, 247
	isoPatch                     = 0.3
	isoMinChroma                 = 5
	isoMaxA, isoMaxB             = 25, 35
	isoUnnatural                 = 100
)

var linearLevels = func() (table [256]float64) {
	for level := range table {
		table[level] = 255 * linear(float64(level))
	}
	return table
}()

// luminance is the standard's: of linear light, from 0 to 255.
func luminance(v *pixels.View, i int) byte {
	return byte(0.2126*linearLevels[v.Pix[3*i]] + 0.7152*linearLevels[v.Pix[3*i+1]] + 0.0722*linearLevels[v.Pix[3*i+2]] + 0.5)
}

func (f *subject) luminances(polygon []pixels.Point) (h histogram) {
	for i := range f.Close.Inside(polygon) {
		h.add(luminance(f.Close, i))
	}
	return h
}

// isoComponents takes the native values of ISO/IEC 29794-5. Several follow skin tone, so they are reported and never judged.
func (f *subject) isoComponents() {
	top := f.at(mesh.LeftCorner).Mid(f.at(mesh.RightCorner)).Y / 2
	cheeks := [][]pixels.Point{f.axes.Box(-0.5, top, -0.5+isoPatch, top+isoPatch), f.axes.Box(0.5-isoPatch, top, 0.5, top+isoPatch)}
	face, left, right := f.luminances(f.Face.Trace(mesh.BrowsToChin)), f.luminances(cheeks[0]), f.luminances(cheeks[1])
	var mean, square, entropy, overlap float64
	for level := range face.counts {
		share, y := face.share(level, level), float64(level)/255
		mean, square = mean+share*y, square+share*y*y
		if share != 0 {
			entropy -= share * math.Log2(share)
		}
		overlap += min(left.share(level, level), right.share(level, level))
	}
	f.set(portrait.ISOMean, mean)
	f.set(portrait.ISOVariance, square-mean*mean)
	f.set(portrait.ISOEntropy, entropy)
	f.set(portrait.ISOIllumination, overlap)
	f.set(portrait.ISODark, face.share(0, isoDarkLevel))
	f.set(portrait.ISOBright, face.share(isoBrightLevel, 255))

	a, b := f.medianColour(cheeks...).chroma()
	distance := math.Hypot(max(0, isoMinChroma-a, a-isoMaxA), max(0, isoMinChroma-b, b-isoMaxB))
	if a < 0 || b < 0 {
		distance = isoUnnatural
	}
	f.set(portrait.ISOColour, distance)
}

// chroma returns a* and b* of CIELAB under D50.
func (c rgb) chroma() (a, b float64) {
	red, green, blue := linear(c[0]), linear(c[1]), linear(c[2])
	curve := func(t float64) float64 {
		if t > 216.0/24389 {
			return math.Cbrt(t)
		}
		return (24389.0/27*t + 16) / 116
	}
	x := curve((0.43607*red + 0.38506*green + 0.14308*blue) / 0.96422)
	y := curve(0.22250*red + 0.71688*green + 0.06062*blue)
	z := curve((0.01393*red + 0.09710*green + 0.71417*blue) / 0.82521)
	return 500 * (x - y), 200 * (y - z)
}

// meanScharr returns the mean size of the luminance's gradient at some pixels, none of which is on the view's edge.
func meanScharr(v *pixels.View, at []int) float64 {
	const stride = 7
	var sum, count float64
	for n := 0; n < len(at); n += stride {
		var y [3][3]float64
		for k := range 9 {
			y[k/3][k%3] = float64(luminance(v, at[n]+(k/3-1)*v.Width+k%3-1))
		}
		across := 3*(y[0][2]-y[0][0]) + 10*(y[1][2]-y[1][0]) + 3*(y[2][2]-y[2][0])
		down := 3*(y[2][0]-y[0][0]) + 10*(y[2][1]-y[0][1]) + 3*(y[2][2]-y[0][2])
		sum, count = sum+math.Sqrt(across*across+down*down), count+1
	}
	return sum / count
}
