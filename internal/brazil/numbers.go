// Package brazil knows Brazil's document numbers, states and municipalities, the countries, and how names are spelled on documents.
// Its errors are causes in both languages, and never repeat the value.
package brazil

import (
	"strings"

	"ficha/internal/lang"
)

// The number of digits in each identifier.
const (
	CPFDigits          = 11
	PISDigits          = 11
	CNHDigits          = 11
	VoterIDDigits      = 12
	RegistryDigits     = 32
	CEPDigits          = 8
	MunicipalityDigits = 7
)

// ErrCheckDigit comes with the digits, for callers that only warn of it.
var ErrCheckDigit = lang.Errorf("its check digits do not match", "os dígitos verificadores não conferem")

var (
	errNotDigits   = lang.Errorf("it has characters other than digits and their mask", "há caracteres além dos dígitos e da máscara")
	errEqualDigits = lang.Errorf("all its digits are the same", "todos os dígitos são iguais")
	errFirstCEP    = lang.Errorf("no CEP is below 01000-000", "nenhum CEP é menor que 01000-000")
	errVoterState  = lang.Errorf("its ninth and tenth digits are not an electoral state, 01 to 28", "o nono e o décimo dígitos não são uma UF eleitoral, de 01 a 28")
)

// Unmask removes the spaces, full stops, hyphens and slashes of a mask, and the apostrophe with which spreadsheets mark text.
func Unmask(text string) string {
	return strings.Map(func(r rune) rune {
		if strings.ContainsRune(" .-/", r) {
			return -1
		}
		return r
	}, strings.TrimPrefix(text, "'"))
}

// AllDigits reports whether text is made of digits alone, and has some.
func AllDigits(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }

// Digits returns a number of a fixed length without its mask.
func Digits(text string, length int) (string, error) {
	digits := Unmask(text)
	if !AllDigits(digits) {
		return "", errNotDigits
	}
	if len(digits) != length {
		return "", lang.Errorf("it has %d digits instead of %d", "tem %d dígitos em vez de %d", len(digits), length)
	}
	return digits, nil
}

// CPF checks a taxpayer number, masked or not, and returns its 11 digits.
func CPF(text string) (string, error) {
	return checked(text, CPFDigits, func(d string) bool {
		return d[9] == complement(remainder(d, 10, 9, 8, 7, 6, 5, 4, 3, 2)) && d[10] == complement(remainder(d, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2))
	})
}

// MaskCPF writes 11 digits as 000.000.000-00.
func MaskCPF(digits string) string {
	if len(digits) != CPFDigits {
		return digits
	}
	return digits[:3] + "." + digits[3:6] + "." + digits[6:9] + "-" + digits[9:]
}

// PIS checks a PIS, PASEP, NIS or NIT and returns its 11 digits.
func PIS(text string) (string, error) {
	return checked(text, PISDigits, func(d string) bool { return d[10] == complement(remainder(d, 3, 2, 9, 8, 7, 6, 5, 4, 3, 2)) })
}

// CNH checks a driving licence's number and returns its 11 digits.
func CNH(text string) (string, error) {
	return checked(text, CNHDigits, func(d string) bool {
		return d[9] == complement(remainder(d, 2, 3, 4, 5, 6, 7, 8, 9, 10)) && d[10] == complement(remainder(d, 3, 4, 5, 6, 7, 8, 9, 10, 11, 2))
	})
}

// CEP checks a postal code and returns its 8 digits.
func CEP(text string) (string, error) {
	digits, err := Digits(text, CEPDigits)
	if err == nil && strings.HasPrefix(digits, "00") {
		return "", errFirstCEP
	}
	return digits, err
}

// VoterID checks a voter's number and returns its 12 digits.
// Sources disagree on whether São Paulo and Minas Gerais write a remainder of zero as 1, so both forms pass.
func VoterID(text string) (string, error) {
	digits, err := checked(text, VoterIDDigits, func(d string) bool {
		matches := func(zero byte) bool {
			digit := func(r int) byte {
				if r == 0 {
					return zero
				}
				return '0' + byte(r%10)
			}
			return d[10] == digit(remainder(d, 2, 3, 4, 5, 6, 7, 8, 9)) && d[11] == digit(remainder(d[8:], 7, 8, 9))
		}
		return matches('0') || (d[8:10] == "01" || d[8:10] == "02") && matches('1')
	})
	if err == nil && (digits[8:10] == "00" || digits[8:10] > "28") {
		return "", errVoterState
	}
	return digits, err
}

func checked(text string, length int, valid func(digits string) bool) (string, error) {
	digits, err := Digits(text, length)
	switch {
	case err != nil:
		return "", err
	case strings.Count(digits, digits[:1]) == length:
		return "", errEqualDigits
	case !valid(digits):
		return digits, ErrCheckDigit
	}
	return digits, nil
}

const modulus = 11

// remainder weighs the leading digits, one for each weight.
func remainder(digits string, weights ...int) int {
	sum := 0
	for i, weight := range weights {
		sum += int(digits[i]-'0') * weight
	}
	return sum % modulus
}

func complement(remainder int) byte {
	if remainder < 2 {
		return '0'
	}
	return '0' + byte(modulus-remainder)
}
