package enroll

import (
	"encoding/json"
	"fmt"
	"slices"

	"ficha/capture"
	"ficha/quality/identity"
)

// Biometrics is what is kept of a person to find them again.
type Biometrics struct {
	CPF        string
	Descriptor []byte
	// Prints is a JSON object that takes finger positions to their versioned templates.
	Prints []byte
}

// Rival is an earlier enrollment with a similar face or the same CPF.
type Rival struct {
	ID      string
	SameCPF bool
	// Prints is nil if they are damaged.
	Prints []byte
}

// Biometrics returns false for an enrollment that is not searched for: a rejected one, a student's, or one without prints,
// since a face alone never makes a duplicate.
func (a *Assessment) Biometrics() (Biometrics, bool) {
	templates := a.templates()
	if len(templates) == 0 || a.Status() == Rejected || a.Portrait() == nil || a.Portrait().Descriptor == nil {
		return Biometrics{}, false
	}
	encoded, err := json.Marshal(templates)
	return Biometrics{CPF: a.CPF(), Descriptor: a.Portrait().Descriptor[:], Prints: encoded}, err == nil
}

// Confront compares the prints with those of earlier enrollments, and calls for a review of any conflict.
func (a *Assessment) Confront(rivals []Rival) error {
	own := a.templates().bare()
	type comparison struct {
		identity.Outcome
		err error
	}
	comparisons := onFreeCores(rivals, func(rival Rival) (c comparison) {
		var theirs templates
		if rival.Prints != nil {
			c.err = json.Unmarshal(rival.Prints, &theirs)
		}
		c.Outcome = identity.Compare(own, theirs.bare())
		return c
	})
	for i, rival := range rivals {
		switch c := comparisons[i]; {
		case c.err != nil:
			return fmt.Errorf("the prints of enrollment %s: %w", rival.ID, c.err)
		case rival.SameCPF && c.Outcome == identity.DifferentPeople:
			a.conflictsWith(Match{rival.ID, Mismatch})
		case !rival.SameCPF && c.Outcome == identity.SamePerson:
			a.conflictsWith(Match{rival.ID, Duplicate})
		}
	}
	a.confronted = !slices.ContainsFunc(rivals, func(r Rival) bool { return r.Prints == nil })
	return nil
}

func (a *Assessment) conflictsWith(m Match) {
	if !slices.ContainsFunc(a.matches, func(known Match) bool { return known.Code == m.Code }) {
		a.add(identityConflict(m.Code))
	}
	a.matches = append(a.matches, m)
}

type templates map[capture.Position]*Template

func (a *Assessment) templates() templates {
	all := templates{}
	for position, p := range a.prints {
		if position != capture.UnknownFinger && p.Template != nil {
			all[position] = p.Template
		}
	}
	return all
}

func (ts templates) bare() identity.Prints {
	bare := identity.Prints{}
	for position, t := range ts {
		bare[position] = t.Template
	}
	return bare
}
