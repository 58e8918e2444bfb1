package signature

import (
	"bytes"
	"fmt"
	"image"
	"image/png"
	"math"
	"math/rand/v2"
	"os/exec"
	"testing"

	"ficha/fixtures/synth"
	"ficha/internal/testenv"
)

// identify asks ImageMagick about a file.
func identify(t *testing.T, file []byte, format string) string {
	cmd := exec.Command(testenv.Tool(t, "identify"), "-units", "PixelsPerInch", "-format", format, "png:-")
	cmd.Stdin = bytes.NewReader(file)
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	return string(out)
}

// inkBox is where a rendition is not white once laid on white.
func inkBox(t *testing.T, file []byte) (box, field image.Rectangle) {
	r := decode(t, file)
	for i, v := range r.Pix {
		if v < 255 {
			box = box.Union(image.Rect(0, 0, 1, 1).Add(image.Pt(i%r.Stride, i/r.Stride)))
		}
	}
	return box, r.Rect
}

func offCentre(box, field image.Rectangle) int {
	d := box.Min.Add(box.Max).Sub(field.Max)
	return max(d.X, -d.X, d.Y, -d.Y)
}

func TestRenditionsMeetMICIN(t *testing.T) {
	t.Parallel()
	for _, o := range []synth.SignatureOptions{{}, {Scale: 0.2, Pen: 2}, {Scale: 1.25, Pen: 2}, {DPI: 900}} {
		a := check(t, signed(t, 5, o).within(-150, -20, 4000, 1300).raster(0), Options{Renditions: true})
		inkWidth := int(a.Result.Measures["ink_width_px"])

		var x, y float64
		if _, err := fmt.Sscan(identify(t, a.Print, "%[fx:resolution.x] %[fx:resolution.y]"), &x, &y); err != nil || math.Round(x) != 300 || x != y {
			t.Errorf("%+v: the print has %v by %v dpi: %v", o, x, y, err)
		}
		if box, field := inkBox(t, a.Print); offCentre(box, field) > 1 || box.Dx() > inkWidth || o.DPI == 0 && box.Dx() != inkWidth {
			t.Errorf("%+v: the print has ink %d wide at %v in %v", o, inkWidth, box, field)
		}
		if again := check(t, decode(t, a.Print), Options{}).Result.Measures; math.Abs(again["fill"]/a.Result.Measures["fill"]-1) > 0.3 {
			t.Errorf("%+v: the print shows other ink: %v", o, again)
		}
		if !bytes.HasSuffix(a.Print, []byte("IEND\xAE\x42\x60\x82")) {
			t.Errorf("%+v: bytes follow the image", o)
		}

		if got := identify(t, a.Digital, "%wx%h %[fx:p{0,0}.a] %[fx:maxima.a]"); got != "285x70 0 1" {
			t.Errorf("%+v: the digital rendition has size, corner opacity and greatest opacity %s", o, got)
		}
		box, field := inkBox(t, a.Digital)
		if fills := box.Dx() >= 280 || box.Dy() >= 65; offCentre(box, field) > 2 || box.Dx() > inkWidth || !fills && box.Dx() != inkWidth {
			t.Errorf("%+v: the digital rendition has ink %d wide at %v", o, inkWidth, box)
		}
	}
}

func TestThePrintIsWithinItsLimitsForInkOfAnySize(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(5, 5))
	sizes := []image.Point{{1, 1}, {576, 156}, {576, 487}, {576, 488}, {976, 976}, {977, 976}, {60_000, 20}, {20, 60_000}}
	for range 20 {
		sizes = append(sizes, image.Pt(1+random.IntN(2500), 1+random.IntN(900)))
	}
	for _, size := range sizes {
		file, err := printRendition(image.NewGray(image.Rectangle{Max: size}))
		if err != nil || len(file) < 307_200 || len(file) > 1_024_000 {
			t.Errorf("%v: %d bytes, %v", size, len(file), err)
		} else if _, err := png.Decode(bytes.NewReader(file)); err != nil {
			t.Errorf("%v: %v", size, err)
		}
	}
}

func TestShrinkAveragesAreas(t *testing.T) {
	src := &image.Gray{Pix: []uint8{0, 90, 255, 0, 90, 255, 30, 30, 30}, Stride: 3, Rect: image.Rect(0, 0, 3, 3)}
	if got := shrink(src, 2.0/3).Pix; !bytes.Equal(got, []uint8{30, 200, 30, 87}) {
		t.Error(got)
	}
}
