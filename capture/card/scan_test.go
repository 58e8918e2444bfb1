package card

import (
	"bytes"
	"image"
	"image/color"
	"image/jpeg"
	"math"
	"testing"

	"codeberg.org/go-pdf/fpdf"
	"golang.org/x/image/draw"
	"golang.org/x/image/math/f64"

	"ficha/capture"
	"ficha/capture/pdf"
	"ficha/internal/testenv"
	"ficha/quality/finger/minutiae"
)

// What follows plays the printer, the inked finger and the scanner, with none of the package's own geometry.

func decodeGray(t testing.TB, data []byte) *image.Gray {
	t.Helper()
	r, err := capture.Decoder{}.Gray(t.Context(), data)
	if err != nil {
		t.Fatal(err)
	}
	return r.Gray
}

// press inks a print on paper, centred on a point.
func press(paper, finger *image.Gray, at image.Point) {
	corner := at.Sub(finger.Rect.Size().Div(2))
	for y := range finger.Rect.Dy() {
		for x := range finger.Rect.Dx() {
			under := paper.GrayAt(corner.X+x, corner.Y+y).Y
			paper.SetGray(corner.X+x, corner.Y+y, color.Gray{Y: uint8(int(under) * int(finger.GrayAt(x, y).Y) / 255)})
		}
	}
}

// scanner lays paper on a bed, turned about its middle and moved from the bed's.
type scanner struct {
	degrees, scale float64
	bed, shift     image.Point
	lid            uint8
}

func (s scanner) scan(paper *image.Gray) *image.Gray {
	bed := image.NewRGBA(image.Rectangle{Max: s.bed})
	draw.Draw(bed, bed.Rect, image.NewUniform(color.Gray{Y: s.lid}), image.Point{}, draw.Src)
	sin, cos := math.Sincos(s.degrees * math.Pi / 180)
	sin, cos = sin*s.scale, cos*s.scale
	from, to := paper.Rect.Size().Div(2), s.bed.Div(2).Add(s.shift)
	x, y := float64(from.X), float64(from.Y)
	draw.ApproxBiLinear.Transform(bed, f64.Aff3{cos, -sin, float64(to.X) - cos*x + sin*y, sin, cos, float64(to.Y) - sin*x - cos*y}, paper, paper.Rect, draw.Src, nil)
	grey := image.NewGray(bed.Rect)
	for i := range grey.Pix {
		grey.Pix[i] = bed.Pix[4*i]
	}
	return grey
}

func asPDF(t testing.TB, dpi float64, pages ...*image.Gray) []byte {
	t.Helper()
	doc := fpdf.New("P", "in", "A4", "")
	for i, page := range pages {
		var file bytes.Buffer
		if err := jpeg.Encode(&file, page, &jpeg.Options{Quality: 85}); err != nil {
			t.Fatal(err)
		}
		size, name := fpdf.SizeType{Wd: float64(page.Rect.Dx()) / dpi, Ht: float64(page.Rect.Dy()) / dpi}, string(rune('a'+i))
		doc.AddPageFormat("P", size)
		doc.RegisterImageReader(name, "jpg", &file)
		doc.Image(name, 0, 0, size.Wd, size.Ht, false, "jpg", 0, "")
	}
	var file bytes.Buffer
	if err := doc.Output(&file); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func withPDF(t testing.TB) capture.Decoder {
	return capture.Decoder{PDF: pdf.Reader{Path: testenv.Bin(t, "ficha-pdf")}.Pages}
}

// matchOriginals checks that each finger came out in its own slot, and in no other.
func matchOriginals(t *testing.T, cut map[capture.Slot]*capture.Raster, originals map[capture.Slot]*image.Gray) {
	t.Helper()
	templates := map[capture.Slot]*minutiae.Template{}
	for slot, original := range originals {
		if cut[slot] == nil {
			t.Fatalf("%s is missing", slot)
		}
		if _, finger := slot.Finger(); finger {
			templates[slot] = minutiae.Extract(original)
		}
	}
	if len(cut) != len(originals) {
		t.Errorf("%d boxes came out, and %d were inked", len(cut), len(originals))
	}
	for slot := range templates {
		got := minutiae.Extract(cut[slot].Gray)
		for other, template := range templates {
			if score := minutiae.Match(got, template); score.Same() != (other == slot) {
				t.Errorf("%s against the original of %s scores %.0f", slot, other, score)
			} else if other == slot {
				t.Logf("%s scores %.0f", slot, score)
			}
		}
	}
}
