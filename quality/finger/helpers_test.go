package finger

import (
	"bytes"
	"image"
	"slices"
	"testing"

	"ficha/capture"
	"ficha/internal/testenv"
	"ficha/quality"
)

func decode(t testing.TB, data []byte) *capture.Raster {
	t.Helper()
	r, err := capture.Decoder{}.Gray(t.Context(), data)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func open(t testing.TB, path string) *capture.Raster {
	t.Helper()
	return decode(t, testenv.Read(t, path))
}

// bare stands for a PNG that states no resolution.
func bare(img *image.Gray) *capture.Raster {
	return &capture.Raster{Gray: img, Source: capture.Picture{Header: capture.Header{Format: capture.PNG}, Data: []byte("PNG")}}
}

func flat(width, height int, grey byte) *image.Gray {
	return &image.Gray{Pix: bytes.Repeat([]byte{grey}, width*height), Stride: width, Rect: image.Rect(0, 0, width, height)}
}

func check(t testing.TB, r *capture.Raster, o Options) Analysis {
	t.Helper()
	a, err := Check(t.Context(), r, o)
	if err != nil {
		t.Fatal(err)
	}
	return a
}

func deliver(t testing.TB, r *capture.Raster, o Options) Analysis {
	t.Helper()
	a, err := Deliver(t.Context(), r, o)
	if err != nil {
		t.Fatal(err)
	}
	return a
}

// severity is empty if there is no such finding.
func severity(a Analysis, code string) quality.Severity {
	if i := slices.IndexFunc(a.Result.Findings, func(f quality.Finding) bool { return f.Code == code }); i >= 0 {
		return a.Result.Findings[i].Severity
	}
	return ""
}
