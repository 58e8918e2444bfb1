package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"ficha/enroll"
	"ficha/internal/testenv"
	"ficha/quality"
)

func TestEnrollingTheSamples(t *testing.T) {
	s := newShell(t)
	if err := os.Symlink(testenv.Shared(t, "samples"), s.path("samples")); err != nil {
		t.Fatal(err)
	}
	reports := jsonLines[enroll.Report](t, s.says(0, "enroll samples/complete samples/two-missing --out packages --json"))
	first, second := "packages/"+reports[0].ID+".zip", "packages/"+reports[1].ID+".zip"
	s.says(0, "verify "+first+" "+second, "valid", "not assessed")
	pkg := testenv.Read(t, s.path(first))
	pkg[len(pkg)/2] ^= 1
	if err := os.WriteFile(s.path("changed.zip"), pkg, 0o600); err != nil {
		t.Fatal(err)
	}
	s.says(1, "verify changed.zip", "INVALID")

	faulty := jsonLines[enroll.Report](t, s.says(1, "enroll samples/faulty --data d --json", "record/cpf", "face.mouth_open", "finger.blank", "finger.missing"))[0]
	if err := os.Mkdir(s.path("retakes"), 0o700); err != nil {
		t.Fatal(err)
	}
	for _, slot := range faulty.Retake {
		right, _ := filepath.Glob(s.path("samples", "complete", string(slot)+".*"))
		if err := os.Symlink(right[0], s.path("retakes", filepath.Base(right[0]))); err != nil {
			t.Fatal(err)
		}
	}
	s.says(0, "enroll retakes --data d --out packages --retake "+faulty.ID, "accepted", "revision 2", faulty.ID+".zip")
}

func TestADayOfTheEmbeddedStore(t *testing.T) {
	s := newShell(t)
	s.env = []string{"FICHA_DATA=d", "LANG=pt_BR.UTF-8", "FICHA_JSON=", "FICHA_DPI="}
	s.says(0, "doctor", "ficha-vision", "ainda não existe")
	s.says(2, "audit verify", "--data")
	s.says(0, "fixtures f")
	printed := s.says(2, "enroll f/good f/absent f/faulty --out p", "f/good: aceito", "f/absent: não foi possível ler a pasta", "Refazer: record, face")
	id := strings.Trim(strings.Fields(printed)[3], ",")
	if err := os.WriteFile(s.path("key.pem"), []byte(s.says(0, "keys public")), 0o600); err != nil {
		t.Fatal(err)
	}
	s.says(0, "keys rotate")
	s.says(0, "verify --json --key key.pem p/"+id+".zip", `"signer_trusted":true`)
	s.says(0, "backup b.tar", "chave mestra")
	s.says(0, "admin erase "+id, "eliminado")
	s.says(0, "audit show "+id, "verdict.accepted", "enrollment.erased")
	s.says(0, "audit verify --lang en", "whole")
	s.says(2, "restore b.tar --data restored", "FICHA_MASTER_KEY_FILE")
	s.says(0, "restore b.tar --data restored --master-key-file d/master.key --json", `"enrollments":2`)
	s.says(0, "admin failed --json")
	s.says(0, "admin scrub")
	blobs, _ := filepath.Glob(s.path("d", "blobs", "*", "*"))
	for _, blob := range blobs {
		_ = os.Truncate(blob, 100)
	}
	s.says(1, "admin scrub", "1 danificados")
}

func TestCheckAnswersInInputOrderAndGoesOnPastABadFile(t *testing.T) {
	s := newShell(t)
	s.says(0, "fixtures f")
	if err := os.WriteFile(s.path("empty.jpg"), nil, 0o600); err != nil {
		t.Fatal(err)
	}
	face := func(folder string) string { found, _ := filepath.Glob(s.path("f", folder, "face.*")); return found[0] }
	stdout, stderr := s.run(2, "check", "face", "--json", "--annotate", "seen", face("good"), "empty.jpg", "absent.jpg", face("faulty"))
	results := jsonLines[quality.Result](t, stdout)
	if len(results) != 3 || results[0].Verdict != quality.Accepted || results[1].Findings[0].Code != "file.unreadable" || results[2].File != face("faulty") || !strings.Contains(stderr, "absent.jpg") {
		t.Errorf("%.600s\n%s", stdout, stderr)
	}
	if pictures, _ := os.ReadDir(s.path("seen")); len(pictures) != 2 {
		t.Errorf("%d pictures", len(pictures))
	}
	s.says(0, "check record f/good/record.json --json", `"record":{"cpf"`)
	s.says(1, "check record f/faulty/record.json", "record/cpf")
	s.says(2, "check record f/good/record.json --profile nonsense", "cin-strict")
	s.says(2, "check iris empty.jpg", "--help")
}
