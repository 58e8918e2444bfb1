package cin

import "ficha/capture"

// box is the room for an item on the card, in characters.
type box struct{ width, lines int }

// The room that MI-CIN's Tabela I gives each item.
var (
	issuingBodyBox = box{37, 2} // row 4
	placeBox       = box{36, 1} // row 11
	nameBox        = box{37, 2} // rows 20 and 21
	filiationBox   = box{37, 4} // row 22
	birthplaceBox  = box{19, 2} // row 26
)

const (
	maxOfficialTitle   = 18      // row 5
	maxSignatureBase64 = 500_000 // row 6
	maxAddress         = 255     // row 37
)

// Validity, by Decreto 10.977/2022, art. 15.
const (
	childYears   = 5
	adultYears   = 10
	adultFromAge = 12
	noExpiryAge  = 60
)

// fingerOrder is the order in which the card's fingerprint is chosen (Decreto 10.977/2022, art. 11 §5).
var fingerOrder = []capture.Position{1, 6, 2, 7, 3, 8, 4, 9, 5, 10, capture.UnknownFinger}

// The expressions that MI-CIN prescribes.
const (
	notOnCertificate = "não consta"
	notSigned        = "Não assinou nesse ato"
	noExpiry         = "Indeterminada"
)
