package minutiae

import (
	"image"
	"math"
	"sync"
	"testing"

	"ficha/capture"
	"ficha/internal/testenv"
)

func decode(t testing.TB, data []byte) *image.Gray {
	t.Helper()
	raster, err := capture.Decoder{}.Gray(t.Context(), data)
	if err != nil {
		t.Fatal(err)
	}
	return raster.Gray
}

var extracted sync.Map

// templatesOf extracts the corpus files that match a pattern, each only once for all the tests.
func templatesOf(t testing.TB, pattern string) (templates []*Template, paths []string) {
	t.Helper()
	paths = testenv.SharedFiles(t, pattern)
	for _, path := range paths {
		template, known := extracted.Load(path)
		if !known {
			template, _ = extracted.LoadOrStore(path, Extract(decode(t, testenv.Read(t, path))))
		}
		templates = append(templates, template.(*Template))
	}
	return templates, paths
}

func draw(width, height int, grey func(x, y float64) float64) *image.Gray {
	img := image.NewGray(image.Rect(0, 0, width, height))
	for i := range img.Pix {
		img.Pix[i] = uint8(min(max(grey(float64(i%width), float64(i/width))+0.5, 0), 255))
	}
	return img
}

// remap draws a square image whose pixels come from elsewhere in img. Both are measured from their centres.
func remap(img *image.Gray, side int, from func(p complex128) complex128) *image.Gray {
	size := img.Rect.Size()
	return draw(side, side, func(x, y float64) float64 {
		p := from(complex(x-float64(side)/2, y-float64(side)/2)) + complex(float64(size.X)/2, float64(size.Y)/2)
		col, right := math.Modf(real(p))
		row, down := math.Modf(imag(p))
		if real(p) < 0 || imag(p) < 0 || int(col) >= size.X-1 || int(row) >= size.Y-1 {
			return 255
		}
		at := func(dx, dy int) float64 { return float64(img.GrayAt(int(col)+dx, int(row)+dy).Y) }
		return (at(0, 0)*(1-right)+at(1, 0)*right)*(1-down) + (at(0, 1)*(1-right)+at(1, 1)*right)*down
	})
}
