package cie

import (
	"time"

	"ficha/internal/civil"
	"ficha/internal/lang"
)

// Card is an issued card. It is stored encrypted, as this JSON.
type Card struct {
	ID     string `json:"id"`
	Serial int64  `json:"serial"`
	// URL ends in AccessKey, which is all that it takes to see the card.
	URL       string    `json:"url"`
	AccessKey string    `json:"access_key"`
	IssuedAt  time.Time `json:"issued_at"`
	ExpiresAt time.Time `json:"expires_at"`
	Profile   Profile   `json:"profile"`
	Entity    string    `json:"entity"`
	Phone     string    `json:"phone,omitempty"`
	Note      string    `json:"note,omitempty"`
	Student   Student   `json:"student"`
	// Photo is a JPEG, or nil.
	Photo []byte `json:"photo,omitempty"`
	// Enrollment is the ID of the enrollment that the card came from, if any.
	Enrollment string `json:"enrollment,omitempty"`
	// Certificate is DER. Signer is the signer's certificate, as PEM.
	Certificate []byte      `json:"certificate"`
	Signer      []byte      `json:"signer"`
	Test        bool        `json:"test,omitempty"`
	Revocation  *Revocation `json:"revocation,omitempty"`
}

// Status is a card's standing at some moment.
type Status string

// The statuses.
const (
	Valid   Status = "valid"
	Revoked Status = "revoked"
	Expired Status = "expired"
)

// Status returns the card's standing at now.
func (c *Card) Status(now time.Time) Status {
	switch {
	case c.Revocation != nil:
		return Revoked
	case now.After(c.ExpiresAt):
		return Expired
	}
	return Valid
}

// Summary is what its issuer is told of a card.
type Summary struct {
	ID         string      `json:"id"`
	Serial     int64       `json:"serial"`
	Status     Status      `json:"status" enum:"valid,revoked,expired"`
	URL        string      `json:"url"`
	IssuedAt   time.Time   `json:"issued_at"`
	ExpiresAt  time.Time   `json:"expires_at"`
	Profile    Profile     `json:"profile" enum:"2019,2019-mec,2016"`
	Test       bool        `json:"test" doc:"Signed by the test authority, and so without legal value."`
	HasPhoto   bool        `json:"has_photo"`
	Enrollment string      `json:"enrollment,omitempty"`
	Revocation *Revocation `json:"revocation,omitempty"`
}

// Summary returns the card's summary at now.
func (c *Card) Summary(now time.Time) Summary {
	return Summary{c.ID, c.Serial, c.Status(now), c.URL, c.IssuedAt, c.ExpiresAt, c.Profile, c.Test, c.Photo != nil, c.Enrollment, c.Revocation}
}

// Revocation is when and why a card was revoked.
type Revocation struct {
	At     time.Time `json:"at"`
	Reason Reason    `json:"reason" enum:"unspecified,lost,left,replaced,withdrawn"`
}

// Reason is why a card is revoked. The revocation list publishes it.
type Reason string

// reasonCodes are those of RFC 5280, 5.3.1.
var reasonCodes = map[Reason]int{
	"unspecified": 0,
	"lost":        1, // keyCompromise: someone else may hold the access key
	"left":        3, // affiliationChanged
	"replaced":    4, // superseded
	"withdrawn":   9, // privilegeWithdrawn
}

// day writes the date in Brasília as each language does.
func day(t time.Time) lang.Text { return lang.T(civil.Of(t).String(), civil.Of(t).Brazilian()) }
