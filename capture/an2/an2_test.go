package an2

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"ficha/capture"
)

const wsqStart = "\xFF\xA0\xFF\xA8"

func bare() *Transaction {
	return &Transaction{
		ID: "T1", Date: time.Date(2026, 3, 4, 0, 0, 0, 0, time.UTC), Origin: "KIOSK", Destination: "INSTITUTE",
		Captures: map[capture.Slot]Image{}, Fields: map[string]string{},
	}
}

func randomTransaction(seed uint64) *Transaction {
	r := rand.New(rand.NewPCG(seed, 1))
	t := bare()
	for _, slot := range capture.Slots() {
		if !Holds(slot) || r.IntN(2) == 0 {
			continue
		}
		img := Image{Data: []byte(wsqStart), DPI: 250 * r.IntN(5), Width: 1 + r.IntN(2000), Height: 1 + r.IntN(2000)}
		for range r.IntN(1 << r.IntN(11)) {
			img.Data = append(img.Data, separators[r.IntN(4)]+byte(r.IntN(2)*r.IntN(256)))
		}
		if slot != capture.Face {
			img.Impression = uint8(r.IntN(4))
		}
		t.Captures[slot] = img
	}
	for p := capture.FirstFinger; p <= capture.LastFinger; p++ {
		if n := r.IntN(8); n < 2 {
			t.Unavailable = append(t.Unavailable, capture.Unavailable{Position: p, Reason: []capture.Reason{"XX", "UP"}[n]})
		}
	}
	texts := []string{"CONCEIÇÃO D'ÁVILA", "華裔", " a:b ", "2.999:", "line\nbreak", "7"}
	for _, key := range []string{"cpf", "full_name", "filiation/0/name", "filiation/0/cpf", "filiation/1/cpf", "filiation/2/name", "health/notes", "a/new/key"} {
		if r.IntN(3) > 0 {
			t.Fields[key] = texts[r.IntN(len(texts))]
		}
	}
	t.Fields["birth_date"] = "2013-05-20"
	return t
}

func encode(t testing.TB, transaction *Transaction, mapping Mapping) []byte {
	t.Helper()
	data, err := Encode(transaction, mapping)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func decode(t *testing.T, data []byte, mapping Mapping) *Transaction {
	t.Helper()
	transaction, err := Decode(data, mapping)
	if err != nil {
		t.Fatal(err)
	}
	return transaction
}

func TestReadsWhatItWrites(t *testing.T) {
	for seed := range uint64(300) {
		want := randomTransaction(seed)
		data := encode(t, want, DefaultMapping())
		want.Rest = Rest{Version: "0500", Kind: "CIN", Domain: "FICHA", Text: map[string]string{}}
		got := decode(t, data, DefaultMapping())
		if !reflect.DeepEqual(got, want) {
			t.Fatalf("seed %d:\n got %v\nwant %v", seed, got, want)
		}
		if !bytes.Equal(encode(t, got, Mapping{}), data) {
			t.Fatalf("seed %d: the same input gave other bytes", seed)
		}
	}
}

func TestRefusesTruncationAndLyingLengths(t *testing.T) {
	data := encode(t, randomTransaction(3), Mapping{})
	damaged := [][]byte{
		bytes.Replace(data, []byte("14.001:"), []byte("14.001:99999999"), 1),
		bytes.Replace(data, []byte("14.001:"), []byte("14.001:-"), 1),
		bytes.Replace(data, []byte("\x1D2.002"), []byte("\x1D2.002 "), 1),
		bytes.ReplaceAll(data, []byte("\x1E14\x1F"), []byte("\x1E04\x1F")),
		append(slices.Clone(data), "more"...),
	}
	for n := range data {
		damaged = append(damaged, data[:n])
	}
	for i, file := range damaged {
		_, err := Decode(file, Mapping{})
		if fault, ok := errors.AsType[*capture.Error](err); !ok || fault.Fault != capture.Unreadable {
			t.Fatalf("case %d: %v", i, err)
		}
	}
}

func TestRefusesWhatItCannotWrite(t *testing.T) {
	for name, spoil := range map[string]func(*Transaction){
		"no ID":         func(t *Transaction) { t.ID = "" },
		"no date":       func(t *Transaction) { t.Date = time.Time{} },
		"forged field":  func(t *Transaction) { t.Fields["full_name"] = "A\x1D2.003:1" },
		"forged header": func(t *Transaction) { t.Origin = "A\x1D" },
		"signature": func(t *Transaction) {
			t.Captures[capture.Signature] = Image{Data: []byte(wsqStart), Width: 1, Height: 1}
		},
		"BMP":               func(t *Transaction) { t.Captures[capture.Face] = Image{Data: []byte("BM"), Width: 1, Height: 1} },
		"code of no finger": func(t *Transaction) { t.Unavailable = []capture.Unavailable{{Reason: "XX"}} },
	} {
		transaction := bare()
		spoil(transaction)
		if _, err := Encode(transaction, Mapping{}); err == nil {
			t.Errorf("%s: written", name)
		}
	}
}

func TestAnAgencysMapping(t *testing.T) {
	mapping, err := ParseMapping([]byte(`{"transaction_type": "CAR", "declare_utf8": true,
		"fields": {"2.18": ["surname", "given_names"], "2.022": "birth_date:YYYYMMDD", "2.030": "filiation/*/name"}}`))
	if err != nil {
		t.Fatal(err)
	}
	sent := bare()
	want := map[string]string{"surname": "SÁ", "given_names": "ANA", "birth_date": "1960-02-01", "filiation/0/name": "A", "filiation/1/name": "B"}
	maps.Copy(sent.Fields, want)
	sent.Fields["health/notes"] = "private"
	data := encode(t, sent, mapping)
	for _, part := range []string{"1.004:CAR", "1.015:3\x1FUTF-8", "2.018:SÁ\x1FANA\x1D2.022:19600201\x1D2.030:A\x1EB\x1C"} {
		if !bytes.Contains(data, []byte(part)) {
			t.Errorf("no %q in %q", part, data)
		}
	}
	if got := decode(t, data, mapping).Fields; !maps.Equal(got, want) {
		t.Error(got)
	}
	if got := decode(t, data, DefaultMapping()); len(got.Fields) > 0 || got.Rest.Text["2.018"] != "SÁ, ANA" {
		t.Errorf("another domain's fields were taken for ours: %v", got)
	}
	if got := decode(t, bytes.Replace(data, []byte("SÁ"), []byte("S\xC1O"), 1), mapping).Fields["surname"]; got != "SÁO" {
		t.Errorf("Windows-1252 gave %q", got)
	}
}

func TestRefusesBadMappings(t *testing.T) {
	for _, text := range []string{
		`[]`, `{"feilds": {}}`, `{"version": 2}`, `{"domain": "é"}`, `{"fields": {"2.001": "cpf"}}`, `{"fields": {"14.003": "cpf"}}`,
		`{"fields": {"2.3": "cpf", "2.003": "sex"}}`, `{"fields": {"2.003": []}}`, `{"fields": {"2.003": ["a/*", "b"]}}`,
		`{"fields": {"2.003": "a:DDMM"}}`, `{"fields": {"2.003": "a"}, "other_keys": "2.003"}`,
	} {
		if _, err := ParseMapping([]byte(text)); err == nil {
			t.Errorf("accepted %s", text)
		}
	}
}

// assemble makes a transaction of records that Encode would not write.
func assemble(records ...record) []byte {
	out := bare().header(DefaultMapping(), records).appendTo(nil)
	for _, r := range records {
		if r.fields == nil {
			out = append(append(out, 0, 0, 0, byte(4+len(r.data))), r.data...)
		} else {
			out = r.appendTo(out)
		}
	}
	return out
}

func rawRecords() []byte {
	raw := func(kind int, data string, more map[int]string) record {
		fields := map[int]string{6: "2", 7: "1", 8: "2", 9: "394", 10: "394", 11: "NONE", 12: "8"}
		maps.Copy(fields, more)
		return record{kind, fields, []byte(data)}
	}
	return assemble(
		record{kind: 4, data: []byte("\x01\x03\x02\xFF\xFF\xFF\xFF\xFF\x00\x00\x02\x00\x01\x00ab")},
		raw(14, "cd", map[int]string{13: "11", 18: "4\x1FSR\x1E16\x1FXX\x1E05\x1Fup"}), raw(14, "ef", map[int]string{13: "1"}),
		raw(14, "gh", map[int]string{13: "12"}), raw(17, "\x1C\x1D", nil),
		raw(10, "ij", map[int]string{3: "FACE", 12: "GRAY", 20: "L"}), raw(10, "rgbRGB", map[int]string{3: "FACE", 12: "SRGB", 20: "F"}),
	)
}

func TestRawPixelsStandInsAndOtherTypes(t *testing.T) {
	got := decode(t, rawRecords(), Mapping{})
	for slot, want := range map[capture.Slot]string{"finger-2": "500 ab", "finger-1": "1000 ef", "finger-6": "1000 gh"} {
		img := got.Captures[slot]
		if text := fmt.Sprint(img.DPI, " ", strings.TrimPrefix(string(img.Data), "P5\n2 1\n255\n")); text != want {
			t.Errorf("%s: %q", slot, text)
		}
	}
	if !bytes.HasPrefix(got.Captures[capture.Face].Data, []byte("\x89PNG")) || fmt.Sprint(got.Unavailable) != "[5UP]" || len(got.Rest.Records) != 3 {
		t.Error(got)
	}
	if _, err := Decode(bytes.Replace(rawRecords(), []byte("10.006:2"), []byte("10.006:9"), 1), Mapping{}); err == nil {
		t.Error("a raw image with too few bytes was read")
	}
}

func FuzzDecode(f *testing.F) {
	small := bare()
	small.Fields = map[string]string{"cpf": "1", "filiation/0/name": "É", "birth_date": "2000-01-02", "other": "x"}
	small.Captures[capture.SlapLeft] = Image{Data: []byte(wsqStart), Width: 1, Height: 1}
	small.Unavailable = []capture.Unavailable{{Position: 3, Reason: "XX"}}
	f.Add(encode(f, small, Mapping{}), defaultMapping)
	f.Add(rawRecords(), []byte(`{"fields": {"2.003": ["a/*", "b/*:YYYYMMDD"]}}`))
	f.Fuzz(func(t *testing.T, data, mappingFile []byte) {
		mapping, _ := ParseMapping(mappingFile)
		first, err := Decode(data, mapping)
		if err != nil {
			if _, blamed := errors.AsType[*capture.Error](err); !blamed {
				t.Fatal(err)
			}
			return
		}
		if written, err := Encode(first, mapping); err == nil {
			again := decode(t, written, mapping)
			if len(again.Captures) != len(first.Captures) || !slices.Equal(again.Unavailable, first.Unavailable) {
				t.Fatalf("%v came back as %v", first, again)
			}
		}
	})
}
