package convert

import (
	"bytes"
	"encoding/base64"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"ficha/capture"
	"ficha/capture/card"
	"ficha/capture/fmr"
	"ficha/capture/pdf"
	"ficha/enroll/record"
	"ficha/fixtures/synth"
	"ficha/internal/civil"
	"ficha/internal/lang"
	"ficha/internal/pngdpi"
	"ficha/internal/testenv"
	"ficha/quality/finger/minutiae"
)

var (
	plain    = Converter{Today: time.Date(2026, 3, 4, 12, 0, 0, 0, time.UTC)}
	onePrint = sync.OnceValue(func() []byte { return synth.Finger(1, synth.FingerOptions{Position: 2}) })
	onePhoto = sync.OnceValue(func() []byte { return synth.Portrait(1, synth.PortraitOptions{}) })
)

func write(t *testing.T, dir, name string, data []byte) string {
	t.Helper()
	path := filepath.Join(dir, name)
	if err := os.WriteFile(path, data, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// to converts into a new folder, and returns the path asked for.
func to(t *testing.T, c Converter, in, name string) (string, Outcome) {
	t.Helper()
	out := filepath.Join(t.TempDir(), name)
	outcome, err := c.Convert(t.Context(), in, out)
	if err != nil {
		t.Fatalf("%s to %s: %v", filepath.Base(in), name, err)
	}
	return out, outcome
}

func inspect(t *testing.T, path string) Description {
	t.Helper()
	d, err := plain.Inspect(t.Context(), path, lang.English)
	if err != nil || d.Error != nil {
		t.Fatal(path, err, d.Error)
	}
	return d
}

func greyOf(t *testing.T, data []byte) *image.Gray {
	t.Helper()
	r, err := capture.Decoder{}.Gray(t.Context(), data)
	if err != nil {
		t.Fatal(err)
	}
	return r.Gray
}

func names(paths []string) string {
	var bases []string
	for _, path := range paths {
		bases = append(bases, filepath.Base(path))
	}
	return strings.Join(bases, " ")
}

func TestEveryPairOfFormatsKeepsSizeAndResolution(t *testing.T) {
	t.Parallel()
	small := greyOf(t, onePrint()).SubImage(image.Rect(200, 200, 331, 349))
	file, _ := pngdpi.Encode(small, 1000, png.BestSpeed)
	source := write(t, t.TempDir(), "print.b64", []byte(base64.StdEncoding.EncodeToString(file)))
	extensions := []string{".wsq", ".png", ".JPG", ".fir", ".an2"}
	for _, first := range extensions {
		between, _ := to(t, plain, source, "a"+first)
		for _, second := range extensions {
			out, _ := to(t, plain, between, "b"+second)
			if d := inspect(t, out); d.Width != 131 || d.Height != 149 || d.DPI != 1000 {
				t.Errorf("%s to %s: %+v", first, second, d)
			}
			if lossless := !strings.ContainsAny(first+second, "wJ"); lossless {
				back, _ := to(t, plain, out, "c.pgm")
				if !bytes.Equal(greyOf(t, testenv.Read(t, back)).Pix, greyOf(t, file).Pix) {
					t.Errorf("%s to %s changed the pixels", first, second)
				}
			}
		}
	}
}

func TestANewResolutionCostsNoSecondCompression(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"a.wsq", "a.jpg"} {
		first, _ := to(t, plain, write(t, t.TempDir(), "in", onePrint()), name)
		second, _ := to(t, Converter{DPI: 512}, first, name)
		if inspect(t, second).DPI != 512 || !bytes.Equal(greyOf(t, testenv.Read(t, first)).Pix, greyOf(t, testenv.Read(t, second)).Pix) {
			t.Errorf("%s: the resolution or the pixels are wrong", name)
		}
	}
}

func TestAnUnstatedResolutionIsCheckedAgainstTheRidges(t *testing.T) {
	t.Parallel()
	unstated := func(file []byte) string {
		data, _ := pngdpi.Encode(greyOf(t, file), 0, png.BestSpeed)
		return write(t, t.TempDir(), "in.png", data)
	}
	if out, outcome := to(t, plain, unstated(onePrint()), "a.fir"); inspect(t, out).DPI != 500 || len(outcome.Notes) != 1 {
		t.Errorf("%+v", outcome)
	}
	coarse := unstated(synth.Finger(1, synth.FingerOptions{DPI: 250}))
	for _, name := range []string{"a.fir", "a.fmr", "a.an2"} {
		if _, err := plain.Convert(t.Context(), coarse, filepath.Join(t.TempDir(), name)); err == nil {
			t.Errorf("250 dpi went into %s as 500", name)
		}
	}
}

func TestMinutiaeMatchTheirPrint(t *testing.T) {
	t.Parallel()
	out, _ := to(t, plain, write(t, t.TempDir(), "Dedo_02.PNG", onePrint()), "a.fmr")
	r, err := fmr.Decode(testenv.Read(t, out))
	if err != nil || r.Views[0].Position != 2 || !minutiae.Match(minutiae.FromView(r.Views[0]), minutiae.Extract(greyOf(t, onePrint()))).Same() {
		t.Fatal(r, err)
	}
	out, _ = to(t, plain, write(t, t.TempDir(), "slap-right.png", synth.Slap(1, capture.SlapRight, synth.FingerOptions{})), "a.fmr")
	if parts := inspect(t, out).Parts; len(parts) != 4 || parts[3].Name != "finger-5" {
		t.Error(parts)
	}
}

func TestPortraitKeepsItsBytesAndColours(t *testing.T) {
	t.Parallel()
	der, _ := to(t, plain, write(t, t.TempDir(), "in.jpg", onePhoto()), "a.der")
	if back, _ := to(t, plain, der, "b.jpg"); !bytes.Equal(testenv.Read(t, back), onePhoto()) {
		t.Error("the JPEG was changed")
	}
	out, _ := to(t, plain, der, "c.png")
	if img, err := png.Decode(bytes.NewReader(testenv.Read(t, out))); err != nil || colourless(img) {
		t.Error("the colours were lost", err)
	}
}

func TestColourTurnsAsGreyDoes(t *testing.T) {
	img := image.NewRGBA(image.Rect(0, 0, 3, 2))
	for i := range 6 {
		img.Set(i%3, i/3, color.RGBA{R: uint8(i + 1), A: 255})
	}
	for orientation, want := range map[int]string{1: "123456", 2: "321654", 3: "654321", 4: "456123", 5: "142536", 6: "415263", 7: "635241", 8: "362514"} {
		got := ""
		for pixel := range slices.Chunk(upright(img, orientation).(*image.RGBA).Pix, 4) {
			got += fmt.Sprint(pixel[0])
		}
		if got != want {
			t.Errorf("orientation %d: %s", orientation, got)
		}
	}
}

func TestFolderToTransactionAndBack(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	typed := synth.Record(1, map[string]any{"unavailable_fingers": []string{"3XX", "10UP"}})
	for name, data := range map[string][]byte{"record.json": typed, "foto.jpg": onePhoto(), "finger-2.png": onePrint(), "signature.png": onePrint(), "notes.txt": nil} {
		write(t, dir, name, data)
	}
	transaction, outcome := to(t, plain, dir, "a.an2")
	if d := inspect(t, transaction); fmt.Sprint(d.Unavailable) != "[3XX 10UP]" || d.Transaction.Date != "2026-03-04" || len(outcome.Notes) != 2 {
		t.Errorf("%+v, %v", d, outcome.Notes)
	}
	back, outcome := to(t, plain, transaction, "folder")
	if names(outcome.Written) != "face.jpg finger-2.png record.json" || !bytes.Equal(testenv.Read(t, filepath.Join(back, "finger-2.png")), onePrint()) {
		t.Error(outcome.Written)
	}
	if again, _ := to(t, plain, back, "b.an2"); !bytes.Equal(testenv.Read(t, again), testenv.Read(t, transaction)) {
		t.Error("the second transaction differs from the first")
	}
	if _, outcome := to(t, plain, transaction, "x.wsq"); names(outcome.Written) != "x-face.wsq x-finger-2.wsq" {
		t.Error(outcome.Written)
	}
	if _, outcome := to(t, Converter{Slot: "finger-2"}, transaction, "x.wsq"); names(outcome.Written) != "x.wsq" {
		t.Error(outcome.Written)
	}
}

func TestEveryKeyOfTheRecordSurvivesATransaction(t *testing.T) {
	t.Parallel()
	fields := func(path string) map[string]string {
		r, _ := record.Check(testenv.Read(t, path), record.Options{Today: civil.Of(plain.Today)})
		return record.Flatten(r)
	}
	sample, dir := testenv.Shared(t, "samples/record-every-key.json"), t.TempDir()
	write(t, dir, "record.json", testenv.Read(t, sample))
	transaction, _ := to(t, plain, dir, "a.an2")
	back, _ := to(t, plain, transaction, "folder")
	if got, want := fields(filepath.Join(back, "record.json")), fields(sample); len(want) < 50 || !maps.Equal(got, want) {
		t.Errorf("got %v\nwant %v", got, want)
	}
}

func TestACardInAPDFIsCutOnlyForSlots(t *testing.T) {
	t.Parallel()
	c := plain
	c.Decoder.PDF = pdf.Reader{Path: testenv.Bin(t, "ficha-pdf")}.Pages
	sheet, _ := card.Sheet()
	page, _ := to(t, c, write(t, t.TempDir(), "sheet.pdf", sheet), "page.pgm")
	img := greyOf(t, testenv.Read(t, page))
	for y := 850; y < 1100; y++ {
		clear(img.Pix[y*img.Stride+650:][:250])
	}
	inked, _ := pngdpi.Encode(img, 0, png.NoCompression)
	_, outcome := to(t, c, write(t, t.TempDir(), "0001.png", inked), "folder")
	if names(outcome.Written) != "finger-2.png" || inspect(t, outcome.Written[0]).DPI != 300 {
		t.Error(outcome)
	}
}

func TestRefusalsWriteNothing(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	good, broken := write(t, dir, "good.png", onePrint()), write(t, dir, "broken.jpg", onePhoto()[:len(onePhoto())/2])
	template, _ := fmr.Encode(fmr.Record{Views: []fmr.View{{DPI: 500}}})
	points := write(t, dir, "points.fmr", template)
	for _, c := range []struct {
		in, out  string
		blamesIt bool
	}{
		{good, "a.gif", false}, {good, "good.png", false}, {good, "", false}, {points, "a.png", false}, {points, "a.an2", false},
		{filepath.Join(dir, "absent"), "a.png", false}, {broken, "a.png", true}, {broken, "a.jpg", true}, {broken, "a.der", true},
	} {
		_, err := plain.Convert(t.Context(), c.in, filepath.Join(dir, c.out))
		if _, blamed := errors.AsType[*capture.Error](err); err == nil || blamed != c.blamesIt {
			t.Errorf("%s to %s: %v", c.in, c.out, err)
		}
	}
	if entries, _ := os.ReadDir(dir); len(entries) != 3 || !bytes.Equal(testenv.Read(t, good), onePrint()) {
		t.Error(entries)
	}
	if d, err := plain.Inspect(t.Context(), broken, lang.Portuguese); err != nil || d.Error == nil || !strings.Contains(d.Error.Message, "arquivo") {
		t.Error(d, err)
	}
}

func TestInspectsEveryCorpusRecord(t *testing.T) {
	t.Parallel()
	for _, pattern := range []string{"finger/fir/*/*", "finger/minutiae/nist/*", "finger/an2/201*/*face*", "face/iso/19794/*", "face/iso/39794/*silver_*[ys].d*"} {
		for _, path := range testenv.SharedFiles(t, "corpus/"+pattern) {
			if d := inspect(t, path); d.Standard == "" || d.Width == 0 || len(d.Parts) == 0 {
				t.Errorf("%+v", d)
			}
		}
	}
}
