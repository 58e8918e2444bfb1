package storage

import (
	"compress/gzip"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"ficha/capture"
	"ficha/enroll"
	"ficha/internal/testenv/rig"
	"ficha/issuance"
	"ficha/quality/identity"
)

// Each file in testdata is "ficha backup --with-key" of a store that a release wrote: a drawn applicant with two fingers
// who was accepted, one who was rejected, a kiosk's token, and a student card. A new format adds a file; none is ever changed.
func TestWhatEachReleaseStoredOpensWhole(t *testing.T) {
	backups := must(filepath.Glob("testdata/*.tar.gz"))
	if len(backups) == 0 {
		t.Fatal("no stores")
	}
	for _, path := range backups {
		t.Run(filepath.Base(path), func(t *testing.T) {
			file, config := must(os.Open(path)), Config{Dir: t.TempDir()}
			defer file.Close()
			must(Restore(t.Context(), admin, config, must(gzip.NewReader(file))))
			opensWhole(newHarness(t, config))
		})
	}
}

func opensWhole(h *harness) {
	list, _, err := h.List(h.Context(), enroll.Query{})
	h.ok(err)
	accepted, rejected := list[0], list[1]
	if got := fmt.Sprint(accepted.Status, rejected.Status, rejected.Outcome.Retake); got != "acceptedrejected[face]" || rejected.Outcome.Findings[0].Message.PT == "" {
		h.Fatal(got)
	}
	if v := issuance.Verify(must(h.Package(h.Context(), issuer, accepted.ID)), h.SigningKey().Public()); !v.Valid || v.Repacked || !slices.Equal(h.offered(), []string{accepted.ID}) {
		h.Errorf("%+v", v)
	}
	if tokens := must(h.Tokens(h.Context())); len(tokens) != 1 || tokens[0].Role != enroll.Kiosk {
		h.Errorf("tokens: %v", tokens)
	}
	if log := must(h.IdentityChanges(h.Context(), 0)); len(log) != 1 || len(log[0].Descriptor) != len(identity.Descriptor{}) {
		h.Errorf("the identity log: %v", log)
	}

	// The stored files are judged again, and the stored templates still tell who this is.
	sub := must(h.Read(h.Context(), admin, accepted.ID, "test"))
	again := must(rig.Checker(h).Check(h.Context(), sub))
	h.ok(again.Confront(must(h.Rivals(h.Context(), 2, "another CPF", []int64{1}))))
	if stops := strings.Join(rig.Stops(again.Outcome().Findings), "; "); !strings.Contains(stops, enroll.Duplicate) {
		h.Errorf("got %s", stops)
	}
	if e := must(h.Revise(h.Context(), admin, rejected.ID, enroll.Change{Files: rig.Files{capture.Face: sub.Files[capture.Face]}})); e.Revision != 2 || h.claim(e.ID).Enrollment.Revision != 2 {
		h.Errorf("revision %d", e.Revision)
	}
	if card := must(h.CardBySerial(h.Context(), 1)); card.Student.FullName != "EXEMPLO TESTE" || must(h.CardByAccessKey(h.Context(), card.AccessKey)).ID != card.ID {
		h.Errorf("the student card: %+v", card.Student)
	}
}
