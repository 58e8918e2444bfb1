package an2

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"ficha/capture"
	"ficha/internal/testenv"
)

func summary(t *Transaction) string {
	var parts []string
	for _, slot := range capture.Slots() {
		if _, filled := t.Captures[slot]; filled {
			parts = append(parts, strings.TrimPrefix(strings.TrimPrefix(string(slot), "finger-"), "slap-"))
		}
	}
	for _, code := range t.Unavailable {
		parts = append(parts, code.String())
	}
	for _, r := range t.Rest.Records {
		parts = append(parts, fmt.Sprintf("-T%d", r.Type))
	}
	return strings.Join(parts, " ")
}

func TestReadsEveryCorpusTransaction(t *testing.T) {
	t.Parallel()
	const ten = "1 2 3 4 5 6 7 8 9 10 right left"
	want := map[string]string{
		"type-10-14-17-piv-index-iris": "face 2 7 -T17", "type-10-sap10": "face", "type-14-amp-nqm-utf8": "right left thumbs 9XX",
		"type-14-tpcard-nqm": ten + " -T14 -T14", "type-4-14-slaps": "right left thumbs", "type-4-slaps": "1 6 right left",
		"type-4-tpcard": ten + " -T4 -T4", "type-8-sig": "-T8", "type-1-long-fieldnumber": "", "type-1-mandatory-only": "",
		"type-10-14-17-piv-index-iris-replacedCorruptImages_fixedAspectRatio": "face 2 7 -T17",
		"type-10-face-mandatory-only":                                         "face", "type-10-face": "face", "type-14-mandatory-only": "0",
		"type-4-14-flats": "right left thumbs", "ees_fp_1391": "2 3 4 5", "face_jpb_DOM_GMT_DCS": "face", "valid1.1": "10",
		"valid1.11": "face 10 right 1UP 2UP 3UP 4UP -T13 -T15 -T16 -T17 -T99", "valid1.7": "-T14", "valid1.8": "right left thumbs",
		"valid1.9": "face 1 -T7 -T8 -T14 -T17",
	}
	for _, path := range testenv.SharedFiles(t, "corpus/finger/an2/*/*") {
		name := strings.TrimPrefix(strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)), "pass-")
		got := decode(t, testenv.Read(t, path), DefaultMapping())
		if summary(got) != want[name] || len(got.Fields) > 0 {
			t.Errorf("%s: %q and %d fields, want %q and none", name, summary(got), len(got.Fields), want[name])
		}
		for slot, img := range got.Captures {
			if slot != capture.Face && (img.DPI < 500 || img.DPI > 508) {
				t.Errorf("%s: %s at %d dpi", name, slot, img.DPI)
			}
			if _, err := (capture.Decoder{}).Gray(t.Context(), img.Data); err != nil {
				t.Errorf("%s: %s: %v", name, slot, err)
			}
		}
	}
}

func TestNBISReadsOurTransaction(t *testing.T) {
	an2k2txt := filepath.Join(testenv.Peer(t, "FICHA_PEER_NBIS"), "an2k2txt")
	transaction := bare()
	transaction.Fields = map[string]string{"full_name": "CONCEIÇÃO TESTE", "filiation/0/cpf": "1", "unavailable_fingers/0": "3XX", "unavailable_fingers/1": "10UP"}
	transaction.Unavailable = []capture.Unavailable{{Position: 3, Reason: "XX"}, {Position: 10, Reason: "UP"}}
	for _, path := range testenv.SharedFiles(t, "samples/two-missing/f*") {
		slot := capture.Slot(strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)))
		transaction.Captures[slot] = Image{Data: testenv.Read(t, path), DPI: 500}
	}
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "in.an2"), encode(t, transaction, Mapping{}), 0o600); err != nil {
		t.Fatal(err)
	}
	cmd := exec.Command(an2k2txt, "in.an2", "out.txt")
	cmd.Dir = dir
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	text := strings.ReplaceAll(string(testenv.Read(t, filepath.Join(dir, "out.txt"))), endOfItem, "")
	for _, want := range []string{
		"[14.018]=3\n", "[14.018]=XX\n", "[14.018]=10\n", "[14.018]=UP\n", "=3XX\n", "=10UP\n", "=CONCEIÇÃO TESTE\n", "[10.003]=FACE\n",
	} {
		if !strings.Contains(text, want) {
			t.Errorf("no %q in:\n%s", want, text)
		}
	}
}
