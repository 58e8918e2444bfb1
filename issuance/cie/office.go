package cie

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"strings"
	"sync"
	"time"

	"ficha/internal/lang"
	"ficha/issuance/cie/internal/acert"
)

// Office issues and revokes an entity's cards. It is safe for concurrent use.
type Office struct {
	// Now is the clock.
	Now func() time.Time

	entity   Entity
	registry Registry

	signerMu, listMu sync.Mutex
	signer           *Signer
}

// NewOffice checks the entity's settings. With a nil signer, the registry's test authority signs.
func NewOffice(entity Entity, signer *Signer, registry Registry) (*Office, error) {
	entity, err := entity.normalized(signer != nil && !isTestAuthority(signer.certificate().Subject))
	if err != nil {
		return nil, err
	}
	return &Office{Now: time.Now, entity: entity, registry: registry, signer: signer}, nil
}

// currentSigner makes the test authority only on first use, since most services never issue a student card.
func (o *Office) currentSigner(ctx context.Context) (*Signer, error) {
	o.signerMu.Lock()
	defer o.signerMu.Unlock()
	if o.signer != nil {
		return o.signer, nil
	}
	file, err := o.registry.TestAuthority(ctx, func() ([]byte, error) { return newTestAuthority(o.Now()) })
	if err == nil {
		o.signer, err = LoadSigner(file, nil, nil)
	}
	return o.signer, err
}

// Application is a student who passed CheckStudent, with a photo that passed the portrait checks.
type Application struct {
	Request
	Student *Student
	// Photo is a JPEG, or nil.
	Photo      []byte
	Enrollment string
}

// Earlier returns the card that a request was already given, or nil.
func (o *Office) Earlier(ctx context.Context, r Request) (*Card, error) {
	if r.Key == "" {
		return nil, nil
	}
	card, err := o.registry.CardByRequest(ctx, r)
	if errors.Is(err, ErrNoCard) {
		return nil, nil
	}
	return card, err
}

// Issue signs and registers a card. Its serial is spent before signing, so a failure leaves a gap and never a repeat.
func (o *Office) Issue(ctx context.Context, a Application) (*Card, error) {
	signer, err := o.currentSigner(ctx)
	if err != nil {
		return nil, err
	}
	now, key := o.Now().UTC().Truncate(time.Second), rand.Text()
	card := &Card{
		ID: strings.ToLower(rand.Text()), URL: o.entity.PublicURL + lookupPath + key, AccessKey: key,
		IssuedAt: now, ExpiresAt: expiryOf(now).UTC(), Profile: o.entity.Profile, Entity: cmp.Or(o.entity.Name, signer.entity()),
		Phone: o.entity.Phone, Note: o.entity.Note, Student: *a.Student, Photo: a.Photo, Enrollment: a.Enrollment,
		Signer: toPEM(signer.certificate()), Test: isTestAuthority(signer.certificate().Subject),
	}
	card.Student.FaceExceptions = nil
	if err := signer.covers(card.IssuedAt, card.ExpiresAt); err != nil {
		return nil, err
	}
	if card.Serial, err = o.registry.NextCardSerial(ctx, o.entity.FirstSerial); err != nil {
		return nil, err
	}
	if card.Certificate, err = o.sign(card, signer); err != nil {
		return nil, err
	}
	return o.registry.AddCard(ctx, card, toPEM(signer.chain...), a.Request)
}

// sign reads its own work back, so that nothing that a verifier would refuse is ever issued.
func (o *Office) sign(card *Card, signer *Signer) ([]byte, error) {
	info, err := o.entity.certify(card, signer)
	if err != nil {
		return nil, err
	}
	signed, err := acert.Sign(info, signer.key)
	if err != nil {
		return nil, err
	}
	certificate, err := acert.Parse(signed)
	if err != nil {
		return nil, err
	}
	if faults := card.Profile.departures(certificate, signer.certificate()); faults != nil {
		return nil, lang.Errorf("the card was not issued: %s", "a carteira não foi emitida: %s", faults[0])
	}
	return signed, nil
}
