// Package an2 reads and writes ANSI/NIST-ITL transactions in the traditional encoding: the header (Type-1),
// text (Type-2), fingerprints (Types 4 and 14) and the face (Type-10). Other records are listed and passed over.
package an2

import (
	"time"

	"ficha/capture"
	"ficha/internal/lang"
)

// Transaction is one person's text and images.
type Transaction struct {
	// ID is the transaction control number (1.009).
	ID string
	// Date is the day of the transaction (1.005). Decode gives its midnight in UTC, or zero if it is no date.
	Date time.Time
	// Origin and Destination are the agencies (1.008, 1.007).
	Origin, Destination string
	// Captures may fill the slots of the face, the fingers and the slaps.
	Captures map[capture.Slot]Image
	// Unavailable comes from field 14.018, in finger order.
	Unavailable []capture.Unavailable
	// Fields takes a record's key path, such as "address/street", to its text.
	Fields map[string]string

	// Rest is what Decode found besides. Encode ignores it.
	Rest Rest
}

// Image is a plain image file and what its record says about it.
type Image struct {
	Data []byte
	// DPI is 0 if the record gives no resolution.
	DPI           int
	Width, Height int
	// Impression is 0 for live plain, 1 live rolled, 2 inked plain and 3 inked rolled. A face has none.
	Impression uint8
}

// Rest is the part of a transaction that an enrollment has no use for.
type Rest struct {
	// Version, Kind and Domain are fields 1.002, 1.004 and 1.013.
	Version, Kind, Domain string
	// Text holds the Type-2 fields that the mapping does not name, by tag.
	Text map[string]string
	// Records are those that filled no slot, in the file's order.
	Records []Skipped
}

// Skipped is a record that filled no slot.
type Skipped struct {
	Type   int
	Reason lang.Text
	// Position and Image are set for a fingerprint or photo that was read.
	Position int
	Image    Image
}

// Record types.
const (
	typeHeader    = 1
	typeText      = 2
	typeOldFinger = 4
	typePhoto     = 10
	typeFinger    = 14
)

// Fields of every tagged record.
const (
	fieldLength = 1
	fieldIDC    = 2
	fieldData   = 999
)

// Fields of Type-1.
const (
	fieldVersion     = 2
	fieldContent     = 3
	fieldKind        = 4
	fieldDate        = 5
	fieldDestination = 7
	fieldOrigin      = 8
	fieldID          = 9
	fieldScanned     = 11
	fieldTransmitted = 12
	fieldDomain      = 13
	fieldCharset     = 15
)

// Fields of Types 10 and 14; where the two differ, Type-10's name is first.
const (
	fieldSubject, fieldImpression = 3, 3
	fieldSource                   = 4
	fieldCaptured                 = 5
	fieldWidth                    = 6
	fieldHeight                   = 7
	fieldUnit                     = 8
	fieldScaleX                   = 9
	fieldScaleY                   = 10
	fieldCompression              = 11
	fieldColour, fieldDepth       = 12, 12
	fieldProfile, fieldPosition   = 13, 13
	fieldAmputated                = 18
	fieldPose                     = 20
)

const (
	unitPerInch       = 1
	unitPerCentimetre = 2

	plainRightThumb = 11
	plainLeftThumb  = 12

	dateLayout = "20060102"
)

var slapPositions = map[capture.Slot]int{capture.SlapRight: 13, capture.SlapLeft: 14, capture.SlapThumbs: 15}

// Holds reports whether a transaction has a place for a slot's image.
func Holds(slot capture.Slot) bool {
	_, finger := slot.Finger()
	return finger || slot == capture.Face || slot.Slap() != nil
}

func broken(en, pt string, args ...any) error {
	return &capture.Error{
		Fault:   capture.Unreadable,
		Message: lang.T("The ANSI/NIST transaction is damaged: %v.", "A transação ANSI/NIST está danificada: %v.").Fill(lang.T(en, pt).Fill(args...)),
		Advice:  lang.T("Export it again, and transfer it as a binary file.", "Exporte-a de novo e transfira-a como arquivo binário."),
	}
}
