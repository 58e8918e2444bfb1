package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"ficha/capture"
	"ficha/capture/fmr"
	"ficha/fixtures/synth"
	"ficha/internal/lang"
	"ficha/quality/finger/minutiae"
)

type matchLine struct {
	A, B     string
	Score    *float64
	Same     bool
	Findings []struct{ Code, Subject string }
}

// matchFiles writes the contents to files named 0, 1, 2... and matches them.
func matchFiles(t *testing.T, dpi int, contents ...[]byte) (lines []matchLine, notes string, err error) {
	t.Helper()
	command, dir := matchCommand{DPI: dpi}, t.TempDir()
	for i, data := range contents {
		command.Files = append(command.Files, filepath.Join(dir, string(rune('0'+i))))
		if err := os.WriteFile(command.Files[i], data, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	var stdout, stderr bytes.Buffer
	err = command.Run(t.Context(), &output{stdout: &stdout, stderr: &stderr, lang: lang.English, json: true})
	for text := range strings.Lines(strings.ReplaceAll(stdout.String(), dir+"/", "")) {
		var line matchLine
		if err := json.Unmarshal([]byte(text), &line); err != nil {
			t.Fatal(err)
		}
		lines = append(lines, line)
	}
	return lines, stderr.String(), err
}

func samePairs(lines []matchLine) string {
	var same []string
	for _, line := range lines {
		if line.Same {
			same = append(same, line.A+"="+line.B)
		}
	}
	return strings.Join(same, " ")
}

func TestMatchScoresImagesAtAnyResolution(t *testing.T) {
	lines, _, err := matchFiles(t, 0,
		synth.Finger(1, synth.FingerOptions{Position: 2}), synth.Finger(1, synth.FingerOptions{Position: 3}),
		synth.Finger(1, synth.FingerOptions{Position: 2, Impression: 1, DPI: 800}),
		synth.Finger(1, synth.FingerOptions{Position: 3, Impression: 1, DPI: 350}))
	if same := samePairs(lines); err != nil || len(lines) != 6 || same != "0=2 1=3" {
		t.Errorf("%d pairs, same %q, error %v", len(lines), same, err)
	}
}

func TestMatchReadsEveryViewOfARecord(t *testing.T) {
	var record fmr.Record
	for _, position := range []capture.Position{2, 3} {
		raster, err := capture.Decoder{}.Gray(t.Context(), synth.Finger(1, synth.FingerOptions{Position: position}))
		if err != nil {
			t.Fatal(err)
		}
		record.Views = append(record.Views, minutiae.Extract(raster.Gray).View(position))
	}
	data, err := fmr.Encode(record)
	if err != nil {
		t.Fatal(err)
	}
	lines, _, err := matchFiles(t, 0, data, synth.Finger(1, synth.FingerOptions{Position: 3, Impression: 1}))
	if same := samePairs(lines); err != nil || len(lines) != 3 || same != "0#2=1" {
		t.Errorf("%d pairs, same %q, error %v", len(lines), same, err)
	}
}

func TestMatchSaysWhyItGivesNoScore(t *testing.T) {
	good := synth.Finger(1, synth.FingerOptions{Position: 2})
	for _, bad := range []struct {
		data []byte
		code string
	}{
		{synth.Finger(1, synth.FingerOptions{Blank: true}), "finger.few_minutiae"},
		{good[:len(good)/2], "file.unreadable"},
		{[]byte("FMR\x00030\x00\x00\x00\x01"), "file.unreadable"},
	} {
		lines, notes, err := matchFiles(t, 0, good, good, bad.data)
		if !errors.Is(err, errRejected) || notes == "" || len(lines) != 3 || samePairs(lines) != "0=1" {
			t.Fatalf("%s: lines %+v, notes %q, error %v", bad.code, lines, notes, err)
		}
		if l := lines[1]; l.Score != nil || len(l.Findings) != 1 || l.Findings[0].Code != bad.code || l.Findings[0].Subject != "2" {
			t.Errorf("%s: got %+v", bad.code, l)
		}
	}
}

func TestMatchRefusesWrongUsage(t *testing.T) {
	good := synth.Finger(1, synth.FingerOptions{Position: 2})
	if _, _, err := matchFiles(t, 0, good); err == nil || !strings.Contains(err.Error(), "two prints") {
		t.Errorf("one file gave the error %v", err)
	}
	if _, _, err := matchFiles(t, -5, good, good); err == nil || !strings.Contains(err.Error(), "--dpi") {
		t.Errorf("a negative resolution gave the error %v", err)
	}
}
