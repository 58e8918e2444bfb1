package storage

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"ficha/capture"
	"ficha/enroll"
	"ficha/storage/internal/blob"
)

func TestConformance(t *testing.T) {
	conformance(t, func(t *testing.T) Config { return Config{Dir: t.TempDir()} })
}

// conformance is what every pair of database and blob store must do.

func conformance(t *testing.T, fresh func(*testing.T) Config) {
	for name, test := range map[string]func(*harness){
		"files come back untouched":         filesComeBack,
		"one key makes one enrollment":      oneKeyOneEnrollment,
		"a late worker changes nothing":     lateWorker,
		"a silent worker loses its lease":   silentWorker,
		"one CPF has one open handoff":      oneOpenHandoff,
		"a refusal reaches the kiosk":       refusalReachesKiosk,
		"pages hold every enrollment once":  paging,
		"orphans are collected":             orphans,
		"a corrupt blob is noticed":         corruptBlob,
		"a damaged row holds up no other":   damagedRow,
		"erasure destroys key and blobs":    erasure,
		"retention spares unfinished work":  retention,
		"the master key rotates":            rotation,
		"the audit chain shows any change":  auditChain,
		"tokens expire and can be revoked":  tokens,
		"the identity log is in one order":  identityLog,
		"verdicts are counted":              counting,
		"a newer schema is left untouched":  newerSchema,
		"another master key does not open":  wrongMasterKey,
		"one process gets each due webhook": pushes,
	} {
		t.Run(name, func(t *testing.T) { test(newHarness(t, fresh(t))) })
	}
	t.Run("processes may start together", func(t *testing.T) {
		config := fresh(t)
		keys := make([][]byte, 4)
		var starting sync.WaitGroup
		for i := range keys {
			starting.Go(func() {
				s := must(Open(t.Context(), config))
				defer s.Close()
				keys[i] = s.SigningKey()
			})
		}
		starting.Wait()
		if len(slices.CompactFunc(keys, bytes.Equal)) != 1 {
			t.Error("they have different keys")
		}
	})
}

func filesComeBack(h *harness) {
	first := text("finger-1", "first try")
	first.Files[capture.Record], first.Files[capture.Face] = enroll.File{Data: []byte("the record")}, enroll.File{}
	id := must(h.Submit(h.Context(), kiosk, first, false)).ID
	retake := enroll.Change{Files: map[capture.Slot]enroll.File{"finger-1": {Data: []byte("second try"), DPI: 1000}}, Remove: []capture.Slot{capture.Face}}
	for range 2 {
		if e := must(h.Revise(h.Context(), kiosk, id, retake)); e.Revision != 2 || e.Status != enroll.Checking {
			h.Fatalf("revision %d, %s", e.Revision, e.Status)
		}
	}
	sub := must(h.Read(h.Context(), admin, id, "test"))
	got := fmt.Sprintf("%d %s %s %d %s", len(sub.Files), sub.Files[capture.Record].Data, sub.Files["finger-1"].Data, sub.Files["finger-1"].DPI, sub.Earlier["finger-1"][0].Data)
	if got != "2 the record second try 1000 first try" {
		h.Error(got)
	}
	for _, name := range h.blobsOf(id) {
		if bytes.Contains(must(h.blobs.Get(h.Context(), name)), []byte("try")) {
			h.Error("a blob is in clear")
		}
	}
	for _, unknown := range []string{newID(), "'; DROP TABLE head; --", "\x00\xff"} {
		h.refused(enroll.NotFound, second(h.Get(h.Context(), unknown)))
	}
}

func oneKeyOneEnrollment(h *harness) {
	change := text(capture.Record, "same")
	change.Key = "ticket-7"
	ids := make([]string, 6)
	var racing sync.WaitGroup
	for i := range ids {
		racing.Go(func() { ids[i] = must(h.Submit(h.Context(), kiosk, change, false)).ID })
	}
	racing.Wait()
	if len(slices.Compact(ids)) != 1 || must(h.Waiting(h.Context(), false)) != 1 {
		h.Fatalf("got %v", ids)
	}
	if other := must(h.Submit(h.Context(), admin, change, false)); other.ID == ids[0] {
		h.Error("one kiosk's key found another's enrollment")
	}
	change.Files[capture.Face] = enroll.File{Data: []byte("more")}
	if _, err := h.Submit(h.Context(), kiosk, change, false); !errors.Is(err, enroll.ErrKeyReused) {
		h.Errorf("got %v", err)
	}
}

func paging(h *harness) {
	var want, got []string
	for i := range 7 {
		want = append(want, h.submit(fmt.Sprint(i)))
		must(h.Submit(h.Context(), admin, text(capture.Record, "another kiosk's"), false))
	}
	h.conclude(want[2], nil)
	want = slices.Delete(want, 2, 3)
	for query := (enroll.Query{Kiosk: kiosk.Name, Status: enroll.Checking, Limit: 3}); ; {
		list, next, err := h.List(h.Context(), query)
		h.ok(err)
		for _, e := range list {
			got = append(got, e.ID)
		}
		if query.Cursor = next; next == "" {
			break
		}
	}
	if !slices.Equal(got, want) {
		h.Errorf("got %v, want %v", got, want)
	}
}

func orphans(h *harness) {
	id := h.submit("kept")
	e := must(h.load(h.Context(), h.db.reader, id))
	orphan := must(h.putBlob(h.Context(), e, []byte("its transaction never came")))
	if must(h.CollectBlobs(h.Context())) != 0 {
		h.Fatal("a blob was collected while its transaction could still come")
	}
	h.pass(orphanAge + time.Second)
	if must(h.CollectBlobs(h.Context())) != 1 || !errors.Is(second(h.blobs.Get(h.Context(), orphan)), blob.ErrMissing) {
		h.Error("the orphan is still there")
	}
	if h.write(h.Context(), func(t *tx) error { t.adoptBlob(orphan); return nil }) == nil {
		h.Error("a collected blob was adopted")
	}
	h.ok(h.Scrub(h.Context(), id))
}

func corruptBlob(h *harness) {
	id, other := h.submit("a"), h.submit("b")
	name := h.blobsOf(id)[0]
	flipped := must(h.blobs.Get(h.Context(), name))
	flipped[len(flipped)/2] ^= 1
	for _, damaged := range [][]byte{flipped, must(h.blobs.Get(h.Context(), h.blobsOf(other)[0])), {}} {
		h.ok(h.blobs.Put(h.Context(), name, damaged))
		if _, err := h.Read(h.Context(), admin, id, "test"); !errors.Is(err, ErrCorrupt) {
			h.Errorf("got %v", err)
		}
	}
	h.ok(h.blobs.Delete(h.Context(), name))
	if err := h.Scrub(h.Context(), id); !errors.Is(err, ErrCorrupt) {
		h.Errorf("got %v", err)
	}
}

func damagedRow(h *harness) {
	id, sound := h.submit("a"), h.submit("b")
	job := h.claim(id)
	place := must(h.Register(h.Context(), job, enroll.Biometrics{CPF: "1", Descriptor: []byte("face"), Prints: []byte("prints")}))
	h.sql(`UPDATE identities SET descriptor = cpf_mac, prints = cpf_mac`)
	log, rivals := must(h.IdentityChanges(h.Context(), 0)), must(h.Rivals(h.Context(), place+1, "1", nil))
	if log[0].Damaged != id || rivals[0].Prints != nil || !errors.Is(h.Scrub(h.Context(), id), ErrCorrupt) {
		h.Errorf("got %v and %v", log, rivals)
	}
	h.sql(`UPDATE dossiers SET sealed = $1 WHERE id = $2`, []byte("damaged"), id)
	if _, err := h.Load(h.Context(), job); !errors.Is(err, ErrCorrupt) {
		h.Fatalf("got %v", err)
	}
	must(h.GiveUp(h.Context(), job, ""))
	if list, _, err := h.List(h.Context(), enroll.Query{}); err != nil || list[1].ID != sound || must(h.Get(h.Context(), id)).Status != enroll.Failed {
		h.Errorf("got %v, %v", list, err)
	}
	if must(h.Erase(h.Context(), admin, id)).Status != enroll.Erased {
		h.Error("it cannot be erased")
	}
}

func newerSchema(h *harness) {
	h.sql(`INSERT INTO schema_versions VALUES (999)`)
	if _, err := Open(h.Context(), h.config); err == nil || !strings.Contains(err.Error(), "newer") {
		h.Errorf("got %v", err)
	}
}
