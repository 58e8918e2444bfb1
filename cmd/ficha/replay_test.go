package main

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"ficha/internal/testenv"
)

func TestReplay(t *testing.T) {
	t.Parallel()
	s := newShell(t)
	s.env = []string{"FICHA_DATA=" + s.path("unused")}
	s.says(0, "replay --only cases/record/ --results base.jsonl", "passed.")
	inCheckout, _ := s.run(0, "replay", filepath.Join(testenv.Root(t), "fixtures"), "--only", "cases/record/", "--json", "--workers", "5")
	if builtIn := testenv.Read(t, s.path("base.jsonl")); inCheckout != string(builtIn) {
		t.Errorf("the built-in cases and those in the checkout differ:\n%s\n%s", builtIn, inCheckout)
	}

	original := testenv.Read(t, filepath.Join(testenv.Root(t), "fixtures", "cases", "record", "check-digit.expect.json"))
	if err := os.WriteFile(s.path("cpf.expect.json"), bytes.Replace(original, []byte("rejected"), []byte("accepted"), 1), 0o644); err != nil {
		t.Fatal(err)
	}
	s.says(1, "replay .", "cpf: failed", "expected accepted, got rejected", "1 case: 1 failed.")
	s.says(1, "replay . --lang pt-BR", "esperava accepted, obteve rejected")
	s.says(0, "replay . --record", "1 recorded")
	s.says(0, "replay . --baseline base.jsonl", "1 passed", "1 new")

	s.says(0, "replay --only cases/signature/good --results cin.jsonl")
	s.says(1, "replay --only cases/signature/good --baseline cin.jsonl --profile cin-strict", "accepted → rejected", "+ signature.format")

	for line, text := range map[string]string{
		"replay nowhere": "not a folder", "replay --data nowhere": "there is no store", "replay . --data nowhere": "leave out the folder",
		"replay --workers=-1": "--workers", "replay --record": "needs a folder", "replay --baseline nothing": "--results",
	} {
		if stdout := s.says(2, line, text); strings.TrimSpace(stdout) != "" {
			t.Errorf("ficha %s printed %q", line, stdout)
		}
	}
}

func TestFixturesCanBeWrittenTwice(t *testing.T) {
	t.Parallel()
	s := newShell(t)
	s.says(0, "fixtures demo", "demo/retakes")
	first := testenv.Read(t, s.path("demo", "good", "record.json"))
	s.says(0, "fixtures demo --seed 2")
	if bytes.Equal(first, testenv.Read(t, s.path("demo", "good", "record.json"))) {
		t.Error("another seed gave the same person")
	}
}
