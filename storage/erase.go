package storage

import (
	"context"
	"errors"
	"time"

	"ficha/enroll"
)

const expiryBatch = 100

// Erase destroys an enrollment's key, dossier, place in the identity index and blobs. Its ID, kiosk and audit trail remain.
// Blobs that cannot be deleted now are already unreadable, and the collector deletes them later.
func (s *Store) Erase(ctx context.Context, actor enroll.Actor, id string) (*enroll.Enrollment, error) {
	e, err := s.erase(ctx, actor, id, func(*tx) bool { return true })
	if err != nil {
		return nil, err
	}
	return e, s.db.forget(ctx)
}

func (s *Store) erase(ctx context.Context, actor enroll.Actor, id string, wanted func(*tx) bool) (*enroll.Enrollment, error) {
	var blobs []string
	erased, err := s.changeDamaged(ctx, id, func(t *tx, e *entry) error {
		if !wanted(t) {
			return ErrSuperseded
		}
		if e.Status == enroll.Erased {
			return nil
		}
		blobs = e.blobs()
		for _, name := range blobs {
			t.releaseBlob(name)
		}
		t.exec(`DELETE FROM data_keys WHERE owner = $1`, id)
		t.exec(`DELETE FROM dossiers WHERE id = $1`, id)
		t.exec(`UPDATE enrollments SET request_mac = NULL WHERE id = $1`, id)
		t.record(actor, "enrollment.erased", e, "", "")
		e.Status, e.Dossier = enroll.Erased, enroll.Dossier{}
		return nil
	})
	for _, name := range blobs {
		if err != nil || s.deleteBlob(ctx, name) != nil {
			break
		}
	}
	return erased, err
}

// Expire erases some of the enrollments that were handed off or rejected longer ago than retention, and returns how many.
// Those that still wait for a worker, a reviewer, an admin or issuance are never expired.
func (s *Store) Expire(ctx context.Context, retention time.Duration) (int, error) {
	const expired = `SELECT id FROM enrollments WHERE status IN ('handed_off', 'rejected') AND updated_at < $1 `
	cutoff := s.now().Add(-retention).UnixMilli()
	ids, err := collect(ctx, s.db.reader, column[string], expired+`LIMIT $2`, cutoff, expiryBatch)
	if err != nil || len(ids) == 0 {
		return 0, err
	}
	for i, id := range ids {
		_, err := s.erase(ctx, enroll.Actor{Name: retentionActor}, id, func(t *tx) bool {
			return t.scan(expired+`AND id = $2`, []any{cutoff, id}, new(string))
		})
		if err != nil && !errors.Is(err, ErrSuperseded) {
			return i, err
		}
	}
	return len(ids), s.db.forget(ctx)
}
