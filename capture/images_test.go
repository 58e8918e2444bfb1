package capture

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"image"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"ficha/internal/testenv"
)

const patternWidth, patternHeight = 75, 42

// pattern has no symmetry, flat stretches for run-length codes, and both black and white.
func pattern() *image.Gray {
	img := image.NewGray(image.Rect(0, 0, patternWidth, patternHeight))
	for i := range img.Pix {
		x, y := float64(i%patternWidth), float64(i/patternWidth)
		img.Pix[i] = uint8(min(max(60+2*x+130*math.Sin(x/7+y*y/300), 0), 255))
	}
	return img
}

func convert(t testing.TB, input []byte, args ...string) []byte {
	t.Helper()
	// Some writers need a file that they can seek in.
	last, output := len(args)-1, filepath.Join(t.TempDir(), "out")
	cmd := exec.Command(testenv.Tool(t, "convert"), slices.Concat([]string{"-"}, args[:last], []string{args[last] + output})...)
	cmd.Stdin, cmd.Env = bytes.NewReader(input), append(os.Environ(), "MAGICK_THREAD_LIMIT=1")
	if said, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("convert %v: %v %s", args, err, said)
	}
	return testenv.Read(t, output)
}

// magick has ImageMagick write the pattern. A recipe is its options, then a format and a colon.
func magick(t testing.TB, recipe string) []byte {
	t.Helper()
	return convert(t, append(fmt.Appendf(nil, "P5 %d %d 255\n", patternWidth, patternHeight), pattern().Pix...), strings.Fields(recipe)...)
}

func furthest(a, b []byte) (most int) {
	if len(a) != len(b) {
		return math.MaxInt
	}
	for i := range a {
		most = max(most, int(a[i])-int(b[i]), int(b[i])-int(a[i]))
	}
	return most
}

const (
	coloured    = "-colorspace sRGB -type TrueColor -channel R -roll +9+0 -channel B -negate +channel "
	translucent = "( +clone -flop ) -alpha off -compose CopyOpacity -composite -compose Over "
)

func TestLosslessFilesGiveTheSamePixels(t *testing.T) {
	for format, recipes := range map[Format][]string{
		PNG: {"png:", "png8:", "png24:", "png32:", "png48:", "png64:", "-interlace PNG png:", "-define png:bit-depth=16 png:"},
		BMP: {"bmp:", "bmp2:", "-type TrueColor bmp2:", "-type TrueColor bmp3:", "-type TrueColorAlpha bmp:"},
		PGM: {"pgm:", "-depth 16 pgm:", "-compress None pgm:", "ppm:", "-compress None ppm:", "-set comment scanner pgm:"},
		TIFF: {"-compress None tif:", "-compress LZW tif:", "-compress Zip tif:", "-compress RLE tif:",
			"-depth 16 -compress LZW -define tiff:endian=msb tif:", "-depth 16 -type TrueColor -compress Zip tif:", "-type TrueColor -interlace Plane -compress LZW tif:",
			"-define tiff:tile-geometry=32x16 -compress LZW tif:", "-define tiff:rows-per-strip=5 -define tiff:fill-order=lsb tif:", "( +clone -negate ) tif:"},
		WebP: {"-define webp:lossless=true -quality 100 webp:"},
	} {
		t.Run(string(format), func(t *testing.T) {
			t.Parallel()
			for _, recipe := range recipes {
				if r := gray(t, magick(t, recipe)); r.Source.Format != format || !bytes.Equal(r.Pix, pattern().Pix) {
					t.Errorf("%s: %s, off by %d", recipe, r.Source.Format, furthest(r.Pix, pattern().Pix))
				}
			}
		})
	}
}

func TestOtherFilesLookAsImageMagickSeesThem(t *testing.T) {
	for _, recipe := range []string{
		"jpg:", "-interlace JPEG jpg:", "-type TrueColor -sampling-factor 2x2 jpg:", "-colorspace CMYK jpg:", "-quality 90 webp:", translucent + "-quality 90 webp:",
		coloured + "png:", coloured + "-colors 13 png:", translucent + "png:", coloured + translucent + "png64:", "-transparent black png8:", "-transparent black gif:", "-depth 2 png:",
		"-monochrome bmp3:", coloured + "-colors 16 bmp3:", coloured + "-define bmp:subtype=RGB565 bmp:", coloured + "-define bmp:subtype=RGB555 bmp:", coloured + translucent + "bmp:",
		"gif:", "-type Palette -compress RLE bmp3:", "-type Palette -compress None bmp3:", "-depth 12 pgm:", "-monochrome pbm:", "-monochrome -compress None pbm:", coloured + "ppm:",
		"-monochrome -compress Group4 tif:", "-depth 12 tif:", "-type Palette tif:", "-depth 4 tif:", coloured + "-colors 16 -type Palette tif:", "-define quantum:polarity=min-is-white tif:",
		translucent + "tif:", coloured + translucent + "-define tiff:alpha=associated tif:", coloured + "-colorspace CMYK tif:",
		"-compress JPEG -define tiff:rows-per-strip=16 tif:", coloured + "-compress JPEG tif:",
	} {
		t.Run(recipe, func(t *testing.T) {
			t.Parallel()
			file := magick(t, recipe)
			want := convert(t, file, strings.Fields("-colorspace sRGB -background white -alpha remove -grayscale Rec601Luma -depth 8 gray:")...)
			if off := furthest(gray(t, file).Pix, want); off > 2 {
				t.Errorf("off by %d", off)
			}
		})
	}
}

func TestFewerBitsInsideSixteen(t *testing.T) {
	t.Parallel()
	for _, depth := range []int{8, 10, 12, 14} {
		file := fmt.Appendf(nil, "P5 %d %d 65535\n", patternWidth, patternHeight)
		for _, v := range pattern().Pix {
			file = binary.BigEndian.AppendUint16(file, uint16(int(v)*(1<<depth-1)/255))
		}
		for i, data := range [][]byte{file, convert(t, file, "-define", "png:bit-depth=16", "png:"), convert(t, file, "tif:")} {
			if off := furthest(gray(t, data).Pix, pattern().Pix); off > 0 {
				t.Errorf("%d bits, file %d: off by %d", depth, i, off)
			}
		}
	}
}

// exif is a block with an orientation and 400 pixels an inch.
func exif(orientation byte) []byte {
	return []byte("MM\x00*\x00\x00\x00\x08\x00\x03" + "\x01\x12\x00\x03\x00\x00\x00\x01\x00" + string(orientation) + "\x00\x00" +
		"\x01\x1A\x00\x05\x00\x00\x00\x01\x00\x00\x00\x32" + "\x01\x1B\x00\x05\x00\x00\x00\x01\x00\x00\x00\x32" + "\x00\x00\x00\x00" + "\x00\x00\x03\x20\x00\x00\x00\x02")
}

func withJPEGSegment(file []byte, marker byte, body []byte) []byte {
	return slices.Concat(file[:2], []byte{0xFF, marker, 0, byte(len(body) + 2)}, body, file[2:])
}

func TestEveryOrientationComesOutUpright(t *testing.T) {
	t.Parallel()
	plainJPEG, plainPNG := magick(t, "jpg:"), magick(t, "png:")
	for i, name := range strings.Fields("TopLeft TopRight BottomRight BottomLeft LeftTop RightTop RightBottom LeftBottom") {
		block, tiff := exif(byte(i+1)), magick(t, "-orient "+name+" tif:")
		chunk := append([]byte("eXIf"), block...)
		png := slices.Concat(plainPNG[:33], []byte{0, 0, 0, byte(len(block))}, binary.BigEndian.AppendUint32(chunk, crc32.ChecksumIEEE(chunk)), plainPNG[33:])
		want := gray(t, magick(t, "-orient "+name+" -auto-orient pgm:"))
		for _, file := range [][]byte{tiff, png, withJPEGSegment(plainJPEG, 0xE1, append([]byte("Exif\x00\x00"), block...))} {
			if got := gray(t, file); got.Rect != want.Rect || furthest(got.Pix, want.Pix) > 10 || got.Source.Width != patternWidth {
				t.Errorf("%s, %s: %v, off by %d", name, got.Source.Format, got.Rect, furthest(got.Pix, want.Pix))
			}
		}
	}
}

func TestProbeReadsSizeAndResolution(t *testing.T) {
	t.Parallel()
	const inch, cm = "-units PixelsPerInch -density ", "-units PixelsPerCentimeter -density "
	for recipe, want := range map[string]float64{
		inch + "500 png:": 500, cm + "197 png:": 500, inch + "498 png:": 498, inch + "1000x500 png:": 500, "png:": 0,
		inch + "500 jpg:": 500, cm + "197 jpg:": 500, cm + "196 jpg:": 500, cm + "394 jpg:": 1000, cm + "190 jpg:": 483, "jpg:": 0,
		inch + "500 bmp:": 500, inch + "300 bmp3:": 300, inch + "512 tif:": 512, cm + "196.85 tif:": 500, cm + "118 tif:": 300,
		"pgm:": 0, "gif:": 0, "webp:": 0, "-define webp:lossless=true webp:": 0, translucent + "webp:": 0, "jp2:": 0, "j2k:": 0,
	} {
		if h, err := Probe(magick(t, recipe)); err != nil || h.Width != patternWidth || h.Height != patternHeight || h.DPI != want {
			t.Errorf("%s: %+v, %v; want %v dpi", recipe, h, err, want)
		}
	}
	if h, err := Probe(magick(t, "-resize 128x96! heic:")); err != nil || h != (Header{Format: HEIC, Width: 128, Height: 96}) {
		t.Errorf("%+v, %v", h, err)
	}
}

func TestResolutionInPlacesThatImageMagickDoesNotWrite(t *testing.T) {
	t.Parallel()
	screen, jp2 := magick(t, "-units PixelsPerInch -density 72 jpg:"), magick(t, "jp2:")
	at := bytes.Index(jp2, []byte("jp2h"))
	box := []byte("\x00\x00\x00\x1Ares \x00\x00\x00\x12resc\x27\x10\x00\xFE\x27\x10\x00\xFE\x03\x03") // 10000/254 x 10^3 a metre.
	jp2[at-1] += byte(len(box))
	for want, file := range map[float64][]byte{
		400:  withJPEGSegment(screen, 0xE1, append([]byte("Exif\x00\x00"), exif(1)...)),
		500:  withJPEGSegment(screen, 0xFE, []byte("NIST_COM 3\nPIX_DEPTH 8\nPPI 500")),
		1000: slices.Insert(jp2, at+4, box...),
	} {
		if h := must(Probe(file)); h.DPI != want {
			t.Errorf("%+v, want %v dpi", h, want)
		}
	}
}

// bitmap writes a BMP whose palette, if it has one, is a ramp of 16 greys.
func bitmap(width, height int32, depth uint16, compression uint32, pixels string) []byte {
	var palette []byte
	for i := 0; depth == 4 && i < 16; i++ {
		palette = append(palette, byte(i), byte(i), byte(i), 0)
	}
	file := []byte("BM")
	for _, field := range []any{[3]uint32{2: uint32(54 + len(palette))}, uint32(40), width, height, uint16(1), depth, compression, [5]uint32{}, palette, []byte(pixels)} {
		file = must(binary.Append(file, binary.LittleEndian, field))
	}
	return file
}

func TestBitmapsThatImageMagickDoesNotWrite(t *testing.T) {
	for want, file := range map[string][]byte{
		"\x01\x02\x03\x04": bitmap(2, -2, 8, 0, "\x01\x02..\x03\x04"),
		"\x10\x20":         bitmap(2, 1, 32, 0, "\x10\x10\x10\x00\x20\x20\x20\x00"),
		"\xFF\x07\x07\xFF\xFF\xFF\x01\x02\x01\x03\x04\x05": bitmap(6, 2, 4, 2, "\x03\x12\x00\x03\x34\x50\x00\x00\x00\x02\x01\x00\x02\x77\x00\x01"),
	} {
		if got := gray(t, file).Pix; string(got) != want {
			t.Errorf("%X, want %X", got, want)
		}
	}
}
