package storage

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"ficha/capture"
	"ficha/enroll"
	"ficha/quality"
)

var worker = enroll.Actor{Name: systemActor}

// Load fills in a job's enrollment, and returns its files and the analyses kept from its earlier revisions.
// It must come before Register and Conclude.
func (s *Store) Load(ctx context.Context, job *Job) (sub enroll.Submission, err error) {
	if job.entry, err = s.load(ctx, s.db.reader, job.id); err != nil {
		return sub, err
	}
	if job.entry.Status != enroll.Checking || job.entry.Revision != job.Enrollment.Revision {
		return sub, ErrSuperseded
	}
	job.Enrollment = job.entry.Enrollment
	if sub, err = s.submission(ctx, job.entry); err != nil || job.entry.Memo == "" {
		return sub, err
	}
	if sub.Memo, err = s.getBlob(ctx, job.entry, job.entry.Memo); errors.Is(err, ErrCorrupt) {
		return sub, nil // The analyses can be made again.
	}
	return sub, err
}

// Conclude stores a job's verdict. pkg is the package of an accepted CIN enrollment, and nil otherwise.
func (s *Store) Conclude(ctx context.Context, job *Job, a *enroll.Assessment, pkg []byte) (*enroll.Enrollment, error) {
	content := pkg
	if a.Status() != enroll.Accepted {
		content = a.Memo()
	}
	var name string
	if content != nil {
		var err error
		if name, err = s.putBlob(ctx, job.entry, content); err != nil {
			return nil, err
		}
	}
	return s.change(ctx, job.id, func(t *tx, e *entry) error {
		if !t.holds(job) {
			return nil
		}
		e.Conclude(a)
		t.releaseBlob(e.Memo)
		if e.Memo = name; name != "" {
			t.adoptBlob(name)
		}
		if pkg != nil {
			e.Memo, e.Packages = "", append(e.Packages, name)
			t.openHandoff(e, a.CPF(), pkg)
		}
		t.concluded(e)
		return nil
	})
}

// GiveUp sets a job aside as failed. slot is the capture that crashes the analysers, if one is known.
func (s *Store) GiveUp(ctx context.Context, job *Job, slot capture.Slot) (*enroll.Enrollment, error) {
	return s.changeDamaged(ctx, job.id, func(t *tx, e *entry) error {
		if t.holds(job) {
			e.Fail(slot)
			e.SubmittedAt = cmp.Or(e.SubmittedAt, t.now)
			t.concluded(e)
		}
		return nil
	})
}

func (t *tx) concluded(e *entry) {
	causes := causesOf(e.Outcome.Findings)
	t.record(worker, "verdict."+string(e.Status), e, strings.Join(causes, " "), "")
	if e.Review == nil {
		t.tally(e, slices.Compact(slices.Sorted(slices.Values(slices.Concat(causes, e.Discarded)))))
	}
}

func causesOf(findings []quality.Finding) (codes []string) {
	for _, f := range findings {
		if f.Severity != quality.Warning {
			codes = append(codes, f.Code)
		}
	}
	slices.Sort(codes)
	return slices.Compact(codes)
}

// Decide records a reviewer's decision. An acceptance queues the enrollment again.
func (s *Store) Decide(ctx context.Context, actor enroll.Actor, id string, d enroll.Decision) (*enroll.Enrollment, error) {
	return s.change(ctx, id, func(t *tx, e *entry) error {
		if err := e.Decide(d, actor.Name, t.now); err != nil {
			return err
		}
		action := "review.reject"
		if e.Review.Accepted {
			action = "review.accept"
		}
		t.record(actor, action, e, strings.Join(e.Review.Waived, ", "), e.Review.Reason)
		return nil
	})
}

// Requeue queues a failed enrollment again.
func (s *Store) Requeue(ctx context.Context, actor enroll.Actor, id string) (*enroll.Enrollment, error) {
	return s.change(ctx, id, func(t *tx, e *entry) error {
		t.fail(e.Requeue())
		t.record(actor, "enrollment.requeued", e, "", "")
		return nil
	})
}
