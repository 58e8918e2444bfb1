package capture

import (
	"slices"
	"strconv"
	"strings"
)

// Slot is a place for one file in an enrollment. Fingers have the slots "finger-0" to "finger-10".
type Slot string

// The slots other than single fingers.
const (
	Face        Slot = "face"
	Signature   Slot = "signature"
	SlapRight   Slot = "slap-right"
	SlapLeft    Slot = "slap-left"
	SlapThumbs  Slot = "slap-thumbs"
	Card        Slot = "card"
	Transaction Slot = "transaction"
	// Record names the upload's part, or the folder's file, that holds the record.
	Record Slot = "record"
	// Student takes the place of Record in a student's enrollment.
	Student Slot = "student"
)

const fingerPrefix = "finger-"

var slotOrder = func() []Slot {
	slots := []Slot{Record, Student, Face}
	for p := UnknownFinger; p <= LastFinger; p++ {
		slots = append(slots, p.Slot())
	}
	return append(slots, SlapRight, SlapLeft, SlapThumbs, Card, Transaction, Signature)
}()

// Slots returns every slot, in the order in which reports list them.
func Slots() []Slot { return slices.Clone(slotOrder) }

// Finger returns the position of a single finger's slot.
func (s Slot) Finger() (Position, bool) {
	digits, found := strings.CutPrefix(string(s), fingerPrefix)
	n, err := strconv.ParseUint(digits, 10, 8)
	if !found || err != nil || Position(n) > LastFinger {
		return UnknownFinger, false
	}
	return Position(n), true
}

// Slap returns the fingers of a slap's slot, from left to right in an upright image, and nil for any other slot.
func (s Slot) Slap() []Position {
	switch s {
	case SlapRight:
		return []Position{2, 3, 4, 5}
	case SlapLeft:
		return []Position{10, 9, 8, 7}
	case SlapThumbs:
		return []Position{6, 1}
	}
	return nil
}
