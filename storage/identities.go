package storage

import (
	"bytes"
	"context"
	"database/sql"
	"errors"
	"fmt"

	"ficha/enroll"
)

const (
	identityBatch = 5000
	// sameCPFRivals is how many earlier enrollments of one CPF are compared, newest first.
	sameCPFRivals = 10
)

// IdentityChange is an entry of the identity log: a face to add under Seq or, if Removes is set, one to take out.
type IdentityChange struct {
	Seq, Removes int64
	Descriptor   []byte
	// Damaged is the ID of an enrollment whose entry does not open, and so has no Descriptor.
	Damaged string
}

// Register adds a job's biometrics to the identity log, and returns their place in it.
// A worker compares them with every earlier place, so of two that arrive together the later always meets the other.
func (s *Store) Register(ctx context.Context, job *Job, b enroll.Biometrics) (seq int64, err error) {
	e := job.entry
	err = s.write(ctx, func(t *tx) error {
		if t.holds(job) && !t.scan(`SELECT seq FROM identities WHERE id = $1`, []any{e.ID}, &seq) {
			seq = t.next("identities")
			t.exec(`INSERT INTO identities (seq, id, cpf_mac, descriptor, prints) VALUES ($1, $2, $3, $4, $5)`, seq, e.ID, s.cpfMAC(b.CPF),
				e.key.Seal("descriptor/"+e.ID, b.Descriptor), e.key.Seal("prints/"+e.ID, b.Prints))
		}
		return nil
	})
	return seq, err
}

func (t *tx) removeIdentity(id string) {
	var seq int64
	if t.scan(`DELETE FROM identities WHERE id = $1 RETURNING seq`, []any{id}, &seq) {
		t.exec(`INSERT INTO identities (seq, removes) VALUES ($1, $2)`, t.next("identities"), seq)
	}
}

type identityRow struct {
	seq, removes   int64
	id             sql.NullString
	cpfMAC, sealed []byte
	key            wrappedKey
}

func (r *identityRow) fields() []any {
	return []any{&r.seq, &r.removes, &r.id, &r.cpfMAC, &r.sealed, &r.key.masterID, &r.key.wrapped}
}

// selectIdentities reads one of the two sealed columns.
func selectIdentities(sealed string) string {
	return `SELECT i.seq, COALESCE(i.removes, 0), i.id, i.cpf_mac, i.` + sealed + `, k.master_key_id, k.wrapped
		FROM identities i LEFT JOIN data_keys k ON k.owner = i.id `
}

func (s *Store) openIdentity(r identityRow, sealed string) ([]byte, error) {
	r.key.owner = r.id.String
	key, err := s.unwrap(r.key)
	if err != nil {
		return nil, err
	}
	data, err := key.Open(sealed+"/"+r.id.String, r.sealed)
	if err != nil {
		return nil, fmt.Errorf("identity of %s: %w", r.id.String, err)
	}
	return data, nil
}

// IdentityChanges returns the next entries of the identity log, and none at its end.
func (s *Store) IdentityChanges(ctx context.Context, after int64) ([]IdentityChange, error) {
	rows, err := collect(ctx, s.db.reader, (*identityRow).fields, selectIdentities("descriptor")+`WHERE i.seq > $1 ORDER BY i.seq LIMIT $2`, after, identityBatch)
	changes := make([]IdentityChange, len(rows))
	for i, r := range rows {
		if changes[i] = (IdentityChange{Seq: r.seq, Removes: r.removes}); r.removes != 0 {
			continue
		}
		descriptor, err := s.openIdentity(r, "descriptor")
		if changes[i].Descriptor = descriptor; errors.Is(err, ErrCorrupt) {
			changes[i].Damaged = r.id.String
		} else if err != nil {
			return nil, err
		}
	}
	return changes, err
}

// Rivals returns the enrollments before a place in the identity log that are on the shortlist or have the CPF.
func (s *Store) Rivals(ctx context.Context, before int64, cpf string, shortlist []int64) ([]enroll.Rival, error) {
	mac := s.cpfMAC(cpf)
	places, err := collect(ctx, s.db.reader, column[int64], `SELECT seq FROM identities WHERE cpf_mac = $1 AND seq < $2 ORDER BY seq DESC LIMIT $3`, mac, before, sameCPFRivals)
	if places = append(places, shortlist...); err != nil || len(places) == 0 {
		return nil, err
	}
	args := []any{before}
	for _, seq := range places {
		args = append(args, seq)
	}
	rows, err := collect(ctx, s.db.reader, (*identityRow).fields,
		selectIdentities("prints")+`WHERE i.seq < $1 AND i.seq IN (`+placeholders(2, len(args))+`) ORDER BY i.seq`, args...)
	rivals := make([]enroll.Rival, len(rows))
	for i, r := range rows {
		rivals[i] = enroll.Rival{ID: r.id.String, SameCPF: bytes.Equal(r.cpfMAC, mac)}
		prints, err := s.openIdentity(r, "prints")
		if rivals[i].Prints = prints; err != nil && !errors.Is(err, ErrCorrupt) {
			return nil, err
		}
	}
	return rivals, err
}

func (s *Store) scrubIdentity(ctx context.Context, id string) error {
	for _, sealed := range []string{"descriptor", "prints"} {
		rows, err := collect(ctx, s.db.reader, (*identityRow).fields, selectIdentities(sealed)+`WHERE i.id = $1`, id)
		if len(rows) > 0 {
			_, err = s.openIdentity(rows[0], sealed)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
