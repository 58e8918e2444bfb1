package storage

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"strings"
	"time"

	"ficha/storage/internal/blob"
)

const (
	idLength = 26
	// orphanAge is how long a written blob may wait for its transaction before it counts as an orphan.
	orphanAge = 10 * time.Minute
	// condemned, in place of a time, marks a blob that no transaction may adopt any more.
	condemned    = 0
	collectBatch = 200
)

// newID returns 130 random bits in lower-case base32.
func newID() string { return strings.ToLower(rand.Text()[:idLength]) }

func wellFormedID(id string) bool {
	return len(id) == idLength && strings.Trim(id, "abcdefghijklmnopqrstuvwxyz234567") == ""
}

// putBlob encrypts and writes a blob, which is an orphan until a transaction adopts it.
func (s *Store) putBlob(ctx context.Context, e *entry, data []byte) (string, error) {
	name := e.ID + "-" + newID()
	if _, err := s.db.changedOne(ctx, `INSERT INTO loose_blobs (name, since) VALUES ($1, $2)`, name, s.now().UnixMilli()); err != nil {
		return "", err
	}
	return name, s.blobs.Put(ctx, name, e.key.Seal("blob/"+name, data))
}

func (s *Store) getBlob(ctx context.Context, e *entry, name string) ([]byte, error) {
	envelope, err := s.blobs.Get(ctx, name)
	if errors.Is(err, blob.ErrMissing) {
		return nil, fmt.Errorf("blob %s is missing: %w", name, ErrCorrupt)
	}
	if err != nil {
		return nil, err
	}
	data, err := e.key.Open("blob/"+name, envelope)
	if err != nil {
		return nil, fmt.Errorf("blob %s: %w", name, err)
	}
	return data, nil
}

func (t *tx) adoptBlob(name string) {
	if t.exec(`DELETE FROM loose_blobs WHERE name = $1 AND since > $2`, name, condemned) != 1 {
		t.fail(fmt.Errorf("blob %s was collected before its transaction", name))
	}
}

func (t *tx) releaseBlob(name string) {
	if name != "" {
		t.exec(`INSERT INTO loose_blobs (name, since) VALUES ($1, $2) ON CONFLICT (name) DO NOTHING`, name, condemned)
	}
}

// CollectBlobs deletes some of the blobs that no enrollment holds, and returns how many.
func (s *Store) CollectBlobs(ctx context.Context) (int, error) {
	cutoff := s.now().Add(-orphanAge).UnixMilli()
	names, err := collect(ctx, s.db.reader, column[string], `SELECT name FROM loose_blobs WHERE since < $1 LIMIT $2`, cutoff, collectBatch)
	for i, name := range names {
		if err := s.deleteBlob(ctx, name); err != nil {
			return i, err
		}
	}
	return len(names), err
}

func (s *Store) deleteBlob(ctx context.Context, name string) error {
	loose, err := s.db.changedOne(ctx, `UPDATE loose_blobs SET since = $1 WHERE name = $2`, condemned, name)
	if err != nil || !loose {
		return err
	}
	if err := s.blobs.Delete(ctx, name); err != nil {
		return err
	}
	_, err = s.db.changedOne(ctx, `DELETE FROM loose_blobs WHERE name = $1`, name)
	return err
}
