package card

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"ficha/capture"
	"ficha/fixtures/synth"
	"ficha/internal/testenv"
)

// blankFD258 is the corpus's 300 dpi scan, enlarged to 500 dpi and levelled.
func blankFD258(t testing.TB) *image.Gray {
	blank := decodeGray(t, testenv.Read(t, testenv.Shared(t, "corpus/finger/tenprint/blank_fd258_scan.png")))
	return scanner{degrees: -0.66, scale: 5.0 / 3, bed: image.Pt(4043, 4075), lid: 250}.scan(blank)
}

// inkFD258 lays the corpus's prints on the card; an opaque print hides the lines under it.
func inkFD258(t testing.TB, opaque bool) (*image.Gray, map[capture.Slot]*image.Gray) {
	paper, originals := blankFD258(t), map[capture.Slot]*image.Gray{}
	middles := map[int]image.Point{11: {2220, 3530}, 12: {1825, 3530}, 13: {3215, 3530}, 14: {830, 3530}}
	slots := map[int]capture.Slot{11: capture.SlapThumbs, 12: capture.SlapThumbs, 13: capture.SlapRight, 14: capture.SlapLeft}
	for i := range 10 {
		middles[i+1], slots[i+1] = image.Pt(425+798*(i%5), 1905+755*(i/5)), capture.Position(i+1).Slot()
	}
	for n := 1; n <= 14; n++ {
		finger := decodeGray(t, testenv.Read(t, testenv.Shared(t, fmt.Sprintf("corpus/finger/tenprint/card/pos%02d.wsq", n))))
		if originals[slots[n]] = finger; opaque {
			draw.Draw(paper, finger.Rect.Add(middles[n].Sub(finger.Rect.Size().Div(2))), finger, image.Point{}, draw.Src)
		} else {
			press(paper, finger, middles[n])
		}
	}
	return paper, originals
}

func TestRealPrintsOnASkewedCardInAPDF(t *testing.T) {
	for name, s := range map[string]scanner{
		"inked":                  {degrees: 2, scale: 1, bed: image.Pt(4250, 4250), lid: 255},
		"pasted and upside down": {degrees: 178, scale: 1, bed: image.Pt(4250, 5500), shift: image.Pt(-20, -600), lid: 20},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			paper, originals := inkFD258(t, name != "inked")
			cut, err := Read(t.Context(), withPDF(t), asPDF(t, 500, white(850, 1100), s.scan(paper)), 0, Layout{})
			if err != nil {
				t.Fatal(err)
			}
			matchOriginals(t, cut, originals)
			for slot, r := range cut {
				if r.Source.RecordDPI != 500 || r.Source.Slot != slot {
					t.Errorf("%s: %v dpi", slot, r.Source.RecordDPI)
				}
			}
		})
	}
}

func TestBlankCardHasNoPrintsAndNoFormLeft(t *testing.T) {
	t.Parallel()
	blank := decodeGray(t, testenv.Read(t, testenv.Shared(t, "corpus/finger/tenprint/blank_fd258_scan.png")))
	if cut, err := Cut(&capture.Raster{Gray: blank}, 0, Layout{}); err != nil || len(cut) > 0 {
		t.Fatal(len(cut), err)
	}
	layout, _ := LoadLayout("FD258")
	r := rand.New(rand.NewPCG(1, 1))
	for quarter := range 4 {
		s := scanner{
			degrees: 90*float64(quarter) + 14*r.Float64() - 7, scale: 1, bed: image.Pt(2900, 2900+r.IntN(1400)),
			shift: image.Pt(r.IntN(100), r.IntN(100)), lid: uint8(r.IntN(256)),
		}
		page := s.scan(blank)
		f, at, found := locate(page, layout.forms)
		if dpi := at.scale() * millimetresPerInch; !found || dpi < 299 || dpi > 301 {
			t.Fatalf("%+v: found %v at %.1f dpi", s, found, dpi)
		}
		for slot, area := range f.Boxes {
			b := cutBox(page, at, area)
			b.erase(f)
			// The scan has a few specks of dust.
			if ink := len(slices.DeleteFunc(b.Pix, func(v uint8) bool { return v > 180 })); ink > 60 {
				t.Errorf("%+v: %d dark pixels are left in %s", s, ink, slot)
			}
		}
	}
}

// printedSheet is our sheet as Poppler draws it.
func printedSheet(t *testing.T, dpi int) *image.Gray {
	sheet, err := Sheet()
	if err != nil {
		t.Fatal(err)
	}
	cmd := exec.Command(testenv.Tool(t, "pdftoppm"), "-gray", "-r", fmt.Sprint(dpi))
	cmd.Stdin = bytes.NewReader(sheet)
	page, err := cmd.Output()
	if err != nil {
		t.Fatal(err)
	}
	return decodeGray(t, page)
}

func TestRoundTripThroughOurSheet(t *testing.T) {
	t.Parallel()
	// The printer shrank the sheet to 94%, which does not shrink the fingers.
	const shrunk = 470
	paper, originals := printedSheet(t, shrunk), map[capture.Slot]*image.Gray{}
	for i := range 10 {
		position, middle := capture.Position(i+1), image.Pt((29+38*(i%5))*shrunk*10/254, (83+48*(i/5))*shrunk*10/254)
		if position == 3 {
			for d := -150; d < 150; d++ { // The operator crosses the box out with a pen.
				draw.Draw(paper, image.Rect(d, d, d+10, d+10).Add(middle), image.Black, image.Point{}, draw.Src)
				draw.Draw(paper, image.Rect(d, -d, d+10, 10-d).Add(middle), image.Black, image.Point{}, draw.Src)
			}
			continue
		}
		originals[position.Slot()] = decodeGray(t, synth.Finger(7, synth.FingerOptions{Position: position}))
		press(paper, originals[position.Slot()], middle)
	}
	page := scanner{degrees: 183, scale: 1, bed: image.Pt(4250, 5850), lid: 240}.scan(paper)
	cut, err := Cut(&capture.Raster{Gray: page}, 500, Layout{})
	if err != nil {
		t.Fatal(err)
	}
	matchOriginals(t, cut, originals)
	if again := decodeGray(t, cut["finger-1"].Source.Data); cut["finger-1"].Source.RecordDPI != 500 || !bytes.Equal(again.Pix, cut["finger-1"].Pix) {
		t.Errorf("finger 1 is at %v dpi, or its file differs from its pixels", cut["finger-1"].Source.RecordDPI)
	}
}

func TestTheFormsSizeOutranksAFalseResolution(t *testing.T) {
	t.Parallel()
	page := printedSheet(t, 300)
	draw.Draw(page, image.Rect(200, 850, 450, 1100), image.NewUniform(color.Gray{Y: 30}), image.Point{}, draw.Src)
	for _, claimed := range []float64{0, 72, 500} {
		cut, err := Cut(&capture.Raster{Gray: page, Source: capture.Picture{RecordDPI: claimed}}, int(claimed), Layout{})
		if err != nil || len(cut) != 1 || cut["finger-1"].Source.RecordDPI != 300 {
			t.Errorf("claiming %v dpi: %v, %v", claimed, cut, err)
		}
	}
}

func TestRefusals(t *testing.T) {
	t.Parallel()
	sheet, grid, noise := printedSheet(t, 100), white(900, 1200), white(900, 900)
	_, _ = rand.NewChaCha8([32]byte{}).Read(noise.Pix)
	for i := range grid.Pix {
		if i%900%20 == 0 || i/900%20 == 0 {
			grid.Pix[i] = 0
		}
	}
	for name, page := range map[string]*image.Gray{
		"a pixel": white(1, 1), "a strip": white(9000, 3), "white": white(800, 800), "noise": noise, "squared paper": grid,
		"a print": decodeGray(t, synth.Finger(1, synth.FingerOptions{})),
	} {
		_, err := Cut(&capture.Raster{Gray: page}, 0, Layout{})
		if _, blamed := errors.AsType[*capture.Error](err); !blamed || !errors.Is(err, ErrNoCard) {
			t.Errorf("%s: %v", name, err)
		}
	}
	fd258, _ := LoadLayout("fd-258")
	if _, err := Cut(&capture.Raster{Gray: sheet}, 0, fd258); !errors.Is(err, ErrNoCard) {
		t.Errorf("another form: %v", err)
	}
	short := &image.Gray{Pix: sheet.Pix, Stride: sheet.Stride, Rect: image.Rect(0, 0, sheet.Stride, 1000)}
	if _, err := Cut(&capture.Raster{Gray: short}, 0, Layout{}); err == nil || !strings.Contains(err.Error(), "cuts off the card's box for slap-thumbs") {
		t.Errorf("a short scan: %v", err)
	}
	draw.Draw(sheet, image.Rect(60, 270, 170, 380), image.Black, image.Point{}, draw.Src)
	if _, err := Read(t.Context(), withPDF(t), asPDF(t, 100, sheet, sheet), 0, Layout{}); err == nil || !strings.Contains(err.Error(), "more than one card") {
		t.Errorf("two cards: %v", err)
	}
}

const smallLayout = `{"size": [100, 80], "boxes": {"finger-1": [5, 5, 45, 45]}, "labels": [[5, 5, 9, 9]], "rules": [
{"line": [5, 5, 95, 5], "width": 1}, {"line": [5, 45, 45, 45], "width": 0.3}, {"line": [5, 5, 5, 75], "width": 0.3}, {"line": [45, 5, 45, 45], "width": 0.3}]}`

func TestLayoutFiles(t *testing.T) {
	path := filepath.Join(t.TempDir(), "mine.json")
	if _, err := LoadLayout(path); err == nil {
		t.Error("loaded a file that is not there")
	}
	if err := os.WriteFile(path, []byte("\uFEFF"+smallLayout), 0o600); err != nil {
		t.Fatal(err)
	}
	if _, err := LoadLayout(path); err != nil {
		t.Error(err)
	}
	for good, bad := range map[string]string{
		"finger-1": "face", `"size"`: `"version": 2, "size"`, "labels": "lables", "[100, 80]": "[8, 8]", "[5, 5, 45, 45]": "[5, 5, 450, 45]",
		"[5, 5, 95, 5]": "[5, 5, 95, 9]", "[45, 5, 45, 45]": "[5, 5, 5, 45]",
	} {
		if _, err := parseForm([]byte(strings.Replace(smallLayout, good, bad, 1))); err == nil {
			t.Errorf("accepted %s", bad)
		}
	}
}

func FuzzLayout(f *testing.F) {
	page := white(250, 200)
	for _, r := range []image.Rectangle{image.Rect(12, 11, 237, 14), image.Rect(12, 112, 112, 113), image.Rect(12, 12, 13, 187), image.Rect(112, 12, 113, 112)} {
		draw.Draw(page, r, image.Black, image.Point{}, draw.Src)
	}
	f.Add([]byte(smallLayout))
	f.Fuzz(func(t *testing.T, data []byte) {
		parsed, err := parseForm(data)
		if err != nil {
			return
		}
		_, err = Cut(&capture.Raster{Gray: page}, 0, Layout{[]form{parsed}})
		if _, blamed := errors.AsType[*capture.Error](err); err != nil && !blamed {
			t.Fatal(err)
		}
	})
}

func BenchmarkCut(b *testing.B) {
	paper, _ := inkFD258(b, false)
	page := &capture.Raster{Gray: scanner{degrees: 2, scale: 1, bed: image.Pt(4250, 4250), lid: 255}.scan(paper)}
	cost := testenv.CPUTime(func() {
		for b.Loop() {
			if _, err := Cut(page, 500, Layout{}); err != nil {
				b.Fatal(err)
			}
		}
	})
	b.ReportMetric(cost.Seconds()*1000/float64(b.N), "cpu-ms/card")
}
