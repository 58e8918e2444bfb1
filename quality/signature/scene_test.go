package signature

import (
	"bytes"
	"context"
	"image"
	"image/draw"
	"image/jpeg"
	"image/png"
	"math"
	"math/rand/v2"
	"testing"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"

	"ficha/capture"
	"ficha/fixtures/synth"
)

// scene is a picture that a test builds up step by step.
type scene struct{ *image.Gray }

func decode(t testing.TB, file []byte) *capture.Raster {
	t.Helper()
	r, err := capture.Decoder{}.Gray(context.Background(), file)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func signed(t testing.TB, seed uint64, o synth.SignatureOptions) scene {
	return scene{decode(t, synth.Signature(seed, o)).Gray}
}

func page(width, height int) scene {
	return scene{&image.Gray{Pix: bytes.Repeat([]byte{255}, width*height), Stride: width, Rect: image.Rect(0, 0, width, height)}}
}

func (s scene) raster(dpi float64) *capture.Raster {
	return &capture.Raster{Gray: s.Gray, Source: capture.Picture{Header: capture.Header{DPI: dpi}}}
}

// each returns a copy with every pixel changed.
func (s scene) each(change func(x, y, grey float64) float64) scene {
	out := page(s.Rect.Dx(), s.Rect.Dy())
	for i, v := range s.Pix {
		out.Pix[i] = uint8(min(max(change(float64(i%s.Stride), float64(i/s.Stride), float64(v))+0.5, 0), 255))
	}
	return out
}

// within returns the part of the scene in a rectangle, which is white where it reaches outside.
func (s scene) within(x0, y0, x1, y1 int) scene {
	out := page(x1-x0, y1-y0)
	draw.Draw(out.Gray, out.Rect, s.Gray, image.Pt(x0, y0), draw.Src)
	return out
}

func (s scene) trimmed() scene {
	var box image.Rectangle
	for i, v := range s.Pix {
		if v < 255 {
			box = box.Union(image.Rect(0, 0, 1, 1).Add(image.Pt(i%s.Stride, i/s.Stride)))
		}
	}
	return s.within(box.Min.X, box.Min.Y, box.Max.X, box.Max.Y)
}

func (s scene) line(x0, y0, x1, y1, width float64) scene {
	return s.each(func(x, y, grey float64) float64 {
		dx, dy := x1-x0, y1-y0
		along := min(max(((x-x0)*dx+(y-y0)*dy)/max(dx*dx+dy*dy, 1), 0), 1)
		ex, ey := x-x0-along*dx, y-y0-along*dy
		return min(grey, 255*(math.Sqrt(ex*ex+ey*ey)-width/2+0.5))
	})
}

func (s scene) box(x0, y0, x1, y1, skew float64) scene {
	rise, lean := skew*(x1-x0), skew*(y1-y0)
	return s.line(x0, y0, x1, y0+rise, 3).line(x0-lean, y1, x1-lean, y1+rise, 3).line(x0, y0, x0-lean, y1, 3).line(x1, y0+rise, x1-lean, y1+rise, 3)
}

func (s scene) dotted(y float64) scene {
	return s.each(func(px, py, grey float64) float64 {
		if math.Abs(py-y) <= 1 && px > 40 && px < float64(s.Stride-40) && int(px)%14 < 6 {
			return 0
		}
		return grey
	})
}

func (s scene) text(x, y int, words string) scene {
	out := s.within(0, 0, s.Rect.Dx(), s.Rect.Dy())
	typeface, _ := opentype.Parse(goregular.TTF)
	face, _ := opentype.NewFace(typeface, &opentype.FaceOptions{Size: 8, DPI: 300})
	(&font.Drawer{Dst: out.Gray, Src: image.Black, Face: face, Dot: fixed.P(x, y)}).DrawString(words)
	return out
}

func (s scene) specks(n int) scene {
	out, random := s.within(0, 0, s.Rect.Dx(), s.Rect.Dy()), rand.New(rand.NewPCG(1, 1))
	for range n {
		size := 1 + random.IntN(3)
		draw.Draw(out.Gray, image.Rect(0, 0, size, size).Add(image.Pt(random.IntN(s.Stride), random.IntN(s.Rect.Dy()))), image.Black, image.Point{}, draw.Src)
	}
	return out
}

func (s scene) grainy(deviation float64) scene {
	random := rand.New(rand.NewPCG(2, 2))
	return s.each(func(_, _, grey float64) float64 { return 0.85*grey + deviation*random.NormFloat64() })
}

func (s scene) unevenlyLit() scene {
	return s.each(func(x, y, grey float64) float64 {
		return grey * (0.95 - 0.45*x/float64(s.Stride) - 0.1*math.Sin(y/150))
	})
}

// shaded darkens what lies under a line, with a sharp edge.
func (s scene) shaded(y0, slope float64) scene {
	return s.each(func(x, y, grey float64) float64 { return grey * (1 - 0.4*min(max((y-y0-slope*x)/3, 0), 1)) })
}

func (s scene) surrounded(inside func(x, y float64) bool, shade float64) scene {
	return s.each(func(x, y, grey float64) float64 {
		if inside(x, y) {
			return grey
		}
		return shade
	})
}

func (s scene) compressed(t testing.TB, quality int) scene {
	var file bytes.Buffer
	if err := jpeg.Encode(&file, s.Gray, &jpeg.Options{Quality: quality}); err != nil {
		t.Fatal(err)
	}
	return scene{decode(t, file.Bytes()).Gray}
}

// transparent goes through a PNG as a browser's canvas writes it: black everywhere, with the ink in the alpha channel.
func (s scene) transparent(t testing.TB) scene {
	canvas := image.NewNRGBA(s.Rect)
	for i, v := range s.Pix {
		canvas.Pix[4*i+3] = 255 - v
	}
	var file bytes.Buffer
	if err := png.Encode(&file, canvas); err != nil {
		t.Fatal(err)
	}
	return scene{decode(t, file.Bytes()).Gray}
}
