package capture

import (
	"bytes"
	"context"
	"encoding/base64"
	"errors"
	"image"
	"testing"

	"ficha/capture/facerecord"
	"ficha/capture/fir"
	"ficha/capture/wsq"
	"ficha/internal/testenv"
)

func gray(t testing.TB, data []byte) *Raster {
	t.Helper()
	r, err := Decoder{}.Gray(context.Background(), data)
	if err != nil {
		t.Fatal(err)
	}
	if r.Rect.Min != (image.Point{}) || r.Stride != r.Rect.Dx() || len(r.Pix) != r.Stride*r.Rect.Dy() {
		t.Fatalf("%d pixels in %v with stride %d", len(r.Pix), r.Rect, r.Stride)
	}
	return r
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// faultOf also requires the cause and the remedy in both languages.
func faultOf(t testing.TB, err error) Fault {
	t.Helper()
	bad, ok := errors.AsType[*Error](err)
	if !ok || bad.Message.EN == bad.Message.PT || bad.Advice.EN == bad.Advice.PT {
		t.Fatalf("not a translated *Error: %#v", err)
	}
	return bad.Fault
}

func fingerView(position uint8, quality int, grey byte) fir.Image {
	return fir.Image{Position: position, Width: 4, Height: 3, DPI: 1000, Quality: quality, Data: bytes.Repeat([]byte{grey}, 12)}
}

func TestWrappersComeOff(t *testing.T) {
	compressed := must(wsq.Encode(pattern(), wsq.Options{PPI: 255}))
	record := must(fir.Encode(fir.Record{Images: []fir.Image{{Position: 7, Width: patternWidth, Height: patternHeight, DPI: 500, Compression: fir.WSQ, Data: compressed}}}))
	for _, data := range [][]byte{record, []byte(base64.StdEncoding.EncodeToString(record))} {
		want := Header{Format: WSQ, Width: patternWidth, Height: patternHeight, DPI: 255}
		if p := gray(t, data).Source; p.Header != want || p.RecordDPI != 500 || p.Slot != "finger-7" || !bytes.Equal(p.Data, compressed) {
			t.Errorf("%+v, %v dpi, %s", p.Header, p.RecordDPI, p.Slot)
		}
		if h := must(Probe(data)); h != want {
			t.Errorf("probed %+v", h)
		}
	}
	photo := magick(t, "jpg:")
	if p := gray(t, must(facerecord.Encode(facerecord.Record{Image: photo}))).Source; p.Slot != Face || !bytes.Equal(p.Data, photo) {
		t.Errorf("%+v, %s", p.Header, p.Slot)
	}
}

func TestARecordWithSeveralImages(t *testing.T) {
	views := must(fir.Encode(fir.Record{Images: []fir.Image{fingerView(2, 30, 1), fingerView(2, 80, 2), fingerView(2, fir.NoQuality, 3)}}))
	if got := gray(t, views).Pix[0]; got != 2 {
		t.Errorf("view %d was chosen", got)
	}
	fingers := must(fir.Encode(fir.Record{Images: []fir.Image{fingerView(2, 30, 1), fingerView(14, 80, 2)}}))
	if _, err := (Decoder{}).Open(t.Context(), fingers); faultOf(t, err) != Unsupported {
		t.Error(err)
	}
	if all := must(Decoder{}.Pictures(t.Context(), fingers)); len(all) != 2 || all[0].Slot != "finger-2" || all[1].Slot != SlapLeft {
		t.Errorf("%d pictures", len(all))
	}
}

func TestPDFPagesAreChecked(t *testing.T) {
	document, page := []byte("\r\n%PDF-1.7\n"), Picture{Data: []byte("P5 1 1 255 x"), RecordDPI: 600}
	with := func(err error, pages ...Picture) Decoder {
		return Decoder{PDF: func(context.Context, []byte) ([]Picture, error) { return pages, err }}
	}
	if r := must(with(nil, page).Gray(t.Context(), document)); r.Pix[0] != 'x' || r.Source.RecordDPI != 600 || r.Source.Format != PGM {
		t.Errorf("%+v", r.Source)
	}
	for i, c := range []struct {
		d    Decoder
		want Fault
	}{{Decoder{}, Unsupported}, {with(nil), Unreadable}, {with(nil, page, page), Unsupported}, {with(nil, Picture{Data: []byte("P5 9000 9000 255 ")}), TooLarge}} {
		if _, err := c.d.Gray(t.Context(), document); faultOf(t, err) != c.want {
			t.Errorf("case %d: %v", i, err)
		}
	}
	if _, err := with(context.Canceled).Gray(t.Context(), document); !errors.Is(err, context.Canceled) {
		t.Errorf("the system's fault became %v", err)
	}
}

func TestNativeGetsWhatGoCannotRead(t *testing.T) {
	t.Parallel()
	part := pattern().SubImage(image.Rect(3, 2, 9, 7)).(*image.Gray)
	d := Decoder{Native: func(context.Context, []byte) (*image.Gray, error) { return part, nil }}
	for _, recipe := range []string{"jp2:", "heic:", "-depth 32 tif:", "-monochrome -compress Fax tif:"} {
		file := magick(t, recipe)
		if r := must(d.Gray(t.Context(), file)); r.Rect != image.Rect(0, 0, 6, 5) || r.Stride != 6 || r.Pix[7] != part.GrayAt(4, 3).Y {
			t.Errorf("%s: %v", recipe, r.Rect)
		}
		if _, err := (Decoder{}).Gray(t.Context(), file); faultOf(t, err) != Unsupported {
			t.Errorf("%s: %v", recipe, err)
		}
	}
}

func TestCorpusRecordsAndPhotosOpen(t *testing.T) {
	t.Parallel()
	for _, pattern := range []string{"corpus/finger/fir/*/*", "corpus/face/formats/*.*[cg]", "samples/*/[fs]*.*"} {
		for _, path := range testenv.SharedFiles(t, pattern) {
			pictures, err := Decoder{}.Pictures(t.Context(), testenv.Read(t, path))
			if err != nil {
				t.Errorf("%s: %v", path, err)
			} else if p := pictures[0]; p.Format != JPEG2000 && p.Format != HEIC {
				if r := gray(t, p.Data); len(r.Pix) != p.Width*p.Height {
					t.Errorf("%s: %v, but the header says %+v", path, r.Rect, p.Header)
				}
			}
		}
	}
}
