package storage

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"

	"ficha/enroll"
	"ficha/internal/seal"
)

// dossierFormat is the version of the sealed JSON.
const dossierFormat = 1

// entry is an enrollment with its key and its blobs.
type entry struct {
	enroll.Enrollment
	holdings
	seq int64
	key seal.Key
	// damage is why the dossier did not open. It is then never written over.
	damage error
}

// holdings names an enrollment's blobs.
type holdings struct {
	// Uploads gives the size of each upload's blob.
	Uploads map[string]int `json:"uploads"`
	// Memo caches the analyses, for the next revision.
	Memo string `json:"memo,omitempty"`
	// Packages ends with the current package; any before it were refused by issuance.
	Packages []string `json:"packages,omitempty"`
}

func (h holdings) blobs() []string {
	names := append(slices.Sorted(maps.Keys(h.Uploads)), h.Packages...)
	if h.Memo != "" {
		names = append(names, h.Memo)
	}
	return names
}

type sealedDossier struct {
	Format  int             `json:"format"`
	Dossier *enroll.Dossier `json:"dossier"`
	Blobs   *holdings       `json:"blobs"`
}

const selectEntries = `SELECT e.id, e.seq, e.kiosk, e.batch, e.status, e.revision, k.master_key_id, k.wrapped, d.sealed
	FROM enrollments e LEFT JOIN data_keys k ON k.owner = e.id LEFT JOIN dossiers d ON d.id = e.id `

type entryRow struct {
	entry
	wrapped wrappedKey
	sealed  []byte
}

func (r *entryRow) fields() []any {
	return []any{&r.ID, &r.seq, &r.Kiosk, &r.Batch, &r.Status, &r.Revision, &r.wrapped.masterID, &r.wrapped.wrapped, &r.sealed}
}

// open decrypts a row. With ErrCorrupt it still returns what is in clear, so that the enrollment can be listed, failed and erased.
func (s *Store) open(r *entryRow) (_ *entry, err error) {
	if r.Status == enroll.Erased {
		return &r.entry, nil
	}
	r.wrapped.owner = r.ID
	var data []byte
	if r.key, err = s.unwrap(r.wrapped); err == nil {
		data, err = r.key.Open("dossier/"+r.ID, r.sealed)
	}
	if err != nil {
		return &r.entry, fmt.Errorf("enrollment %s: %w", r.ID, err)
	}
	dossier := sealedDossier{Dossier: &r.Dossier, Blobs: &r.holdings}
	if err := json.Unmarshal(data, &dossier); err != nil || dossier.Format != dossierFormat {
		return nil, fmt.Errorf("enrollment %s has format %d, which this release cannot read; install the newer ficha", r.ID, dossier.Format)
	}
	return &r.entry, nil
}

func (s *Store) load(ctx context.Context, q querier, id string) (*entry, error) {
	if !wellFormedID(id) {
		return nil, enroll.ErrNotFound
	}
	rows, err := collect(ctx, q, (*entryRow).fields, selectEntries+`WHERE e.id = $1`, id)
	if err != nil {
		return nil, err
	}
	if len(rows) == 0 {
		return nil, enroll.ErrNotFound
	}
	return s.open(&rows[0])
}

// change loads an enrollment under the lock, lets apply alter it, and saves it.
func (s *Store) change(ctx context.Context, id string, apply func(*tx, *entry) error) (*enroll.Enrollment, error) {
	return s.changeDamaged(ctx, id, func(t *tx, e *entry) error {
		if e.damage != nil {
			return e.damage
		}
		return apply(t, e)
	})
}

// changeDamaged is change for what can be done even to an enrollment whose dossier does not open.
func (s *Store) changeDamaged(ctx context.Context, id string, apply func(*tx, *entry) error) (*enroll.Enrollment, error) {
	var e *entry
	err := s.write(ctx, func(t *tx) (err error) {
		if e, err = s.load(t.ctx, t.sql, id); errors.Is(err, ErrCorrupt) {
			e.damage = err
		} else if err != nil {
			return err
		}
		revision, status := e.Revision, e.Status
		if err := apply(t, e); err != nil {
			return err
		}
		if t.exec(`UPDATE enrollments SET status = $1, revision = $2, updated_at = $3 WHERE id = $4 AND revision = $5 AND status = $6`,
			e.Status, e.Revision, t.now.UnixMilli(), id, revision, status) != 1 {
			return ErrSuperseded
		}
		t.save(e, e.Revision != revision || e.Status != status)
		return nil
	})
	if err != nil {
		return nil, err
	}
	return &e.Enrollment, nil
}

// save writes the dossier and, if the enrollment moved, brings every table that follows its state into line.
func (t *tx) save(e *entry, moved bool) {
	if e.Status != enroll.Erased && e.damage == nil {
		data, err := json.Marshal(sealedDossier{dossierFormat, &e.Dossier, &e.holdings})
		t.fail(err)
		t.exec(`INSERT INTO dossiers (id, sealed) VALUES ($1, $2) ON CONFLICT (id) DO UPDATE SET sealed = excluded.sealed`,
			e.ID, e.key.Seal("dossier/"+e.ID, data))
	}
	if !moved {
		return
	}
	t.exec(`DELETE FROM jobs WHERE id = $1`, e.ID)
	if e.Status == enroll.Checking {
		t.addJob(e)
	}
	if e.Status != enroll.Accepted {
		t.closeHandoff(e.ID)
	}
	confirmed := e.Status == enroll.Checking && e.Review != nil
	if !confirmed && e.Status != enroll.InReview && !e.Status.Passed() {
		t.removeIdentity(e.ID)
	}
}
