package cin

import (
	"fmt"
	"strings"

	"ficha/enroll/record"
	"ficha/internal/brazil"
	"ficha/internal/civil"
)

// The TD1 zone of ICAO 9303 part 5.
const (
	filler       = "<"
	mrzWidth     = 30
	numberWidth  = 9
	mrzSeparator = filler + filler
)

// travelDocument is what a TD1 zone says.
type travelDocument struct {
	state, number, sex, nationality string
	born, expires                   civil.Date
	surname, givenNames             string
}

func machineReadableZone(r *record.Record, expires civil.Date) []string {
	surname, givenNames := strings.TrimPrefix(r.FullName, r.GivenNames+" "), r.GivenNames
	if surname == r.FullName {
		givenNames = "" // A name that cannot be divided is all primary identifier.
	}
	return travelDocument{brazil.Code, r.CPF, r.Sex, r.Nationality, r.BirthDate, expires, surname, givenNames}.lines()
}

func (d travelDocument) lines() []string {
	first := fill("I"+filler+d.state+documentNumber(d.number), mrzWidth)
	born, expires := withCheck(mrzDate(d.born)), withCheck(mrzDate(d.expires))
	second := fill(born+fill(strings.TrimSuffix(d.sex, "X"), 1)+expires+d.nationality, mrzWidth-1)
	composite := checkDigit(first[5:] + born + expires + second[18:])
	return []string{first, second + composite, fill(mrzName(d.surname, d.givenNames), mrzWidth)}
}

// documentNumber continues a long number in the optional data, with a filler in place of its check digit, which comes last.
func documentNumber(number string) string {
	if len(number) <= numberWidth {
		return withCheck(fill(number, numberWidth))
	}
	return number[:numberWidth] + filler + number[numberWidth:] + checkDigit(number)
}

// mrzDate writes fillers for what is unknown.
func mrzDate(d civil.Date) string {
	digits := strings.ReplaceAll(d.String(), "-", "")
	return fill(digits, len("YYYYMMDD"))[len("YY"):]
}

func fill(text string, width int) string {
	return text + strings.Repeat(filler, max(0, width-len(text)))
}

func withCheck(field string) string { return field + checkDigit(field) }

func checkDigit(field string) string {
	sum := 0
	for i, c := range field {
		value := max(0, strings.IndexRune("0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ", c))
		sum += value * [...]int{7, 3, 1}[i%3]
	}
	return fmt.Sprint(sum % 10)
}

// mrzName keeps at least the first letter of the given names. A name that is cut ends in a letter at the last position.
func mrzName(surname, givenNames string) string {
	primary, secondary := components(surname), components(givenNames)
	if len(primary) == 0 || len(secondary) == 0 {
		return truncate(append(primary, secondary...), mrzWidth)
	}
	first := truncate(primary, mrzWidth-len(mrzSeparator)-1) + mrzSeparator
	return first + truncate(secondary, mrzWidth-len(first))
}

// components spells a name in A to Z. Spaces and hyphens part it, and other punctuation vanishes.
func components(name string) []string {
	return strings.Fields(strings.Map(func(r rune) rune {
		switch {
		case r >= 'A' && r <= 'Z':
			return r
		case r == ' ' || r == '-':
			return ' '
		}
		return -1
	}, brazil.ASCII(name)))
}

// truncate joins a name's components within width. If the cut would fall on a filler, the component before it yields a letter.
func truncate(parts []string, width int) string {
	whole := strings.Join(parts, filler)
	if len(whole) <= width {
		return whole
	}
	if whole[width-1:width] != filler {
		return whole[:width]
	}
	kept := strings.Split(whole[:width+1], filler)
	for i := len(kept) - 2; i >= 0; i-- {
		if len(kept[i]) > 1 {
			kept[i] = kept[i][:len(kept[i])-1]
			return strings.Join(kept, filler)
		}
	}
	return whole[:width-1] + whole[width:width+1]
}
