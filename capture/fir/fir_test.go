package fir

import (
	"bytes"
	"encoding/binary"
	"errors"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"ficha/internal/testenv"
)

func randomRecord(seed uint64) Record {
	r := rand.New(rand.NewPCG(seed, 1))
	record := Record{Standard: "ISO/IEC 19794-4:2011"}
	for range 1 + r.IntN(3) {
		img := Image{
			Position: uint8(r.IntN(16)), Impression: uint8(r.IntN(4)), Width: 1 + r.IntN(6), Height: 1 + r.IntN(6), Depth: 8,
			DPI: 1 + r.IntN(2000), Quality: []int{0, 57, NoQuality}[r.IntN(3)], Compression: Compression(r.IntN(7)),
		}
		for range img.Width * img.Height {
			img.Data = append(img.Data, byte(r.Uint32()))
		}
		for range r.IntN(3) {
			img.Annotations = append(img.Annotations, Annotation{uint8(1 + r.IntN(10)), uint8(1 + r.IntN(2))})
			img.Comments = append(img.Comments, strings.Repeat("x", r.IntN(9)))
		}
		record.Images = append(record.Images, img)
	}
	return record
}

func TestReadsWhatItWritesAndRefusesEveryTruncation(t *testing.T) {
	for seed := range uint64(100) {
		want := randomRecord(seed)
		data, err := Encode(want)
		if err != nil {
			t.Fatal(err)
		}
		if got, err := Decode(data); err != nil || !reflect.DeepEqual(got, want) {
			t.Fatalf("seed %d: got %+v, %v", seed, got, err)
		}
		for n := 12; n < len(data); n++ {
			cut := slices.Clone(data[:n])
			_, asCut := Decode(cut)
			binary.BigEndian.PutUint32(cut[8:], uint32(n))
			if _, disguised := Decode(cut); asCut == nil || disguised == nil {
				t.Fatalf("seed %d: read %d of %d bytes", seed, n, len(data))
			}
		}
	}
}

func TestReadsEveryCorpusRecord(t *testing.T) {
	fingers := []string{"Right_Thumb", "Right_Index", "Right_Middle", "Right_Ring", "Right_Little", "Left_Thumb", "Left_Index", "Left_Middle", "Left_Ring", "Left_Little"}
	for _, path := range testenv.SharedFiles(t, "corpus/finger/fir/*/*") {
		record, err := Decode(testenv.Read(t, path))
		if err != nil {
			t.Fatal(path, err)
		}
		img := record.Images[0]
		start, end := "\x00\x00\x00\x0CjP", "\xFF\xD9"
		if img.Compression == WSQ {
			start, end = "\xFF\xA0", "\xFF\xA1"
		}
		if img.DPI != 500 || !bytes.HasPrefix(img.Data, []byte(start)) || !bytes.HasSuffix(img.Data, []byte(end)) {
			t.Errorf("%s: %d dpi, %s, or the image is cut wrongly", path, img.DPI, img.Compression)
		}
		if strings.HasSuffix(record.Standard, "2005") && !strings.Contains(path, fingers[img.Position-1]) {
			t.Errorf("%s: position %d", path, img.Position)
		}
	}
}

func TestReadsAnnotationsOfAnotherWriter(t *testing.T) {
	record, err := Decode(testenv.Read(t, testenv.Shared(t, "corpus/finger/fir/2011/info_jp2.iso")))
	if err != nil {
		t.Fatal(err)
	}
	img := record.Images[0]
	if !slices.Equal(img.Annotations, []Annotation{{1, Amputated}, {10, Unusable}}) || len(img.Comments) != 1 || img.Quality != 69 {
		t.Error(img.Annotations, img.Comments, img.Quality)
	}
}

// legacy is a record of one 2x1 image at 394 pixels a centimetre, in the layout of 2005.
func legacy(product string, compression byte) []byte {
	data := []byte("FIR\x00010\x00\x00\x00\x00\x00\x00?" + product + "\x00\x00\x00\x1e\x01\x02\x01\x8a\x01\x8a\x01\x8a\x01\x8a\x08")
	data = append(append(data, compression), "\x00\x00\x00\x00\x00\x10\x07\x01\x01\x50\x00\x00\x02\x00\x01\x00ab"...)
	data[13] = byte(len(data))
	return data
}

func TestOlderLayouts(t *testing.T) {
	want := []Image{{Position: 7, Width: 2, Height: 1, DPI: 1000, Depth: 8, Quality: 80, Compression: PNG, Data: []byte("ab")}}
	for standard, product := range map[string]string{"ISO/IEC 19794-4:2005": "", "INCITS 381-2004": "\x00\x42\x00\x11"} {
		if got, err := Decode(legacy(product, 5)); err != nil || !reflect.DeepEqual(got, Record{standard, want}) {
			t.Errorf("%s: %+v, %v", standard, got, err)
		}
	}
	if _, err := Decode(legacy("", 9)); !errors.Is(err, errors.ErrUnsupported) {
		t.Errorf("an unknown compression: %v", err)
	}
}

func TestRawPixelsBecomeAFile(t *testing.T) {
	const want = "P5\n3 2\n255\n\x00\xff\x00\xff\xff\x00"
	for name, img := range map[string]Image{
		"8 bits":        {Depth: 8, Data: []byte{0, 255, 0, 255, 255, 0}},
		"4 in a byte":   {Depth: 4, Data: []byte{0, 15, 0, 15, 15, 0}},
		"12 in two":     {Depth: 12, Data: []byte{0, 0, 15, 255, 0, 0, 15, 255, 15, 255, 0, 0}},
		"packed":        {Depth: 4, Compression: RawPacked, Data: []byte{0x0F, 0x0F, 0xF0}},
		"packed by row": {Depth: 1, Compression: RawPacked, Data: []byte{0x40, 0xC0}},
	} {
		img.Width, img.Height = 3, 2
		if got, err := img.File(); string(got) != want {
			t.Errorf("%s: %q, %v", name, got, err)
		}
	}
	if _, err := (Image{Width: 5000, Height: 5000, Depth: 8, Data: []byte{1}}).File(); err == nil {
		t.Error("a size that lies was believed")
	}
}

func FuzzDecode(f *testing.F) {
	for seed := range uint64(4) {
		data, _ := Encode(randomRecord(seed))
		f.Add(data)
	}
	f.Add(legacy("", 0))
	f.Fuzz(func(t *testing.T, data []byte) {
		record, err := Decode(data)
		if err != nil {
			return
		}
		for _, img := range record.Images {
			if file, _ := img.File(); len(file) > 8*len(data)+32 {
				t.Fatalf("%d bytes grew to %d", len(data), len(file))
			}
		}
		if written, err := Encode(record); err == nil {
			if again, err := Decode(written); err != nil || len(again.Images) != len(record.Images) {
				t.Fatalf("%+v came back as %+v, %v", record, again, err)
			}
		}
	})
}
