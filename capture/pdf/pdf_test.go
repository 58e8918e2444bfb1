package pdf

import (
	"bytes"
	"compress/zlib"
	"context"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/jpeg"
	"image/png"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"codeberg.org/go-pdf/fpdf"

	"ficha/capture"
	"ficha/internal/testenv"
)

func stream(dictionary string, data []byte) string {
	return fmt.Sprintf("<< %s /Length %d >>\nstream\n%s\nendstream", dictionary, len(data), data)
}

func greyImage(width, height int, filter string, data []byte) string {
	return stream(fmt.Sprintf("/Subtype /Image /Width %d /Height %d /ColorSpace /DeviceGray /BitsPerComponent 8 %s", width, height, filter), data)
}

// onePage makes a PDF whose content stream can draw the images as /A, /B and /C.
func onePage(page, content string, images ...string) []byte {
	objects := append([]string{
		"<< /Type /Catalog /Pages 2 0 R >>", "<< /Type /Pages /Kids [3 0 R] /Count 1 >>",
		"<< /Type /Page /Parent 2 0 R /Contents 4 0 R /Resources << /XObject << /A 5 0 R /B 6 0 R /C 7 0 R >> >> " + page + " >>", content,
	}, images...)
	file, table := []byte("%PDF-1.4\n"), fmt.Sprintf("xref\n0 %d\n0000000000 65535 f \n", len(objects)+1)
	for i, object := range objects {
		table += fmt.Sprintf("%010d 00000 n \n", len(file))
		file = fmt.Appendf(file, "%d 0 obj\n%s\nendobj\n", i+1, object)
	}
	return fmt.Appendf(file, "%strailer\n<< /Size %d /Root 1 0 R >>\nstartxref\n%d\n%%%%EOF\n", table, len(objects)+1, len(file))
}

func draws(content string) string { return stream("", []byte(content)) }

const a4 = "/MediaBox [0 0 595.28 841.89]"

func noise(width, height int) *image.Gray {
	img := image.NewGray(image.Rect(0, 0, width, height))
	_, _ = rand.NewChaCha8([32]byte{}).Read(img.Pix)
	return img
}

func deflate(data []byte, times int) []byte {
	var out bytes.Buffer
	w := zlib.NewWriter(&out)
	for range times {
		_, _ = w.Write(data)
	}
	_ = w.Close()
	return out.Bytes()
}

func read(t *testing.T, file []byte) *capture.Raster {
	t.Helper()
	r, err := capture.Decoder{PDF: Reader{testenv.Bin(t, "ficha-pdf")}.Pages}.Gray(t.Context(), file)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestScanComesOutPixelForPixel(t *testing.T) {
	t.Parallel()
	scan := noise(500, 250)
	whole, logo := greyImage(500, 250, "", scan.Pix), greyImage(2, 2, "", []byte("logo"))
	const place = "q 72 0 0 36 100.3 200.77 cm /A Do Q"
	same := func(x, y int) (int, int) { return x, y }
	for name, c := range map[string]struct {
		file          []byte
		width, height int
		source        func(x, y int) (int, int)
	}{
		"filling the page":   {onePage("/MediaBox [0 0 72 36]", draws("72 0 0 36 0 0 cm /A Do"), whole), 500, 250, same},
		"on a sheet":         {onePage(a4, draws(place), whole), 500, 250, same},
		"on a huge sheet":    {onePage("/MediaBox [0 0 9000 9000]", draws(place), whole), 500, 250, same},
		"beside a logo":      {onePage(a4, draws(place+" 9 0 0 9 500 20 cm /B Do"), whole, logo), 500, 250, same},
		"after junk":         {append([]byte("\r\n\r\n"), onePage(a4, draws(place), whole)...), 500, 250, same},
		"with a wrong index": {bytes.Replace(onePage(a4, draws(place), whole), []byte("\n"), []byte("\n%shifted\n"), 1), 500, 250, same},
		"page turned":        {onePage(a4+" /Rotate 90", draws(place), whole), 250, 500, func(x, y int) (int, int) { return y, 249 - x }},
		"page upside down":   {onePage(a4+" /Rotate 180", draws(place), whole), 500, 250, func(x, y int) (int, int) { return 499 - x, 249 - y }},
		"image turned":       {onePage(a4, draws("0 72 -36 0 300 300 cm /A Do"), whole), 250, 500, func(x, y int) (int, int) { return 499 - y, x }},
		"cropped":            {onePage(a4, draws("100.3 100 36 400 re W n "+place), whole), 250, 250, same},
		"in strips": {onePage(a4, draws("q 72 0 0 34.56 10 11.44 cm /A Do Q 72 0 0 1.44 10 10 cm /B Do"),
			greyImage(500, 240, "", scan.Pix[:500*240]), greyImage(500, 10, "", scan.Pix[500*240:])), 500, 250, same},
	} {
		got, wrong := read(t, c.file), 0
		for y := range got.Rect.Dy() {
			for x := range got.Rect.Dx() {
				if got.GrayAt(x, y) != scan.GrayAt(c.source(x, y)) {
					wrong++
				}
			}
		}
		if got.Rect != image.Rect(0, 0, c.width, c.height) || got.Source.RecordDPI != 500 || wrong > 0 {
			t.Errorf("%s: %v at %v dpi, %d pixels wrong", name, got.Rect, got.Source.RecordDPI, wrong)
		}
	}
}

func TestResolutionIsNeverOverstated(t *testing.T) {
	t.Parallel()
	coarse, fine := greyImage(300, 300, "", noise(300, 300).Pix), greyImage(600, 600, "", noise(600, 600).Pix)
	for name, file := range map[string][]byte{
		"300 dpi":             onePage(a4, draws("72 0 0 72 9 9 cm /A Do"), coarse),
		"600 by 300":          onePage(a4, draws("36 0 0 72 9 9 cm /A Do"), coarse),
		"under a finer layer": onePage(a4, draws("72 0 0 72 9 9 cm /A Do /B Do"), coarse, fine),
		"in larger units":     onePage("/MediaBox [0 0 36 36] /UserUnit 2", draws("36 0 0 36 0 0 cm /A Do"), coarse),
		"a drawing":           onePage("/MediaBox [0 0 72 72]", draws("9 9 m 50 50 l S")),
	} {
		if got := read(t, file); got.Source.RecordDPI != 300 || got.Source.DPI != 300 || got.Rect.Dy() != 300 {
			t.Errorf("%s: %v at %v dpi", name, got.Rect, got.Source.RecordDPI)
		}
	}
}

func TestScannersCodings(t *testing.T) {
	t.Parallel()
	convert := func(args ...string) []byte {
		draw := []string{"-size", "304x400", "xc:white", "-fill", "black", "-draw", "rectangle 0,0 99,99"}
		out, err := exec.Command(testenv.Tool(t, "convert"), append(draw, args...)...).Output()
		if err != nil {
			t.Fatal(err)
		}
		return out
	}
	const size = "/Subtype /Image /Width 304 /Height 400 "
	const fax = "/BitsPerComponent 1 /Filter /CCITTFaxDecode /DecodeParms << /K -1 /Columns 304 >>"
	for coding, img := range map[string]string{
		"JPEG 2000":        stream(size+"/Filter /JPXDecode", convert("jp2:-")),
		"progressive JPEG": greyImage(304, 400, "/Filter /DCTDecode", convert("-interlace", "JPEG", "jpeg:-")),
		"fax":              stream(size+"/ColorSpace /DeviceGray "+fax, convert("-monochrome", "group4:-")),
		"stencil":          stream(size+"/ImageMask true "+fax, convert("-monochrome", "group4:-")),
	} {
		got := read(t, onePage(a4, draws("36.48 0 0 48 9 9 cm /A Do"), img))
		if got.Rect != image.Rect(0, 0, 304, 400) || got.Source.RecordDPI != 600 || got.GrayAt(50, 50).Y > 9 || got.GrayAt(50, 350).Y < 246 {
			t.Errorf("%s: %v at %v dpi", coding, got.Rect, got.Source.RecordDPI)
		}
	}
}

func written(t testing.TB, pages int, prepare func(*fpdf.Fpdf)) []byte {
	doc := fpdf.New("P", "in", "A4", "")
	for range pages {
		doc.AddPage()
	}
	prepare(doc)
	var file bytes.Buffer
	if err := doc.Output(&file); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func TestPhotoKeepsItsColours(t *testing.T) {
	t.Parallel()
	photo, want := image.NewRGBA(image.Rect(0, 0, 60, 80)), color.RGBA{200, 120, 90, 255}
	for i := range 60 * 80 {
		photo.SetRGBA(i%60, i/60, want)
	}
	var asPNG, asJPEG bytes.Buffer
	if err := errors.Join(png.Encode(&asPNG, photo), jpeg.Encode(&asJPEG, photo, &jpeg.Options{Quality: 100})); err != nil {
		t.Fatal(err)
	}
	for kind, file := range map[string]*bytes.Buffer{"png": &asPNG, "jpg": &asJPEG} {
		got := read(t, written(t, 1, func(doc *fpdf.Fpdf) {
			doc.SetProtection(fpdf.CnProtectPrint, "", "owner") // Any viewer opens this without asking.
			doc.RegisterImageReader("photo", kind, file)
			doc.Image("photo", 1, 1, 0.6, 0.8, false, kind, 0, "")
		}))
		img, err := png.Decode(bytes.NewReader(got.Source.Data))
		if err != nil || img.Bounds() != photo.Rect {
			t.Fatal(kind, err, got.Rect)
		}
		if c := img.At(30, 40).(color.RGBA); max(c.R-want.R+2, c.G-want.G+2, c.B-want.B+2) > 4 {
			t.Errorf("%s: %v", kind, c)
		}
	}
}

type refusal struct {
	file  []byte
	fault capture.Fault
	says  string
}

func refusals(t testing.TB) map[string]refusal {
	var photo bytes.Buffer
	if err := jpeg.Encode(&photo, noise(200, 200), nil); err != nil {
		t.Fatal(err)
	}
	withImage := func(img string) []byte { return onePage(a4, draws("72 0 0 72 9 9 cm /A Do"), img) }
	good := withImage(greyImage(200, 200, "/Filter /DCTDecode", photo.Bytes()))
	length := func(n string) []byte {
		return bytes.Replace(good, fmt.Appendf(nil, "/Length %d", photo.Len()), []byte("/Length "+n), 1)
	}
	bomb := deflate(deflate(bytes.Repeat([]byte("0 0 m 9 9 l S\n"), 1<<14), 1<<8), 1)
	return map[string]refusal{
		"encrypted":     {written(t, 1, func(doc *fpdf.Fpdf) { doc.SetProtection(0, "secret", "owner") }), capture.Unsupported, "password"},
		"21 pages":      {written(t, 21, func(*fpdf.Fpdf) {}), capture.TooLarge, "21 pages"},
		"200 inches":    {onePage("/MediaBox [0 0 14400 14400]", draws("")), capture.TooLarge, "200 inches"},
		"100 inches":    {onePage("/MediaBox [0 0 7200 7200]", draws("")), capture.TooLarge, "megapixels"},
		"huge image":    {withImage(greyImage(60000, 60000, "", []byte("x"))), capture.TooLarge, "megapixels"},
		"endless page":  {onePage(a4, stream("/Filter [/FlateDecode /FlateDecode]", bomb)), capture.TooLarge, "time or memory"},
		"cut short":     {good[:len(good)/2], capture.Unreadable, "cut short"},
		"garbage":       {[]byte("%PDF-1.4\nnothing here\n%%EOF"), capture.Unreadable, "damaged"},
		"length long":   {length("4000000000"), capture.Unreadable, "4000000000 bytes"},
		"length short":  {length("100"), capture.Unreadable, "100 bytes"},
		"half a JPEG":   {withImage(greyImage(200, 200, "/Filter /DCTDecode", photo.Bytes()[:photo.Len()/2])), capture.Unreadable, "damaged"},
		"not a JPEG":    {withImage(greyImage(200, 200, "/Filter /DCTDecode", []byte("text"))), capture.Unreadable, "damaged"},
		"too few bytes": {withImage(greyImage(5000, 5000, "/Filter /FlateDecode", deflate([]byte("few"), 1))), capture.Unreadable, "damaged"},
		"image missing": {onePage(a4, draws("/A Do")), capture.Unreadable, "damaged"},
	}
}

func TestRefusals(t *testing.T) {
	t.Parallel()
	for name, c := range refusals(t) {
		_, err := Reader{testenv.Bin(t, "ficha-pdf")}.Pages(t.Context(), c.file)
		if e, ok := errors.AsType[*capture.Error](err); !ok || e.Fault != c.fault || !strings.Contains(e.Error(), c.says) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestOnlyTheFilesFaultsAreBlamedOnIt(t *testing.T) {
	file, dir := onePage(a4, draws("")), t.TempDir()
	_, err := Reader{filepath.Join(dir, "absent")}.Pages(t.Context(), file)
	if e, ok := errors.AsType[*capture.Error](err); !ok || e.Fault != capture.Unsupported || !strings.Contains(e.Error(), "install ficha-pdf") {
		t.Errorf("without ficha-pdf: %v", err)
	}
	failing := filepath.Join(dir, "failing")
	if err := os.WriteFile(failing, []byte("#!/bin/sh\nexit 127\n"), 0o700); err != nil {
		t.Fatal(err)
	}
	_, err = Reader{failing}.Pages(t.Context(), file)
	if _, blamed := errors.AsType[*capture.Error](err); blamed || err == nil {
		t.Errorf("a child that cannot start: %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := (Reader{testenv.Bin(t, "ficha-pdf")}).Pages(ctx, file); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
}

// BenchmarkRefusals reports the slowest refusal, and the most memory that any child held.
func BenchmarkRefusals(b *testing.B) {
	reader, cases, slowest := Reader{testenv.Bin(b, "ficha-pdf")}, refusals(b), 0.0
	for b.Loop() {
		for _, c := range cases {
			slowest = max(slowest, testenv.CPUTime(func() { _, _ = reader.Pages(b.Context(), c.file) }).Seconds())
		}
	}
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_CHILDREN, &usage)
	b.ReportMetric(slowest, "slowest-s")
	b.ReportMetric(float64(usage.Maxrss)/1024, "peak-MB")
}
