package fmr

import (
	"encoding/json"
	"errors"
	"math"
	"math/rand/v2"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"ficha/internal/testenv"
)

func randomRecord(seed uint64) Record {
	r := rand.New(rand.NewPCG(seed, 1))
	record := Record{Standard: "ISO/IEC 19794-2:2011"}
	for range 1 + r.IntN(4) {
		v := View{
			Position: uint8(r.IntN(11)), Impression: uint8(r.IntN(4)), Width: r.IntN(16384), Height: r.IntN(16384),
			DPI: 300 + 50*r.IntN(20), VerticalDPI: 2000 * r.IntN(2), Quality: []int{0, 57, 100, NoQuality}[r.IntN(4)],
		}
		for range r.IntN(1 << r.IntN(9)) {
			v.Minutiae = append(v.Minutiae, Minutia{r.IntN(16384), r.IntN(16384), uint8(r.Uint32()), Type(r.IntN(3)), uint8(r.IntN(101))})
		}
		record.Views = append(record.Views, v)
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
		for n := int(seed % 7); n < len(data); n += 7 {
			if _, err := Decode(data[:n]); err == nil {
				t.Fatalf("seed %d: read %d of %d bytes", seed, n, len(data))
			}
		}
	}
}

func TestReadsEveryCorpusRecord(t *testing.T) {
	standards := map[string]string{
		"ansi378v2004-sample.dat": "INCITS 378-2004", "ansi378v2009-sample.dat": "INCITS 378-2009",
		"ansi378v2009am1-sample.dat": "INCITS 378-2009/AM 1", "iso19794p2v2011-sample.dat": "ISO/IEC 19794-2:2011",
		"ANSI-INCITS-378_2004_Appendix-B2_Example.raw": "INCITS 378-2004", "fmr.ansi2004": "INCITS 378-2004",
		"fmr.ansi2007": "INCITS 378, 2007 draft",
	}
	for _, path := range testenv.SharedFiles(t, "corpus/finger/minutiae/*/*") {
		if filepath.Ext(path) == ".json" {
			continue
		}
		want, listed := standards[filepath.Base(path)]
		if !listed {
			want = "ISO/IEC 19794-2:2005"
		}
		got, err := Decode(testenv.Read(t, path))
		if err != nil || got.Standard != want || len(got.Views[0].Minutiae) < 10 {
			t.Errorf("%s: %s, %v; want %s", path, got.Standard, err, want)
		}
	}
}

func TestAgreesWithFingerprintIO(t *testing.T) {
	for _, path := range testenv.SharedFiles(t, "corpus/finger/minutiae/fingerprintio/*.json") {
		var want struct {
			Fingerprints []struct {
				Minutiae []struct {
					Type                                 string
					PositionX, PositionY, Angle, Quality int
				}
			}
		}
		if err := json.Unmarshal(testenv.Read(t, path), &want); err != nil {
			t.Fatal(err)
		}
		got, err := Decode(testenv.Read(t, strings.TrimSuffix(path, "json")+"dat"))
		if err != nil || len(got.Views) != len(want.Fingerprints) {
			t.Fatalf("%s: %d views, %v", path, len(got.Views), err)
		}
		if v := got.Views[0]; v.Position != 7 || v.Width != 512 || v.Height != 512 || v.DPI != 500 || v.Quality != 90 {
			t.Errorf("%s: %+v", path, v)
		}
		unit := 1.0
		if strings.HasPrefix(got.Standard, "INCITS") {
			unit = 256.0 / 180
		}
		for i, finger := range want.Fingerprints {
			var minutiae []Minutia
			for _, m := range finger.Minutiae {
				kind := map[string]Type{"ENDING": Ending, "BIFURCATION": Bifurcation}[m.Type]
				minutiae = append(minutiae, Minutia{m.PositionX, m.PositionY, uint8(math.Round(float64(m.Angle) * unit)), kind, uint8(m.Quality)})
			}
			if !reflect.DeepEqual(got.Views[i].Minutiae, minutiae) {
				t.Errorf("%s: view %d differs", path, i)
			}
		}
	}
}

func TestKeepsTheBestOfTooManyMinutiae(t *testing.T) {
	v := View{DPI: 500, Minutiae: make([]Minutia, 300)}
	v.Minutiae[299].Quality = 90
	data, _ := Encode(Record{Views: []View{v}})
	got, err := Decode(data)
	if err != nil || len(got.Views[0].Minutiae) != 255 || got.Views[0].Minutiae[0].Quality != 90 {
		t.Fatal(got, err)
	}
}

func TestRefusals(t *testing.T) {
	for _, v := range []View{{}, {DPI: 500, Width: 1 << 14}, {DPI: 500, Minutiae: []Minutia{{X: -1}}}} {
		if _, err := Encode(Record{Views: []View{v}}); err == nil {
			t.Errorf("wrote %+v", v)
		}
	}
	data, _ := Encode(randomRecord(1))
	data[9]++
	if _, err := Decode(data); err == nil || errors.Is(err, errors.ErrUnsupported) {
		t.Errorf("a lying length: %v", err)
	}
	data[5] = '9'
	if _, err := Decode(data); !errors.Is(err, errors.ErrUnsupported) {
		t.Errorf("an unknown version: %v", err)
	}
}

func FuzzDecode(f *testing.F) {
	data, _ := Encode(Record{Views: []View{{DPI: 500, Minutiae: make([]Minutia, 2)}}})
	f.Add(data)
	const view = "\x01\x00\x32\x01\x40\x10\x00\x10\x20\x30\x00\x00"
	f.Add([]byte("FMR\x00 20\x00\x00\x00\x00\x24\x00\x00\x01\x00\x01\x00\x00\xc5\x00\xc5\x01\x00" + view))
	f.Add([]byte("FMR\x00 20\x00\x00\x26\x00\x01\x00\x01\x00\x00\x01\x00\x01\x00\x00\xc5\x00\xc5\x01\x00" + view))
	f.Fuzz(func(t *testing.T, data []byte) {
		record, err := Decode(data)
		if err != nil {
			return
		}
		written, err := Encode(record)
		if err != nil {
			return
		}
		if again, err := Decode(written); err != nil || !reflect.DeepEqual(again.Views, record.Views) {
			t.Fatalf("%+v came back as %+v, %v", record, again, err)
		}
	})
}
