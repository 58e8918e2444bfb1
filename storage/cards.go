package storage

import (
	"bytes"
	"context"
	"crypto/sha256"
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"ficha/enroll"
	"ficha/internal/seal"
	"ficha/issuance/cie"
)

const (
	cardFormat = 1
	cardPage   = 100
	// The names of counters.
	cardSerials, cardRevocations = "card serials", "card revocations"
)

// storedCard is what a card's envelope holds.
type storedCard struct {
	Format int       `json:"format"`
	Card   *cie.Card `json:"card"`
}

// NextCardSerial spends a serial.
func (s *Store) NextCardSerial(ctx context.Context, floor int64) (serial int64, err error) {
	err = s.write(ctx, func(t *tx) error {
		if serial = t.next(cardSerials); serial < floor {
			serial = floor
			t.exec(`UPDATE counters SET n = $1 WHERE name = $2`, serial, cardSerials)
		}
		return nil
	})
	return serial, err
}

// AddCard registers a card, unless the request's key already has one.
func (s *Store) AddCard(ctx context.Context, card *cie.Card, chain []byte, r cie.Request) (*cie.Card, error) {
	content, err := json.Marshal(storedCard{cardFormat, card})
	if err != nil {
		return nil, err
	}
	key, expiry := seal.NewKey(), card.ExpiresAt.UnixMilli()
	sealed := key.Seal("card/"+card.ID, content)
	var keyMAC, requestMAC any
	if r.Key != "" {
		keyMAC, requestMAC = s.cardRequestMACs(r)
	}
	err = s.write(ctx, func(t *tx) error {
		if t.exec(`INSERT INTO student_cards (id, serial, access_mac, idempotency_mac, request_mac, expires_at, reason, sealed)
			VALUES ($1, $2, $3, $4, $5, $6, '', $7) ON CONFLICT (idempotency_mac) DO NOTHING`,
			card.ID, card.Serial, s.accessMAC(card.AccessKey), keyMAC, requestMAC, expiry, sealed) == 0 {
			return errRepeated
		}
		t.putKey(card.ID, key)
		t.exec(`INSERT INTO card_signers (sha256, chain, expires_at) VALUES ($1, $2, $3)
			ON CONFLICT (sha256) DO UPDATE SET expires_at = excluded.expires_at WHERE excluded.expires_at > card_signers.expires_at`,
			fmt.Sprintf("%x", sha256.Sum256(chain)), string(chain), expiry)
		t.audit(enroll.Event{Actor: r.Actor, Action: "card.issued", Subject: card.ID, Detail: fmt.Sprint("serial ", card.Serial)}, nil)
		return nil
	})
	if errors.Is(err, errRepeated) {
		return s.CardByRequest(ctx, r)
	}
	if err != nil {
		return nil, err
	}
	return card, nil
}

func (s *Store) accessMAC(key string) []byte { return s.service.MAC("card access key", key) }

func (s *Store) cardRequestMACs(r cie.Request) (key, request []byte) {
	return s.service.MAC("card idempotency key", r.Actor, r.Key), s.service.MAC("card request", r.Digest)
}

// CardByID returns a card.
func (s *Store) CardByID(ctx context.Context, id string) (*cie.Card, error) {
	if !wellFormedID(id) {
		return nil, cie.ErrNoCard
	}
	return s.card(ctx, `c.id = $1`, id)
}

// CardBySerial returns a card.
func (s *Store) CardBySerial(ctx context.Context, serial int64) (*cie.Card, error) {
	return s.card(ctx, `c.serial = $1`, serial)
}

// CardByAccessKey returns a card. The database knows only the key's keyed hash.
func (s *Store) CardByAccessKey(ctx context.Context, key string) (*cie.Card, error) {
	return s.card(ctx, `c.access_mac = $1`, s.accessMAC(key))
}

// CardByRequest returns the card that was issued under a request's key.
func (s *Store) CardByRequest(ctx context.Context, r cie.Request) (*cie.Card, error) {
	keyMAC, requestMAC := s.cardRequestMACs(r)
	var id string
	var first []byte
	switch err := queryRow(ctx, s.db.reader, `SELECT id, request_mac FROM student_cards WHERE idempotency_mac = $1`, keyMAC).Scan(&id, &first); {
	case errors.Is(err, sql.ErrNoRows):
		return nil, cie.ErrNoCard
	case err != nil:
		return nil, err
	case !bytes.Equal(first, requestMAC):
		return nil, cie.ErrKeyReused
	}
	return s.CardByID(ctx, id)
}

// CardsAfter returns the next page of cards.
func (s *Store) CardsAfter(ctx context.Context, serial int64) ([]*cie.Card, error) {
	return s.cards(ctx, `c.serial > $1 ORDER BY c.serial LIMIT $2`, serial, cardPage)
}

func (s *Store) card(ctx context.Context, condition string, value any) (*cie.Card, error) {
	cards, err := s.cards(ctx, condition, value)
	if err != nil {
		return nil, err
	}
	if len(cards) == 0 {
		return nil, cie.ErrNoCard
	}
	return cards[0], nil
}

type cardRow struct {
	key       wrappedKey
	sealed    []byte
	revokedAt sql.NullInt64
	reason    cie.Reason
}

// cards leaves out those that were erased, which have no key.
func (s *Store) cards(ctx context.Context, condition string, args ...any) ([]*cie.Card, error) {
	rows, err := collect(ctx, s.db.reader, func(r *cardRow) []any {
		return []any{&r.key.owner, &r.key.masterID, &r.key.wrapped, &r.sealed, &r.revokedAt, &r.reason}
	}, `SELECT c.id, k.master_key_id, k.wrapped, c.sealed, c.revoked_at, c.reason
		FROM student_cards c JOIN data_keys k ON k.owner = c.id WHERE `+condition, args...)
	cards := make([]*cie.Card, len(rows))
	for i := 0; err == nil && i < len(rows); i++ {
		cards[i], err = s.openCard(rows[i])
	}
	return cards, err
}

func (s *Store) openCard(row cardRow) (*cie.Card, error) {
	key, err := s.unwrap(row.key)
	if err != nil {
		return nil, err
	}
	content, err := key.Open("card/"+row.key.owner, row.sealed)
	if err != nil {
		return nil, fmt.Errorf("card %s: %w", row.key.owner, err)
	}
	var stored storedCard
	if json.Unmarshal(content, &stored) != nil || stored.Format != cardFormat {
		return nil, fmt.Errorf("card %s is of a newer release, or %w", row.key.owner, ErrCorrupt)
	}
	if row.revokedAt.Valid {
		stored.Card.Revocation = &cie.Revocation{At: time.UnixMilli(row.revokedAt.Int64).UTC(), Reason: row.reason}
	}
	return stored.Card, nil
}

// RevokeCard revokes a card that has not been revoked yet.
func (s *Store) RevokeCard(ctx context.Context, id string, r cie.Revocation, actor string) (*cie.Card, error) {
	err := s.write(ctx, func(t *tx) error {
		if t.exec(`UPDATE student_cards SET revoked_at = $1, reason = $2 WHERE id = $3 AND revoked_at IS NULL`, r.At.UnixMilli(), string(r.Reason), id) == 1 {
			t.next(cardRevocations)
			t.audit(enroll.Event{Actor: actor, Action: "card.revoked", Subject: id, Detail: string(r.Reason)}, nil)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return s.CardByID(ctx, id)
}

// EraseCard destroys a card's key and content.
func (s *Store) EraseCard(ctx context.Context, id, actor string) error {
	err := s.write(ctx, func(t *tx) error {
		if t.exec(`UPDATE student_cards SET sealed = NULL, request_mac = NULL WHERE id = $1 AND sealed IS NOT NULL`, id) == 0 {
			return cie.ErrNoCard
		}
		t.exec(`DELETE FROM data_keys WHERE owner = $1`, id)
		t.audit(enroll.Event{Actor: actor, Action: "card.erased", Subject: id}, nil)
		return nil
	})
	if err != nil {
		return err
	}
	return s.db.forget(ctx)
}

// NoteCardRead appends to the audit log.
func (s *Store) NoteCardRead(ctx context.Context, id, actor, what string) error {
	return s.write(ctx, func(t *tx) error {
		t.audit(enroll.Event{Actor: actor, Action: "card.read", Subject: id, Detail: what}, nil)
		return nil
	})
}
