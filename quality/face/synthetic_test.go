package face_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"ficha/fixtures/synth"
	"ficha/internal/child"
	"ficha/internal/testenv"
	"ficha/quality/face"
)

// These tests need no corpus.

func TestADrawnPortraitGoesAllTheWay(t *testing.T) {
	t.Parallel()
	a := analyse(t, synth.Portrait(1, synth.PortraitOptions{}), everything())
	if !accepted(a.Result) || a.Paper == nil || a.Card == nil || a.Digital == nil || a.Record == nil || a.Annotated == nil || len(a.Descriptor) != 128 {
		t.Errorf("%v, with %d numbers in the descriptor", a.Result.Findings, len(a.Descriptor))
	}
}

func TestACauseIsNotTakenForItsConsequence(t *testing.T) {
	t.Parallel()
	for code, options := range map[string]synth.PortraitOptions{"face.glare": {Glare: true}, "face.framing": {Shift: 0.3}, "face.sunglasses": {Sunglasses: true}} {
		if got := stops(check(t, synth.Portrait(1, options))); !slices.Equal(got, []string{code}) {
			t.Errorf("%+v gets %v, want only %s", options, got, code)
		}
	}
}

func TestMissingModelsAreAFaultOfTheSystemWithARemedy(t *testing.T) {
	empty := t.TempDir()
	alone := filepath.Join(empty, "ficha-vision")
	if err := os.WriteFile(alone, testenv.Read(t, testenv.Bin(t, "ficha-vision")), 0o700); err != nil {
		t.Fatal(err)
	}
	t.Setenv("FICHA_MODELS", empty)
	t.Setenv("XDG_CACHE_HOME", empty)
	pool := child.NewPool(alone, 1)
	defer pool.Close()
	if _, err := face.Check(t.Context(), pool, blank(8, 8).jpeg(90), defaults()); err == nil || !strings.Contains(err.Error(), "FICHA_MODELS") {
		t.Errorf("got %v", err)
	}
}
