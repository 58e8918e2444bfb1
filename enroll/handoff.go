package enroll

import (
	"regexp"
	"strings"
	"time"

	"ficha/capture"
)

// Handoff is a package that waits for issuance.
type Handoff struct {
	// ID is the enrollment's.
	ID        string    `json:"id"`
	Revision  int       `json:"revision"`
	SHA256    string    `json:"sha256"`
	Size      int       `json:"size"`
	CreatedAt time.Time `json:"created_at"`
	// Follows is the enrollment of the same CPF that this one had to wait for, if any.
	Follows string `json:"follows,omitempty"`
}

// Acknowledgement is issuance's word that it has a package.
type Acknowledgement struct {
	// Espelho is the number of the physical card (MI-CIN row 14). It may follow in a later acknowledgement.
	Espelho string `json:"espelho,omitempty" maxLength:"12"`
	// Revision, if given, must be the package's.
	Revision int `json:"revision,omitempty"`
}

// Return is issuance's refusal of a package. Its reason reaches the kiosk.
type Return struct {
	Reason   string         `json:"reason" maxLength:"1000"`
	Revision int            `json:"revision,omitempty"`
	Retake   []capture.Slot `json:"retake,omitempty"`
}

var espelhoPattern = regexp.MustCompile(`^[A-Z0-9]*$`)

// Acknowledge records that issuance has the package. Repeating it changes nothing.
func (e *Enrollment) Acknowledge(a Acknowledgement) (changed bool, err error) {
	espelho := strings.ToUpper(strings.TrimSpace(a.Espelho))
	switch {
	case len(espelho) > maxEspelhoLength || !espelhoPattern.MatchString(espelho):
		return false, refuse(Invalid, "The Espelho number has up to %d letters and digits.",
			"O número do espelho tem até %d letras e dígitos.", maxEspelhoLength)
	case !e.Status.Passed():
		return false, e.errNoPackage()
	case a.Revision != 0 && a.Revision != e.Revision:
		return false, errStale(e.Revision)
	case e.Status == HandedOff && (espelho == "" || espelho == e.Espelho):
		return false, nil
	case e.Espelho != "":
		return false, refuse(Conflict, "This package was already acknowledged with another Espelho number; do not print it twice.",
			"Este pacote já foi confirmado com outro número de espelho; não o imprima duas vezes.")
	}
	e.Status, e.Espelho = HandedOff, espelho
	return true, nil
}

// Return sends the enrollment back to its kiosk with issuance's reason.
func (e *Enrollment) Return(r Return) error {
	if err := checkReason(r.Reason, r.Retake); err != nil {
		return err
	}
	switch {
	case e.Status != Accepted:
		return e.errNoPackage()
	case r.Revision != 0 && r.Revision != e.Revision:
		return errStale(e.Revision)
	}
	e.reject(issuanceRefused(strings.TrimSpace(r.Reason)), r.Retake)
	return nil
}

func (e *Enrollment) errNoPackage() error {
	if e.Status == Erased {
		return ErrErased
	}
	return refuse(Conflict, "No package is waiting: the enrollment is %s.", "Nenhum pacote aguarda: o cadastro está em %s.", e.Status)
}
