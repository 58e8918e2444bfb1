package storage

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"time"

	"ficha/enroll"
	"ficha/internal/seal"
	"ficha/issuance/cie"
)

const (
	testAuthorityOwner = "card test authority"
	lastListNumber     = `SELECT COALESCE(MAX(number), 0) FROM card_lists`
)

// RevokedCards returns what a revocation list holds.
func (s *Store) RevokedCards(ctx context.Context, expiringAfter time.Time) (map[int64]cie.Revocation, error) {
	type row struct {
		serial int64
		cie.Revocation
	}
	rows, err := collect(ctx, s.db.reader, func(r *row) []any { return []any{&r.serial, millis{&r.At}, &r.Reason} },
		`SELECT serial, revoked_at, reason FROM student_cards WHERE revoked_at IS NOT NULL AND expires_at > $1`, expiringAfter.UnixMilli())
	revoked := make(map[int64]cie.Revocation, len(rows))
	for _, r := range rows {
		revoked[r.serial] = r.Revocation
	}
	return revoked, err
}

// CardChains returns the signers' chains.
func (s *Store) CardChains(ctx context.Context, expiringAfter time.Time) ([][]byte, error) {
	return collect(ctx, s.db.reader, column[[]byte], `SELECT chain FROM card_signers WHERE expires_at > $1`, expiringAfter.UnixMilli())
}

// CardList returns a signer's latest revocation list.
func (s *Store) CardList(ctx context.Context, signer string) (list cie.List, now cie.Progress, err error) {
	err = queryRow(ctx, s.db.reader, `SELECT (`+lastListNumber+`), (SELECT COALESCE(MAX(n), 0) FROM counters WHERE name = $1)`, cardRevocations).
		Scan(&now.Number, &now.Revocations)
	if err == nil {
		err = queryRow(ctx, s.db.reader, `SELECT number, revocations, issued_at, der FROM card_lists WHERE signer = $1`, signer).
			Scan(&list.Number, &list.Revocations, millis{&list.IssuedAt}, &list.DER)
	}
	if errors.Is(err, sql.ErrNoRows) {
		err = nil
	}
	return list, now, err
}

// SaveCardList stores a list if its number is the next.
func (s *Store) SaveCardList(ctx context.Context, signer string, list cie.List) (saved bool, err error) {
	err = s.write(ctx, func(t *tx) error {
		var last int64
		if saved = t.scan(lastListNumber, nil, &last) && list.Number == last+1; saved {
			t.exec(`INSERT INTO card_lists (signer, number, revocations, issued_at, der) VALUES ($1, $2, $3, $4, $5) ON CONFLICT (signer) DO UPDATE
				SET number = excluded.number, revocations = excluded.revocations, issued_at = excluded.issued_at, der = excluded.der`,
				signer, list.Number, list.Revocations, list.IssuedAt.UnixMilli(), list.DER)
			t.audit(enroll.Event{Actor: systemActor, Action: "lcar.issued", Detail: fmt.Sprint("number ", list.Number)}, nil)
		}
		return nil
	})
	return saved, err
}

// TestAuthority returns the key and certificate with which every node signs test cards.
func (s *Store) TestAuthority(ctx context.Context, create func() ([]byte, error)) ([]byte, error) {
	if known, err := s.testAuthority(ctx); !errors.Is(err, sql.ErrNoRows) {
		return known, err
	}
	created, err := create() // Outside the lock, since making a key is slow.
	if err != nil {
		return nil, err
	}
	err = s.write(ctx, func(t *tx) error {
		key := seal.NewKey()
		if t.exec(`INSERT INTO card_test_authority (id, sealed) VALUES (1, $1) ON CONFLICT (id) DO NOTHING`, key.Seal(testAuthorityOwner, created)) == 1 {
			t.putKey(testAuthorityOwner, key)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return s.testAuthority(ctx)
}

func (s *Store) testAuthority(ctx context.Context) ([]byte, error) {
	var sealed []byte
	if err := queryRow(ctx, s.db.reader, `SELECT sealed FROM card_test_authority`).Scan(&sealed); err != nil {
		return nil, err
	}
	key, err := s.key(ctx, s.db.reader, testAuthorityOwner)
	if err != nil {
		return nil, err
	}
	return key.Open(testAuthorityOwner, sealed)
}
