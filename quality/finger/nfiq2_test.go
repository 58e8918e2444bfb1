package finger

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"ficha/fixtures/synth"
	"ficha/internal/testenv"
)

func script(t *testing.T, body string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "nfiq2")
	if err := os.WriteFile(path, []byte("#!/bin/sh\n"+body+"\n"), 0o700); err != nil {
		t.Fatal(err)
	}
	return path
}

// This test is not parallel: a script cannot be run while another goroutine's child holds it open for writing.
func TestNISTsProgramIsAsked(t *testing.T) {
	const header = `echo '"Filename",FingerCode,QualityScore,"OptionalError",Quantized,Resampled'; `
	r, seen := drawn(t, synth.FingerOptions{Width: 500}), filepath.Join(t.TempDir(), "seen")

	a := deliver(t, r, Options{NFIQ2: script(t, header+`echo "\"$3\",0,57,NA,0,0"; cp "$3" `+seen+`; echo "$3" >`+seen+".path")})
	if a.Result.Measures[measureNFIQ2] != 57 || !slices.Equal(open(t, seen).Pix, delivered(t, a).Pix) {
		t.Errorf("score %v, or the program saw another image than the one delivered", a.Result.Measures[measureNFIQ2])
	}
	if _, err := os.Stat(strings.TrimSpace(string(testenv.Read(t, seen+".path")))); !os.IsNotExist(err) {
		t.Errorf("the print was left on the disk: %v", err)
	}

	a = check(t, r, Options{NFIQ2: script(t, header+`echo '"x",0,NA,"Width is too large, after trimming",0,0,NA'`)})
	if _, scored := a.Result.Measures[measureNFIQ2]; scored || !slices.Contains(a.Result.NotAssessed, codeNFIQ2) {
		t.Errorf("a declined image gave %+v", a.Result)
	}

	for _, program := range []string{filepath.Join(t.TempDir(), "absent"), script(t, "exit 1"), script(t, "echo hello; echo world")} {
		if _, err := Check(t.Context(), r, Options{NFIQ2: program}); err == nil || !strings.Contains(err.Error(), program) {
			t.Errorf("%s: error %v", program, err)
		}
	}
}

func TestNISTsRealProgram(t *testing.T) {
	t.Parallel()
	o := Options{NFIQ2: testenv.Peer(t, "FICHA_PEER_NFIQ2")}
	// NIST publishes this score with the image.
	if got := check(t, open(t, testenv.Shared(t, "corpus/finger/nfiq2/sfinge/SFinGe_Test01.png")), o).Result.Measures[measureNFIQ2]; got != 54 {
		t.Errorf("got %v, want 54", got)
	}
}
