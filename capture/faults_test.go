package capture

import (
	"bytes"
	"context"
	"math/rand/v2"
	"strings"
	"testing"

	"ficha/capture/fir"
	"ficha/capture/wsq"
)

func TestBadFilesAreNamed(t *testing.T) {
	for _, c := range []struct {
		file  string
		fault Fault
		says  string
	}{
		{"", Unreadable, "empty"},
		{"BMW is not an image", Unreadable, "not an image"},
		{"<html>Not found</html>", Unreadable, "not an image"},
		{"PK\x03\x04%PDF-1.4", Unreadable, "not an image"},
		{"\x89PNG\r\n\x1A\n", Unreadable, "PNG file is cut short"},
		{"P5 0 7 255 ", Unreadable, "holds no image"},
		{"P5 2 2 0 abcd", Unreadable, "PGM file is damaged"},
		{"\xFF\xA0\xFF\xC0", Unreadable, "unknown marker"},
		{"FMR\x00030\x00\x00\x00\x00\x0F\x00\x00\x00", Unsupported, "19794-2"},
		{"1.001:120\x1D1.002:0500", Unsupported, "ANSI/NIST"},
		{"\x00\x00\x00\x18ftypavif\x00\x00\x00\x00mif1miaf", Unsupported, "AVIF"},
		{"P5 70000 1 255 ", TooLarge, "65535 pixels a side"},
		{strings.Repeat("x", MaxBytes+1), TooLarge, "64 MiB"},
	} {
		if _, err := (Decoder{}).Gray(t.Context(), []byte(c.file)); faultOf(t, err) != c.fault || !strings.Contains(err.Error(), c.says) {
			t.Errorf("%.30q: %s, %v", c.file, faultOf(t, err), err)
		}
	}
}

func TestSizeIsRefusedFromTheHeaderAlone(t *testing.T) {
	const side = "\x00\x00\x20\x00"
	for format, header := range map[Format]string{
		PNG:      "\x89PNG\r\n\x1A\n\x00\x00\x00\x0DIHDR" + side + side,
		JPEG:     "\xFF\xD8\xFF\xC0\x00\x0B\x08\x20\x00\x20\x00",
		WSQ:      "\xFF\xA0\xFF\xA2\x00\x11\x00\xFF\x20\x00\x20\x00" + strings.Repeat("\x00", 9),
		BMP:      string(bitmap(8192, -8192, 8, 0, "")),
		TIFF:     "MM\x00*\x00\x00\x00\x08\x00\x02\x01\x00\x00\x04\x00\x00\x00\x01" + side + "\x01\x01\x00\x04\x00\x00\x00\x01" + side,
		PGM:      "P5 8192 8192 255 ",
		GIF:      "GIF89a\x00\x20\x00\x20",
		WebP:     "RIFF\x00\x00\x00\x00WEBPVP8X\x0A\x00\x00\x00" + strings.Repeat("\x00", 10) + "VP8L\x05\x00\x00\x00\x2F\xFF\xDF\xFF\x07",
		JPEG2000: "\xFF\x4F\xFF\x51\x00\x29\x00\x00" + side + side + strings.Repeat("\x00", 8),
		HEIC:     "\x00\x00\x00\x0Cftypheic\x00\x00\x00\x00meta\x00\x00\x00\x00\x00\x00\x00\x00iprp\x00\x00\x00\x00ipco\x00\x00\x00\x14ispe\x00\x00\x00\x00" + side + side,
	} {
		if _, err := Probe([]byte(header)); Sniff([]byte(header)) != format || faultOf(t, err) != TooLarge || !strings.Contains(err.Error(), "8192x8192") {
			t.Errorf("%s: %v", format, err)
		}
	}
	if _, err := Probe([]byte("P5 10000 5000 255 ")); err != nil {
		t.Errorf("exactly 50 megapixels: %v", err)
	}
}

// smallFiles has one file for each path through the decoders.
func smallFiles(t testing.TB) [][]byte {
	files := [][]byte{
		must(wsq.Encode(pattern(), wsq.Options{})), must(fir.Encode(fir.Record{Images: []fir.Image{fingerView(1, 50, 9)}})),
		[]byte("data:;base64,UDUgMSAxIDI1NSB4"), bitmap(6, 2, 4, 2, "\x03\x12\x00\x03\x34\x50\x00\x00\x00\x02\x01\x00\x02\x77\x00\x01"),
	}
	for _, recipe := range []string{
		"png:", "jpg:", "gif:", "webp:", "jp2:", "heic:", "-depth 16 pgm:", "-compress None ppm:", "-type Palette -compress RLE bmp3:", translucent + "bmp:",
		"-compress LZW -type Palette -colors 9 tif:", "-compress RLE -type TrueColor -interlace Plane tif:", "-compress Zip -define tiff:tile-geometry=16x16 " + translucent + "tif:",
		"-compress JPEG tif:", "-monochrome -compress Group4 tif:",
	} {
		files = append(files, magick(t, "-resize 18x9! -strip "+recipe))
	}
	return files
}

// checkAnyFile requires an image of the size that the header gave, or else a proper error.
func checkAnyFile(t *testing.T, data []byte) *Raster {
	h, err := Probe(data)
	if err == nil && h.Width*h.Height > 1<<16 {
		return nil
	}
	r, err := Decoder{}.Gray(context.Background(), data)
	if err != nil {
		faultOf(t, err)
		return nil
	}
	if len(r.Pix) > h.Width*h.Height || len(r.Pix) != r.Stride*r.Rect.Dy() || r.Stride != r.Rect.Dx() {
		t.Errorf("%d pixels in %v, and the header says %+v", len(r.Pix), r.Rect, h)
	}
	return r
}

func TestDamagedFiles(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(1, 1))
	for _, file := range smallFiles(t) {
		whole := checkAnyFile(t, file)
		// Text cut inside its last number is a sound file with another last pixel.
		isText := bytes.HasPrefix(file, []byte("P3"))
		for n := range file {
			if r := checkAnyFile(t, file[:n]); r != nil && !isText && !bytes.Equal(r.Pix, whole.Pix) {
				t.Errorf("%s cut to %d of %d bytes gave another image", Sniff(file), n, len(file))
			}
		}
		for range 300 {
			changed := bytes.Clone(file)
			changed[random.IntN(len(changed))] = byte(random.Uint32() >> random.IntN(32))
			checkAnyFile(t, changed)
		}
	}
}

func FuzzGray(f *testing.F) {
	for _, file := range smallFiles(f) {
		f.Add(file)
	}
	f.Fuzz(func(t *testing.T, data []byte) { checkAnyFile(t, data) })
}
