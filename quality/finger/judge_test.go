package finger

import (
	"bytes"
	"context"
	"errors"
	"image"
	"image/png"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"ficha/fixtures/synth"
	"ficha/quality"
	"ficha/quality/finger/internal/picture"
)

func TestEachFaultIsNamedWithAdvice(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		code     string
		finger   synth.FingerOptions
		rejected bool
	}{
		{codeBlank, synth.FingerOptions{Blank: true}, true},
		{codeSmallArea, synth.FingerOptions{Area: 0.15}, true},
		{codeFewMinutiae, synth.FingerOptions{Plain: true}, true},
		{codeLowQuality, synth.FingerOptions{Worn: 1}, true},
		{codeTooWet, synth.FingerOptions{Wet: 1}, false},
		{codeTooWet, synth.FingerOptions{Wet: 0.9}, false},
	} {
		a := deliver(t, drawn(t, c.finger), Options{Slot: "finger-2"})
		if got := severity(a, c.code); got == "" || c.rejected && got != quality.Error || (a.WSQ == nil) != c.finger.Blank {
			t.Errorf("%s: %d bytes, findings %v", c.code, len(a.WSQ), a.Result.Findings)
		}
		for _, f := range a.Result.Findings {
			if f.Subject != "finger-2" || f.Advice.EN == f.Advice.PT || f.Message.EN == f.Message.PT || strings.Contains(f.Message.PT+f.Limit.PT, "%!") {
				t.Errorf("badly worded: %+v", f)
			}
		}
	}
}

func TestThinOrFaintRidgesAreTooDry(t *testing.T) {
	t.Parallel()
	clean := drawn(t, synth.FingerOptions{}).Gray
	thin, faint := flat(600, 640, 255), flat(600, 640, 255)
	for i, v := range clean.Pix[:len(clean.Pix)-3*601] {
		faint.Pix[i] = 255 - (255-v)/5
		thin.Pix[i] = max(v, clean.Pix[i+3], clean.Pix[i+3*600], clean.Pix[i+3*601])
	}
	for name, img := range map[string]*image.Gray{"thin": thin, "faint": faint} {
		if a := check(t, bare(img), Options{}); severity(a, codeTooDry) == "" {
			t.Errorf("%s: ink %v, findings %v", name, a.Result.Measures[measureInk], a.Result.Findings)
		}
	}
}

func TestLimitsComeFromTheProfile(t *testing.T) {
	t.Parallel()
	r := drawn(t, synth.FingerOptions{})
	if a := check(t, r, Options{}); len(a.Result.Findings)+len(a.Result.NotAssessed) > 0 {
		t.Fatalf("a good print has %v, %v", a.Result.Findings, a.Result.NotAssessed)
	}
	limits := quality.DefaultProfile().Finger
	limits.MinScore, limits.MinContrast = 101, 256
	if a := check(t, r, Options{Limits: limits}); severity(a, codeLowQuality) != quality.Error || severity(a, codeTooDry) != quality.Error {
		t.Errorf("got %v", a.Result.Findings)
	}
}

func TestPartialPrintIsKept(t *testing.T) {
	t.Parallel()
	for _, o := range []synth.FingerOptions{{Area: 0.15}, {Area: 0.02}, {Worn: 1}} {
		if a := deliver(t, drawn(t, o), Options{Partial: true}); a.Result.Verdict == quality.Rejected || len(a.Result.Findings) == 0 || a.WSQ == nil {
			t.Errorf("%+v: %d bytes, findings %v", o, len(a.WSQ), a.Result.Findings)
		}
	}
	if a := deliver(t, bare(flat(600, 640, 255)), Options{Partial: true}); severity(a, codeBlank) != quality.Error || a.WSQ != nil {
		t.Errorf("an empty image: %d bytes, findings %v", len(a.WSQ), a.Result.Findings)
	}
}

func noise(width, height int) *image.Gray {
	img := flat(width, height, 0)
	_, _ = rand.NewChaCha8([32]byte{}).Read(img.Pix)
	return img
}

func TestWhatIsNoPrintIsBlank(t *testing.T) {
	t.Parallel()
	images := map[string]*image.Gray{
		"white": flat(600, 640, 255), "black": flat(600, 640, 0), "grey": flat(600, 640, 128),
		"noise": noise(600, 640), "smoothed noise": picture.Shrink(noise(1200, 1280), 0.5),
		"portrait": decode(t, synth.Portrait(1, synth.PortraitOptions{})).Gray,
	}
	for _, size := range []image.Point{{0, 0}, {1, 1}, {1, 700}, {700, 1}, {31, 31}, {32, 32}, {35, 36}, {67, 68}, {68, 68}, {69, 2000}} {
		images[size.String()] = noise(size.X, size.Y)
	}
	for name, img := range images {
		for _, dpi := range []int{0, 1000} {
			a := deliver(t, bare(img), Options{DPI: dpi})
			score, scored := a.Result.Measures[measureScore]
			if severity(a, codeBlank) != quality.Error || !scored || score != 0 || a.WSQ != nil || a.Template != nil || !slices.Contains(a.Result.NotAssessed, codeLowQuality) {
				t.Errorf("%s at %d dpi: %+v", name, dpi, a.Result)
			}
		}
	}
}

func TestAMarkWithoutRidgesIsKeptForReview(t *testing.T) {
	t.Parallel()
	a := deliver(t, bare(picture.Frame(picture.Shrink(noise(800, 1100), 0.3), image.Pt(500, 500), image.Pt(120, 165))), Options{})
	if severity(a, codeLowQuality) != quality.Error || severity(a, codeBlank) != "" || slices.Contains(a.Result.NotAssessed, codeLowQuality) || a.Template == nil {
		t.Errorf("got %v, %v", a.Result.Findings, a.Result.NotAssessed)
	}
	delivered(t, a)
}

func TestABlotIsTooWet(t *testing.T) {
	t.Parallel()
	a := deliver(t, bare(picture.Frame(flat(250, 350, 20), deliveredSize, image.Pt(125, 175))), Options{})
	if severity(a, codeTooWet) != quality.Error || severity(a, codeBlank) != "" || a.Result.Measures[measureScore] != 0 {
		t.Errorf("got %v", a.Result.Findings)
	}
	delivered(t, a)
}

func TestNoiseFitsTheDeliveredSize(t *testing.T) {
	t.Parallel()
	delivered(t, deliver(t, bare(noise(600, 640)), Options{Partial: true}))
}

func TestCancellationIsAnError(t *testing.T) {
	t.Parallel()
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Check(ctx, bare(flat(9, 9, 0)), Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestAnnotateMarksEveryMinutia(t *testing.T) {
	t.Parallel()
	r := drawn(t, synth.FingerOptions{})
	data, err := Annotate(r.Gray)
	if err != nil {
		t.Fatal(err)
	}
	picture, err := png.Decode(bytes.NewReader(data))
	if err != nil || picture.Bounds() != r.Rect {
		t.Fatal(err)
	}
	for _, m := range check(t, r, Options{}).Template.Minutiae {
		if c := picture.At(m.X+markRadius, m.Y); c != endingColour && c != bifurcationColour {
			t.Errorf("no mark around %+v", m)
		}
	}
	if red, green, _, _ := picture.At(300, 450).RGBA(); red == green {
		t.Error("the print is not tinted")
	}
	if _, err := Annotate(flat(1, 1, 0)); err != nil {
		t.Error(err)
	}
}

// FuzzCheck tiles the bytes over an image, which makes stripes of every spacing and direction.
func FuzzCheck(f *testing.F) {
	f.Add([]byte{0, 0, 40, 200, 255, 255, 255, 200, 40}, uint8(150), uint8(130), uint16(0))
	f.Add([]byte{255, 255, 255, 255, 0, 0, 0}, uint8(255), uint8(255), uint16(700))
	f.Fuzz(func(t *testing.T, tile []byte, width, height uint8, dpi uint16) {
		img := flat(int(width), int(height), 255)
		for i := 0; i < len(img.Pix) && len(tile) > 0; i += len(tile) {
			copy(img.Pix[i:], tile)
		}
		a := check(t, bare(img), Options{DPI: int(dpi)})
		if score, scored := a.Result.Measures[measureScore]; !scored || score < 0 || score > 100 || len(a.Result.Findings) == 0 {
			t.Errorf("got %+v", a.Result)
		}
	})
}
