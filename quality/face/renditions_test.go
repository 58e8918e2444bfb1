package face_test

import (
	"bytes"
	"encoding/base64"
	"image"
	"image/color"
	"image/jpeg"
	"math"
	"reflect"
	"strings"
	"testing"

	"ficha/capture"
	"ficha/capture/facerecord"
	"ficha/internal/testenv"
	"ficha/quality"
	"ficha/quality/face"
)

func everything() face.Options {
	o := defaults()
	o.Renditions, o.Descriptor, o.Annotate = true, true, true
	return o
}

func TestSamples(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"complete", "two-missing"} {
		if r := check(t, sample(t, name)); !accepted(r) || len(r.NotAssessed) > 0 {
			t.Errorf("%s: %v, not assessed %v", name, r.Findings, r.NotAssessed)
		}
	}
	a := analyse(t, sample(t, "faulty"), everything())
	if !stoppedBy(a.Result, "face.mouth_open") || a.Paper == nil || a.Record == nil || a.Descriptor == nil {
		t.Errorf("faulty: %v; a reviewer needs the renditions even so", a.Result.Findings)
	}
	if again := analyse(t, sample(t, "faulty"), everything()); !reflect.DeepEqual(a, again) {
		t.Error("the same photo gives different bytes")
	}
}

func TestRenditionsMeetTheirLimitsAndPassTheStrictProfile(t *testing.T) {
	t.Parallel()
	p, strict := decoded(sample(t, "two-missing")), defaults()
	strict.Strict = true
	sources := map[string][]byte{
		"just enough pixels": p.scaled(0.6).bmp(), "enlarged": p.scaled(1.8).jpeg(95), "noisy": p.noisy(8).bmp(),
		"already 3:4": p.cropped(image.Rect(310, 160, 1045, 1140)).bmp(), "off centre": p.cropped(image.Rect(330, 170, 1350, 1350)).bmp(),
	}
	for i, l := range photos(t, "london", labelled.compliant) {
		if i%5 == 0 {
			sources[l.labels["file"]] = testenv.Read(t, l.path)
		}
	}
	for name, source := range sources {
		a := analyse(t, source, face.Options{Limits: strict.Limits, Renditions: true})
		if !accepted(a.Result) {
			t.Errorf("%s: %v", name, stops(a.Result))
			continue
		}
		cropHeight := int(a.Result.Measures["crop_height_px"])
		for _, file := range [][]byte{a.Paper, a.Card} {
			h, err := capture.Probe(file)
			if err != nil || h.DPI != 300 || h.Width < 480 || 4*h.Width != 3*h.Height || h.Height > cropHeight || len(file) > 200_000 || len(file) < 110_000 {
				t.Errorf("%s: %+v in %d bytes from a crop %d high: %v", name, h, len(file), cropHeight, err)
			}
			if afterJFIF := file[20:22]; !bytes.Equal(afterJFIF, []byte{0xff, 0xdb}) {
				t.Errorf("%s: the marker %x follows JFIF, want the tables", name, afterJFIF)
			}
		}
		if card, _ := jpeg.DecodeConfig(bytes.NewReader(a.Card)); card.ColorModel != color.GrayModel {
			t.Errorf("%s: the card is not grey", name)
		}
		digital, _ := jpeg.DecodeConfig(bytes.NewReader(a.Digital))
		if digital.Width != digital.Height || digital.Width < min(750, cropHeight*3/4) || digital.Width > 750 || base64.StdEncoding.EncodedLen(len(a.Digital)) > 500_000 {
			t.Errorf("%s: the digital portrait is %dx%d in %d bytes", name, digital.Width, digital.Height, len(a.Digital))
		}
		paper := analyse(t, a.Paper, strict).Result
		if !accepted(paper) {
			t.Errorf("%s: the paper rendition gets %v", name, paper.Findings)
		}
		r, err := facerecord.Decode(a.Record)
		if err != nil || !bytes.Equal(r.Image, a.Paper) || float64(r.Height) != paper.Measures["height_px"] || len(r.Landmarks) != 7 {
			t.Fatalf("%s: the record does not describe the paper rendition: %v", name, err)
		}
		// The subject's left eye is on the picture's right.
		if across := float64(r.Landmarks[0].X - r.Landmarks[1].X); r.Landmarks[0].Point != facerecord.LeftEye || math.Abs(across/paper.Measures["inter_eye_px"]-1) > 0.03 {
			t.Errorf("%s: the record's eyes are %v", name, r.Landmarks[:2])
		}
	}
	if r := analyse(t, sample(t, "complete"), strict).Result; !stoppedBy(r, "face.framing") {
		t.Errorf("the strict profile gives %v to a photo that needs cropping", stops(r))
	}
}

func TestNothingIsEnlarged(t *testing.T) {
	t.Parallel()
	// The eyes are 100 pixels apart, which ICAO allows, but the head cannot fill 480x640.
	a := analyse(t, decoded(sample(t, "complete")).scaled(0.43).bmp(), everything())
	if !stoppedBy(a.Result, "face.too_small") || a.Paper != nil || a.Record != nil || a.Result.Measures["inter_eye_px"] < 90 {
		t.Errorf("%v at %g pixels, with %d bytes of paper", stops(a.Result), a.Result.Measures["inter_eye_px"], len(a.Paper))
	}
}

func TestFramingSaysWhichWayToMove(t *testing.T) {
	t.Parallel()
	p := decoded(sample(t, "two-missing"))
	for advice, frame := range map[string]image.Rectangle{
		"Move to your left": image.Rect(460, 0, 1350, 1350), "Move to your right": image.Rect(0, 0, 890, 1350),
		"Move down": image.Rect(0, 370, 1350, 1350), "Move up": image.Rect(0, 0, 1350, 900), "Move back": image.Rect(410, 300, 940, 960),
	} {
		var framing quality.Finding
		for _, f := range check(t, p.cropped(frame).bmp()).Findings {
			if f.Code == "face.framing" {
				framing = f
			}
		}
		if !strings.HasPrefix(framing.Advice.EN, advice) || framing.Severity != quality.Error {
			t.Errorf("%v: %q, want %q", frame, framing.Advice, advice)
		}
	}
}

func TestDescriptorsTellPeopleApart(t *testing.T) {
	t.Parallel()
	o := defaults()
	o.Descriptor = true
	var neutral, smiling [][]float32
	for _, subject := range []string{"001", "002", "025", "043", "061", "062", "082", "137"} {
		for path, list := range map[string]*[][]float32{"neutral_front/" + subject + "_03.jpg": &neutral, "smiling_front/" + subject + "_08.jpg": &smiling} {
			d := analyse(t, testenv.Read(t, testenv.Shared(t, "corpus/face/london", path)), o).Descriptor
			if *list = append(*list, d); len(d) != 128 {
				t.Fatalf("%s has no descriptor", path)
			}
		}
	}
	for i, a := range neutral {
		for j, b := range smiling {
			var sum float64
			for k := range a {
				sum += float64((a[k] - b[k]) * (a[k] - b[k]))
			}
			if distance := math.Sqrt(sum); (i == j) != (distance < 0.46) {
				t.Errorf("subjects %d and %d are %.2f apart", i, j, distance)
			}
		}
	}
}

func TestAnnotationMarksThePartAtFault(t *testing.T) {
	t.Parallel()
	red := func(name string) (area image.Rectangle) {
		p := decoded(analyse(t, sample(t, name), everything()).Annotated)
		for i := 0; i < len(p.Pix); i += 4 {
			if x, y := i%p.Stride/4, i/p.Stride; p.Pix[i] > 200 && p.Pix[i+1] < 45 && p.Pix[i+2] < 45 {
				area = area.Union(image.Rect(x, y, x+1, y+1))
			}
		}
		return area
	}
	if area := red("complete"); !area.Empty() {
		t.Errorf("a good photo has red at %v", area)
	}
	if area, mouth := red("faulty"), image.Pt(495, 598); !mouth.In(area) || area.Dy() > 120 {
		t.Errorf("the red is at %v, want it around the mouth", area)
	}
}

func TestPaintedFaultsAreFound(t *testing.T) {
	t.Parallel()
	l := photos(t, "london", func(l labelled) bool { return l.labels["file"] == "neutral_front/004_03.jpg" })[0]
	p := decoded(testenv.Read(t, l.path))
	left, right := image.Pt(int(l.number("pupil_left_x")), int(l.number("pupil_left_y"))), image.Pt(int(l.number("pupil_right_x")), int(l.number("pupil_right_y")))
	paint := func(p photo, centre image.Point, width, height int, colour [3]float64) photo {
		patch := blank(width, height).toned(func(c int, _ float64) float64 { return colour[c] })
		return p.with(patch, centre.Sub(image.Pt(width/2, height/2)))
	}
	middle, glow := left.Add(right).Div(2), [3]float64{200, 35, 40}
	for _, c := range []struct {
		name, code string
		photo      photo
	}{
		{"red pupils", "face.red_eye", paint(paint(p, left, 14, 14, glow), right, 14, 14, glow)},
		{"a reflection", "face.glare", paint(p, left.Add(image.Pt(6, -8)), 36, 26, [3]float64{252, 252, 255})},
		{"an eye patch", "face.occlusion", paint(p, left, 110, 80, [3]float64{20, 20, 20})},
		{"a mask", "face.occlusion", paint(p, middle.Add(image.Pt(0, 220)), 340, 240, [3]float64{140, 185, 220})},
		{"a black cap", "face.head_covering", paint(p, middle.Add(image.Pt(0, -230)), 440, 260, [3]float64{25, 25, 28})},
	} {
		if r := check(t, c.photo.bmp()); !stoppedBy(r, c.code) {
			t.Errorf("%s: %v, want %s", c.name, stops(r), c.code)
		}
	}
}
