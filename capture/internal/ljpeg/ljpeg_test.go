package ljpeg

import (
	"bytes"
	"fmt"
	"math/bits"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"ficha/internal/testenv"
)

// encode writes rows of 5 pixels, with a code of four bits for each size.
func encode(pix []byte, predictor int) []byte {
	var stream strings.Builder
	for i, v := range pix {
		d := int(v) - predict(pix, i, 5, predictor)
		size := bits.Len(uint(max(d, -d)))
		if d < 0 {
			d += 1<<size - 1
		}
		fmt.Fprintf(&stream, "%0*b", 4+size, size<<size|d)
	}
	out := append([]byte("\xFF\xD8\xFF\xC3\x00\x0B\x08\x00"), byte(len(pix)/5), 0, 5, 1, 0, 0x11, 0)
	out = append(out, "\xFF\xC4\x00\x1D\x00\x00\x00\x00\x0A"+strings.Repeat("\x00", 12)+"\x00\x01\x02\x03\x04\x05\x06\x07\x08\x09"...)
	out = append(out, 0xFF, 0xDA, 0, 8, 1, 0, 0, byte(predictor), 0, 0)
	for text := stream.String() + "1111111"; len(text) >= 8; text = text[8:] {
		b, _ := strconv.ParseUint(text[:8], 2, 8)
		if out = append(out, byte(b)); b == 0xFF {
			out = append(out, 0)
		}
	}
	return append(out, 0xFF, 0xD9)
}

func TestEveryPredictorIsLossless(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for n := range 70 {
		pix := make([]byte, 40)
		for i := range pix {
			pix[i] = byte(r.Uint32())
		}
		file := encode(pix, 1+n%7)
		if img, err := Decode(file, 40); err != nil || !bytes.Equal(img.Pix, pix) {
			t.Fatalf("case %d: %v", n, err)
		}
		_, tooLarge := Decode(file, 39)
		if _, truncated := Decode(file[:len(file)-6], 40); tooLarge == nil || truncated == nil {
			t.Fatalf("case %d: %v, %v", n, tooLarge, truncated)
		}
	}
}

// An error in one pixel spreads to all below it and wraps around, so a smooth picture is a right one.
func TestReadsNISTsFile(t *testing.T) {
	data := testenv.Read(t, testenv.Shared(t, "corpus/finger/an2/2007/type-10-14-17-piv-index-iris.an2"))
	_, file, _ := bytes.Cut(data, []byte("14.999:"))
	img, err := Decode(file, 288*512)
	if err != nil {
		t.Fatal(err)
	}
	for i, below := range img.Pix[img.Stride:] {
		if step := int(below) - int(img.Pix[i]); max(step, -step) > 200 {
			t.Fatalf("pixel %d jumps by %d", i, step)
		}
	}
}

func FuzzDecode(f *testing.F) {
	f.Add(encode([]byte("some pixel"), 4))
	f.Fuzz(func(t *testing.T, data []byte) {
		if img, err := Decode(data, 4096); err == nil && len(img.Pix) > 4096 {
			t.Fatal(img.Rect)
		}
	})
}
