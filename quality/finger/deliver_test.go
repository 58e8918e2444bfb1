package finger

import (
	"bytes"
	"image"
	"image/draw"
	"maps"
	"math"
	"slices"
	"testing"

	"ficha/capture"
	"ficha/capture/wsq"
	"ficha/fixtures/synth"
	"ficha/quality"
	"ficha/quality/finger/internal/picture"
	"ficha/quality/finger/internal/survey"
	"ficha/quality/finger/minutiae"
)

func drawn(t testing.TB, o synth.FingerOptions) *capture.Raster {
	t.Helper()
	o.Position = 2
	return decode(t, synth.Finger(1, o))
}

func asWSQ(t testing.TB, img *image.Gray, ppi int) *capture.Raster {
	t.Helper()
	data, err := wsq.Encode(img, wsq.Options{PPI: ppi})
	if err != nil {
		t.Fatal(err)
	}
	return decode(t, data)
}

// delivered decodes the WSQ, and requires that it be within MI-CIN's limits.
func delivered(t testing.TB, a Analysis) *image.Gray {
	t.Helper()
	img, info, err := wsq.Decode(a.WSQ)
	if err != nil || info != (wsq.Info{Width: 600, Height: 640, PPI: 500}) || len(a.WSQ) > 375_000 {
		t.Fatalf("delivered %d bytes of %+v: %v, with %v", len(a.WSQ), info, err, a.Result.Findings)
	}
	return img
}

func TestConformingWSQIsHandedOn(t *testing.T) {
	t.Parallel()
	img := drawn(t, synth.FingerOptions{}).Gray
	for _, c := range []struct {
		ppi, kiosk int
		handedOn   bool
	}{{500, 0, true}, {499, 0, true}, {0, 0, true}, {255, 500, true}, {300, 500, false}, {500, 600, false}} {
		r := asWSQ(t, img, c.ppi)
		if a := deliver(t, r, Options{DPI: c.kiosk}); bytes.Equal(a.WSQ, r.Source.Data) != c.handedOn || len(a.WSQ) == 0 {
			t.Errorf("%+v: delivered %d bytes for %d", c, len(a.WSQ), len(r.Source.Data))
		}
	}
	if a := deliver(t, asWSQ(t, img, 500), Options{Strict: true}); len(a.Result.Findings) > 0 {
		t.Errorf("the strict profile finds %v", a.Result.Findings)
	}
	negative := asWSQ(t, picture.Negative(img), 500)
	if a := deliver(t, negative, Options{}); survey.Of(delivered(t, a)).Inverted {
		t.Error("a negative was handed on")
	}
}

func TestDeliverMeasuresWhatItDelivers(t *testing.T) {
	t.Parallel()
	a := deliver(t, drawn(t, synth.FingerOptions{Width: 420, Height: 500}), Options{})
	again := check(t, decode(t, a.WSQ), Options{Strict: true})
	for _, name := range []string{measureScore, measureMinutiae, "LCS_Bin10_Mean", "Mu"} {
		if got, want := a.Result.Measures[name], again.Result.Measures[name]; got != want || want == 0 {
			t.Errorf("%s is %v, and that of the delivered file %v", name, got, want)
		}
	}
	if !slices.Equal(a.Template.Minutiae, again.Template.Minutiae) || len(again.Result.Findings) > 0 {
		t.Errorf("the delivered file has other minutiae, or findings: %v", again.Result.Findings)
	}
}

func TestDeliverCentresAPrintOnALargePlaten(t *testing.T) {
	t.Parallel()
	finger := drawn(t, synth.FingerOptions{}).Gray
	platen := flat(1600, 1500, 255)
	draw.Draw(platen, finger.Rect.Add(image.Pt(950, 60)), finger, image.Point{}, draw.Src)
	a := deliver(t, bare(platen), Options{DPI: 500})
	if centre := survey.Of(delivered(t, a)).Centre; offCentre(centre, deliveredSize) > 0.03 {
		t.Errorf("the print is at %v", centre)
	}
	if !minutiae.Match(a.Template, minutiae.Extract(finger)).Same() || a.Result.Verdict != quality.Accepted || severity(a, codeOffCentre) != quality.Warning {
		t.Errorf("it no longer matches, or has findings %v", a.Result.Findings)
	}
	if a := check(t, bare(platen), Options{DPI: 500}); a.Result.Verdict != quality.Accepted {
		t.Errorf("Check finds %v", a.Result.Findings)
	}
}

func TestSizesAroundTheLimits(t *testing.T) {
	t.Parallel()
	finger := drawn(t, synth.FingerOptions{}).Gray
	for _, size := range []image.Point{{599, 640}, {600, 639}, {600, 640}, {601, 641}, {640, 600}, {800, 1000}, {801, 1001}, {1025, 1025}, {196, 196}, {129, 4000}} {
		a := deliver(t, bare(picture.Frame(finger, size, image.Pt(300, 320))), Options{DPI: 500})
		delivered(t, a)
		if warned := severity(a, codeSize) == quality.Warning; warned == (size == deliveredSize) || a.Result.Measures[measureScore] == 0 {
			t.Errorf("%v: score %v, findings %v", size, a.Result.Measures[measureScore], a.Result.Findings)
		}
	}
}

func TestStrictRejectsWhatIsOtherwiseAdapted(t *testing.T) {
	t.Parallel()
	clean := drawn(t, synth.FingerOptions{})
	bmp, heavy := *clean, *clean
	bmp.Source.Format, heavy.Source.Data = capture.BMP, make([]byte, 375_001)
	for _, c := range []struct {
		code    string
		raster  *capture.Raster
		adapted quality.Severity
	}{
		{codeSize, drawn(t, synth.FingerOptions{Width: 500, Height: 560}), quality.Warning},
		{codeResolution, drawn(t, synth.FingerOptions{DPI: 1000}), quality.Warning},
		{codeInverted, bare(picture.Negative(clean.Gray)), quality.Warning},
		{codeFormat, &bmp, ""},
		{codeFormat, &heavy, ""},
	} {
		adapted, strict := deliver(t, c.raster, Options{}), deliver(t, c.raster, Options{Strict: true})
		if adapted.Result.Verdict != quality.Accepted || severity(adapted, c.code) != c.adapted || severity(strict, c.code) != quality.Error {
			t.Errorf("%s: adapted %v, strict %v", c.code, adapted.Result.Findings, strict.Result.Findings)
		}
		delivered(t, strict)
	}
}

func TestWhiteOnBlackGivesTheCleanResult(t *testing.T) {
	t.Parallel()
	clean := drawn(t, synth.FingerOptions{Width: 480, Height: 560}).Gray
	negative := picture.Negative(clean)
	before := slices.Clone(negative.Pix)
	want, got := deliver(t, bare(clean), Options{}), deliver(t, bare(negative), Options{})
	if !bytes.Equal(got.WSQ, want.WSQ) || !maps.Equal(got.Result.Measures, want.Result.Measures) || got.Result.Verdict != want.Result.Verdict {
		t.Errorf("got %v\nwant %v", got.Result, want.Result)
	}
	if !bytes.Equal(At500(bare(negative), 0).Pix, clean.Pix) || !bytes.Equal(negative.Pix, before) {
		t.Error("At500 did not restore it, or the original was changed")
	}
}

func TestSubImageIsReadLikeACopy(t *testing.T) {
	t.Parallel()
	part := drawn(t, synth.FingerOptions{}).SubImage(image.Rect(70, 40, 530, 600)).(*image.Gray)
	copied := image.NewGray(image.Rectangle{Max: part.Rect.Size()})
	draw.Draw(copied, copied.Rect, part, part.Rect.Min, draw.Src)
	if got, want := check(t, bare(part), Options{}), check(t, bare(copied), Options{}); !maps.Equal(got.Result.Measures, want.Result.Measures) {
		t.Errorf("got %v\nwant %v", got.Result.Measures, want.Result.Measures)
	}
}

func TestResolution(t *testing.T) {
	t.Parallel()
	images := map[int]*image.Gray{}
	for _, dpi := range []int{250, 300, 500, 1000} {
		images[dpi] = drawn(t, synth.FingerOptions{DPI: dpi}).Gray
	}
	spacing := survey.Of(images[500]).Spacing
	for _, c := range []struct {
		name         string
		true, kiosk  int
		record, file float64
		child        bool
		want         quality.Severity
	}{
		{name: "file", true: 500, file: 500},
		{name: "pixels per centimetre", true: 500, record: 197 * 2.54},
		{name: "within 2%", true: 500, file: 508},
		{name: "kiosk over file", true: 500, kiosk: 500, file: 300},
		{name: "record over kiosk", true: 500, record: 500, kiosk: 1000},
		{name: "a meaningless record yields", true: 500, record: 72, kiosk: 500},
		{name: "absent", true: 500, want: quality.Warning},
		{name: "72", true: 500, file: 72, want: quality.Warning},
		{name: "96", true: 500, file: 96.012, want: quality.Warning},
		{name: "255", true: 500, file: 255, want: quality.Warning},
		{name: "not a number", true: 500, file: math.NaN(), kiosk: -3, want: quality.Warning},
		{name: "1000", true: 1000, file: 1000, want: quality.Warning},
		{name: "1000 unstated", true: 1000, file: 96, want: quality.Warning},
		{name: "1000 called 500", true: 1000, kiosk: 500, want: quality.Error},
		{name: "500 called 1000", true: 500, kiosk: 1000, want: quality.Error},
		{name: "stated low", true: 500, kiosk: 489, want: quality.Error},
		{name: "300", true: 300, file: 300, want: quality.Error},
		{name: "300 unstated", true: 300, want: quality.Error},
		{name: "300 called 500", true: 300, file: 500, want: quality.Review},
		{name: "250 called 500", true: 250, file: 500, want: quality.Error},
		{name: "a child's ridges", true: 300, file: 500, child: true},
		{name: "an infant's ridges", true: 250, file: 500, child: true},
		{name: "a child at 300", true: 300, file: 300, child: true, want: quality.Error},
	} {
		r := &capture.Raster{Gray: images[c.true], Source: capture.Picture{Header: capture.Header{Format: capture.WSQ, DPI: c.file}, RecordDPI: c.record}}
		a := deliver(t, r, Options{DPI: c.kiosk, Child: c.child})
		if got := severity(a, codeResolution); got != c.want || (a.WSQ == nil) != (c.want == quality.Error) {
			t.Errorf("%s: %d bytes, findings %v", c.name, len(a.WSQ), a.Result.Findings)
		}
		if got := a.Result.Measures[measureSpacing]; c.true >= 500 && a.WSQ != nil && math.Abs(got/spacing-1) > 0.03 {
			t.Errorf("%s: the ridges are %v pixels apart, not %v", c.name, got, spacing)
		}
		if c.child && c.want == "" && severity(a, codeSmallArea) != "" {
			t.Errorf("%s: held to an adult's area", c.name)
		}
	}
}

func TestCutOutKeepsTheResolution(t *testing.T) {
	t.Parallel()
	for dpi, want := range map[int]quality.Severity{1000: "", 500: "", 400: quality.Error} {
		whole := drawn(t, synth.FingerOptions{DPI: dpi, StatedDPI: -1, Width: dpi, Height: dpi})
		if a := deliver(t, CutOut(At500(whole, dpi), whole, dpi), Options{DPI: dpi, Strict: true}); severity(a, codeResolution) != want || severity(a, codeSize) != "" {
			t.Errorf("%d dpi: %v", dpi, a.Result.Findings)
		}
	}
}
