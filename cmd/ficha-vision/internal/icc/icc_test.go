package icc

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"math/rand/v2"
	"testing"

	"ficha/capture"
)

const profile = "12345678"

func files() map[capture.Format]string {
	var packed bytes.Buffer
	w := zlib.NewWriter(&packed)
	_, _ = w.Write([]byte(profile))
	_ = w.Close()
	length := string(binary.BigEndian.AppendUint32(nil, uint32(packed.Len()+3)))
	return map[capture.Format]string{
		capture.JPEG:     "\xff\xd8\xff\xff\xe2\x00\x14ICC_PROFILE\x00\x02\x025678\xff\xe2\x00\x14ICC_PROFILE\x00\x01\x021234\xff\xda\x00\x02",
		capture.PNG:      "\x89PNG\r\n\x1a\n\x00\x00\x00\x01IHDR.crc." + length + "iCCPp\x00\x00" + packed.String() + "crc.",
		capture.WebP:     "RIFF....WEBPVP8X\x01\x00\x00\x00.\x00ICCP\x08\x00\x00\x00" + profile,
		capture.JPEG2000: "\x00\x00\x00\x0cjP  \r\n\x87\n\x00\x00\x00\x1bjp2h\x00\x00\x00\x13colr\x02\x00\x00" + profile,
		capture.TIFF:     "II*\x00\x08\x00\x00\x00\x01\x00\x73\x87\x07\x00\x08\x00\x00\x00\x16\x00\x00\x00" + profile,
	}
}

func TestFind(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for format, file := range files() {
		if got := Find([]byte(file), format); string(got) != profile {
			t.Errorf("%v: %q", format, got)
		}
		for range 2000 {
			damaged := []byte(file)[:1+random.IntN(len(file))]
			damaged[random.IntN(len(damaged))] = byte(random.Uint32())
			if got := Find(damaged, format); len(got) > maxProfileBytes || format != capture.PNG && len(got) > len(damaged) {
				t.Fatalf("%q gives %d bytes", damaged, len(got))
			}
		}
	}
}

func FuzzFind(f *testing.F) {
	seeds := files()
	for _, file := range seeds {
		f.Add([]byte(file))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		for format := range seeds {
			if size := len(Find(data, format)); size > max(len(data), maxProfileBytes) {
				t.Fatalf("%v: %d bytes", format, size)
			}
		}
	})
}
