package capture

import (
	"strconv"
	"strings"

	"ficha/internal/lang"
)

// Position is a finger as ISO/IEC 19794-2 numbers them: 0 unknown, 1-5 right thumb to little finger, 6-10 left.
type Position uint8

// The ends of the range of positions.
const (
	UnknownFinger Position = 0
	FirstFinger   Position = 1
	LastFinger    Position = 10
)

var fingerNames = [...]lang.Text{
	lang.T("finger of unknown position", "dedo de posição desconhecida"),
	lang.T("right thumb", "polegar direito"),
	lang.T("right index finger", "indicador direito"),
	lang.T("right middle finger", "médio direito"),
	lang.T("right ring finger", "anular direito"),
	lang.T("right little finger", "mínimo direito"),
	lang.T("left thumb", "polegar esquerdo"),
	lang.T("left index finger", "indicador esquerdo"),
	lang.T("left middle finger", "médio esquerdo"),
	lang.T("left ring finger", "anular esquerdo"),
	lang.T("left little finger", "mínimo esquerdo"),
}

// Name returns the finger's everyday name.
func (p Position) Name() lang.Text {
	if p > LastFinger {
		return fingerNames[UnknownFinger]
	}
	return fingerNames[p]
}

// Slot returns the slot that holds this finger's print.
func (p Position) Slot() Slot { return Slot(fingerPrefix + strconv.Itoa(int(p))) }

// Reason says why a finger has no whole print (MI-CIN row 78).
type Reason string

// The reasons.
const (
	// Amputated may come with a partial print.
	Amputated Reason = "XX"
	// UnableToPrint is temporary, and comes with no print.
	UnableToPrint Reason = "UP"
)

// Unavailable is a finger and the reason why it has no whole print, written as in "3XX" or "10UP".
type Unavailable struct {
	Position Position
	Reason   Reason
}

// ParseUnavailable reads a code in any letter case, with any spaces, and with or without a hyphen or colon before the reason.
func ParseUnavailable(code string) (Unavailable, error) {
	compact := strings.ToUpper(strings.Join(strings.Fields(code), ""))
	for _, reason := range []Reason{Amputated, UnableToPrint} {
		digits, found := strings.CutSuffix(compact, string(reason))
		n, err := strconv.ParseUint(strings.TrimRight(digits, "-:"), 10, 8)
		if found && err == nil && Position(n) >= FirstFinger && Position(n) <= LastFinger {
			return Unavailable{Position(n), reason}, nil
		}
	}
	return Unavailable{}, lang.Errorf(
		"a finger code is a position from 1 to 10 followed by XX (amputated) or UP (unavailable), as in 3XX",
		"o código de um dedo é a posição de 1 a 10 seguida de XX (amputado) ou UP (indisponível), como em 3XX")
}

func (u Unavailable) String() string { return strconv.Itoa(int(u.Position)) + string(u.Reason) }

// MarshalText implements encoding.TextMarshaler.
func (u Unavailable) MarshalText() ([]byte, error) { return []byte(u.String()), nil }

// UnmarshalText implements encoding.TextUnmarshaler.
func (u *Unavailable) UnmarshalText(text []byte) (err error) {
	*u, err = ParseUnavailable(string(text))
	return err
}
