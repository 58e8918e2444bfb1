package cie

import (
	"context"
	"time"

	"ficha/internal/lang"
)

// The errors that callers branch on.
var (
	ErrNoCard       = lang.Errorf("there is no such student card; check its ID", "não há essa carteira de estudante; confira o ID")
	ErrKeyReused    = lang.Errorf("this Idempotency-Key was already used for another card; use a new key", "esta Idempotency-Key já foi usada para outra carteira; use outra chave")
	ErrReason       = lang.Errorf("the reason is unspecified, lost, left, replaced or withdrawn", "o motivo é unspecified, lost, left, replaced ou withdrawn")
	ErrSignerPeriod = lang.Errorf("the signer's certificate does not cover the card's period", "o certificado do signatário não cobre a vigência da carteira")
	ErrIrrevocable  = lang.Errorf("this card was issued with --no-revocation, so no verifier would learn of its revocation",
		"esta carteira foi emitida com --no-revocation, e nenhum verificador saberia da revogação")
)

// Request says who asks for a card. Two requests of one Actor with the same Key get the same card.
type Request struct {
	Actor, Key string
	// Digest stands for what was sent, so that a key used for something else is noticed.
	Digest string
}

// Registry keeps cards and revocation lists. Several processes may share one.
// A method that finds no card returns ErrNoCard.
type Registry interface {
	// NextCardSerial never returns a number twice, whatever becomes of it, nor one below floor.
	NextCardSerial(ctx context.Context, floor int64) (int64, error)
	// AddCard returns the card or, if the request's key has one already, that one. chain is the signer's, as PEM.
	AddCard(ctx context.Context, card *Card, chain []byte, r Request) (*Card, error)
	CardByID(ctx context.Context, id string) (*Card, error)
	CardBySerial(ctx context.Context, serial int64) (*Card, error)
	CardByAccessKey(ctx context.Context, key string) (*Card, error)
	CardByRequest(ctx context.Context, r Request) (*Card, error)
	// CardsAfter returns a few cards, in order, that have serials above one; none after the last.
	CardsAfter(ctx context.Context, serial int64) ([]*Card, error)
	// NoteCardRead records in the audit log that someone was given a card's personal data. The ID is empty for all cards.
	NoteCardRead(ctx context.Context, id, actor, what string) error
	// EraseCard destroys all of a card but its serial, expiry and revocation.
	EraseCard(ctx context.Context, id, actor string) error
	// RevokeCard keeps the first revocation of a card.
	RevokeCard(ctx context.Context, id string, r Revocation, actor string) (*Card, error)
	// RevokedCards returns the revocations of cards that expire after a time, by serial.
	RevokedCards(ctx context.Context, expiringAfter time.Time) (map[int64]Revocation, error)
	// CardChains returns the PEM chains of the signers of cards that expire after a time.
	CardChains(ctx context.Context, expiringAfter time.Time) ([][]byte, error)

	// CardList returns a signer's latest list, which is zero if it has none, and how far the registry has come.
	CardList(ctx context.Context, signer string) (List, Progress, error)
	// SaveCardList stores a list, and returns false if its number has been taken meanwhile.
	SaveCardList(ctx context.Context, signer string, list List) (bool, error)

	// TestAuthority returns the registry's one test authority, and stores what create returns if there is none.
	TestAuthority(ctx context.Context, create func() ([]byte, error)) ([]byte, error)
}

// Progress counts the lists that have been issued and the cards that have been revoked.
type Progress struct{ Number, Revocations int64 }

// List is a signed LCAR, the Lista de Certificados de Atributos Revogados.
type List struct {
	Progress
	IssuedAt time.Time
	DER      []byte
}
