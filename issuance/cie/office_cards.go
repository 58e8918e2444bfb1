package cie

import (
	"cmp"
	"context"
	"errors"
	"strconv"
	"strings"
	"time"

	"ficha/internal/loose"
	"ficha/issuance/cie/internal/acert"
)

// Card returns a card by its ID.
func (o *Office) Card(ctx context.Context, id string) (*Card, error) {
	return o.registry.CardByID(ctx, id)
}

// LookUp returns a card by its access key, in either letter case.
func (o *Office) LookUp(ctx context.Context, accessKey string) (*Card, error) {
	return o.registry.CardByAccessKey(ctx, strings.ToUpper(accessKey))
}

// Find returns a card by whatever an operator has of it: its ID, serial, address or certificate.
func (o *Office) Find(ctx context.Context, clue []byte) (*Card, error) {
	if certificate, err := acert.Parse(blocksIn(clue)[0].Bytes); err == nil {
		card, err := o.registry.CardBySerial(ctx, certificate.Serial.Int64())
		if err == nil && string(card.Certificate) != string(blocksIn(clue)[0].Bytes) {
			return nil, ErrNoCard
		}
		return card, err
	}
	text := strings.TrimSpace(string(clue))
	if serial, err := strconv.ParseInt(text, 10, 64); err == nil {
		return o.registry.CardBySerial(ctx, serial)
	}
	if at := strings.LastIndex(text, lookupPath); at >= 0 {
		return o.LookUp(ctx, text[at+len(lookupPath):])
	}
	return o.Card(ctx, strings.ToLower(text))
}

// Revoke revokes a card for good. It needs no signer: the next list that is asked for includes it.
func (o *Office) Revoke(ctx context.Context, id string, reason Reason, actor string) (*Card, error) {
	reason = Reason(cmp.Or(loose.Word(string(reason)), "unspecified"))
	if _, known := reasonCodes[reason]; !known {
		return nil, ErrReason
	}
	card, err := o.Card(ctx, id)
	if err != nil {
		return nil, err
	}
	if certificate, err := acert.Parse(card.Certificate); err == nil && certificate.ListURL() == "" {
		return nil, ErrIrrevocable
	}
	return o.registry.RevokeCard(ctx, id, Revocation{At: o.Now().UTC().Truncate(time.Second), Reason: reason}, actor)
}

// Erase destroys a card's personal data. A card that could still be used is revoked first, if it can be.
func (o *Office) Erase(ctx context.Context, id, actor string) error {
	card, err := o.Card(ctx, id)
	if err == nil && card.Status(o.Now()) == Valid {
		_, err = o.Revoke(ctx, id, "withdrawn", actor)
	}
	if err != nil && !errors.Is(err, ErrIrrevocable) {
		return err
	}
	return o.registry.EraseCard(ctx, id, actor)
}

// Roll visits every card in order of serial: the roll that an issuer owes the authorities (Portaria 68/2019, 5.1).
func (o *Office) Roll(ctx context.Context, actor string, visit func(*Card)) error {
	if err := o.registry.NoteCardRead(ctx, "", actor, "roll"); err != nil {
		return err
	}
	for last := int64(0); ; {
		cards, err := o.registry.CardsAfter(ctx, last)
		if err != nil || len(cards) == 0 {
			return err
		}
		for _, card := range cards {
			visit(card)
			last = card.Serial
		}
	}
}

// Release records that an actor is given a card's files again.
func (o *Office) Release(ctx context.Context, card *Card, actor, what string) error {
	return o.registry.NoteCardRead(ctx, card.ID, actor, what)
}
