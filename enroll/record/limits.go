package record

// The numbers of MI-CIN's business rules. The lengths of its items stand in the table of items.
const (
	firstBirthYear   = 1901 // row 33
	representedBelow = 16   // row 35
	filiationsOnCard = 4    // row 22
	maxName          = 255  // row 20
	maxSourceText    = 120  // row 48
	maxDiagnosis     = 6    // row 92
	maxPhone         = 14   // rows 93 and 98
	maxEmail         = 80   // row 97
)

// Our own numbers.
const (
	maxListItems  = 50
	maxFindings   = 100
	maxTableBytes = 16 << 20
	minPhone      = 8
	// registryLikeDigits is how many digits in a row make a source document's number an attempt at a registry number.
	registryLikeDigits = 24
	// registryStrayLetters is how many letters such an attempt may have before it counts as free text.
	registryStrayLetters = 6
	// maxRespelling is how unlike, from 0 to 1, two spellings of one municipality may be: Açu and Assú.
	maxRespelling = 0.5
	// misplacedKeyPenalty makes a key of the same section the nearer of two that are about as alike.
	misplacedKeyPenalty = 0.2
)
