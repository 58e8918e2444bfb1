package signature

import (
	"cmp"
	"image"
	"math"

	"ficha/capture"
)

const (
	printDPI = 300
	// dpiTolerance is how far a resolution may be from printDPI and still count as it.
	dpiTolerance = 3
	// maxScreenDPI covers what software writes when it knows nothing: 72, 96, and their doubles on dense screens.
	maxScreenDPI = 192
	// maxWorkingPixels is a little over an A4 page at 300 dpi.
	maxWorkingPixels = 9_000_000
	// minWorkingSide keeps a resolution that cannot be true from shrinking a picture to nothing.
	minWorkingSide = 300
)

// statedDPI returns 0 if the file gives no resolution, or only a screen's.
func statedDPI(p capture.Picture) float64 {
	dpi := cmp.Or(p.RecordDPI, p.DPI)
	if dpi <= maxScreenDPI && math.Mod(dpi, 24) == 0 {
		return 0
	}
	return dpi
}

// atWorkingSize shrinks a picture that is finer than print needs, or larger than a page.
func atWorkingSize(img *image.Gray, dpi float64) *image.Gray {
	w, h := float64(img.Rect.Dx()), float64(img.Rect.Dy())
	scale := math.Sqrt(maxWorkingPixels / (w * h))
	if dpi > printDPI+dpiTolerance {
		scale = min(scale, max(printDPI/dpi, minWorkingSide/max(w, h)))
	}
	return shrink(img, scale)
}

// shrink averages the area under each new pixel. It never enlarges.
func shrink(src *image.Gray, scale float64) *image.Gray {
	if scale >= 1 {
		return src
	}
	w, h := src.Rect.Dx(), src.Rect.Dy()
	dst := image.NewGray(image.Rect(0, 0, max(int(float64(w)*scale+0.5), 1), max(int(float64(h)*scale+0.5), 1)))
	newW, newH := dst.Rect.Dx(), dst.Rect.Dy()
	sums := make([]uint32, w)
	for y := range newH {
		clear(sums)
		for from := y * h / newH; from*newH < (y+1)*h; from++ {
			weight := uint32(overlap(from, newH, y, h))
			for x, v := range src.Pix[from*src.Stride:][:w] {
				sums[x] += uint32(v) * weight
			}
		}
		for x := range newW {
			total := w * h / 2
			for from := x * w / newW; from*newW < (x+1)*w; from++ {
				total += int(sums[from]) * overlap(from, newW, x, w)
			}
			dst.Pix[y*newW+x] = uint8(total / (w * h))
		}
	}
	return dst
}

// overlap is the length that cell i of size a shares with cell j of size b.
func overlap(i, a, j, b int) int { return min((i+1)*a, (j+1)*b) - max(i*a, j*b) }
