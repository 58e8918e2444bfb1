package storage

import (
	"errors"
	"sync"
	"testing"
	"time"

	"ficha/capture"
	"ficha/enroll"
	"ficha/internal/civil"
	"ficha/internal/testenv/rig"
)

var (
	kiosk  = enroll.Actor{Name: "kiosk-1", Role: enroll.Kiosk}
	issuer = enroll.Actor{Name: "issuer-1", Role: enroll.Issuer}
	admin  = enroll.Actor{Name: "admin-1", Role: enroll.Admin}
)

// harness is a store with a clock that the test moves.
type harness struct {
	*Store
	*testing.T
	clock time.Time
}

func newHarness(t *testing.T, config Config) *harness {
	store, err := Open(t.Context(), config)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = store.Close() })
	h := &harness{store, t, time.Date(2026, 3, 2, 15, 0, 0, 0, time.UTC)}
	store.now = func() time.Time { return h.clock }
	return h
}

func (h *harness) pass(d time.Duration) { h.clock = h.clock.Add(d) }

func (h *harness) ok(err error) {
	h.Helper()
	if err != nil {
		h.Fatal(err)
	}
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func (h *harness) refused(cause enroll.Cause, err error) {
	h.Helper()
	if r, ok := errors.AsType[*enroll.Refusal](err); !ok || r.Cause != cause {
		h.Fatalf("got %v, want a refusal of cause %d", err, cause)
	}
}

func second[T any](_ T, err error) error { return err }

func text(slot capture.Slot, content string) enroll.Change {
	return enroll.Change{Files: rig.Files{slot: {Data: []byte(content)}}}
}

func (h *harness) submit(content string) string {
	return must(h.Submit(h.Context(), kiosk, text(capture.Record, content), false)).ID
}

var assessments sync.Map

// assessment is a real one of a drawn applicant, made once: accepted, or rejected for lack of a finger.
func (h *harness) assessment(accepted bool) *enroll.Assessment {
	once, _ := assessments.LoadOrStore(accepted, sync.OnceValue(func() *enroll.Assessment {
		files := rig.Applicant(1, nil)
		if !accepted {
			delete(files, "finger-9")
		}
		return must(rig.Checker(h).Check(h.Context(), enroll.Submission{Files: files, Date: civil.Of(h.clock)}))
	}))
	return once.(func() *enroll.Assessment)()
}

func (h *harness) claim(id string) *Job {
	job := must(h.Claim(h.Context(), id))
	must(h.Load(h.Context(), job))
	return job
}

func (h *harness) conclude(id string, pkg []byte) *enroll.Enrollment {
	return must(h.Conclude(h.Context(), h.claim(id), h.assessment(pkg != nil), pkg))
}

func (h *harness) offered() (ids []string) {
	list, _, err := h.Handoffs(h.Context(), enroll.Query{})
	h.ok(err)
	for _, handoff := range list {
		ids = append(ids, handoff.ID)
	}
	return ids
}

func (h *harness) blobsOf(id string) []string {
	return must(h.load(h.Context(), h.db.reader, id)).blobs()
}

func (h *harness) sql(query string, args ...any) {
	h.Helper()
	h.ok(second(h.db.writer.ExecContext(h.Context(), query, args...)))
}
