package brazil

import (
	"strconv"
	"strings"

	"ficha/internal/lang"
)

// Registry is the 32-digit number (matrícula) of a civil registry entry, by Provimento CNJ 149/2023, art. 473:
// office 6, collection 2, service 2, year 4, book type 1, book 5, page 3, entry 7, check digits 2.
type Registry string

const (
	civilRegistryService = "55"
	registryBody         = RegistryDigits - 2
	// uncheckedMark stands for the check digits on certificates from offices that could not compute them.
	uncheckedMark = "XX"
)

var errRegistryService = lang.Errorf("its ninth and tenth digits are not 55, the code of the civil registry", "o nono e o décimo dígitos não são 55, o código do registro civil")

// ParseRegistry checks a registry number, masked or not.
func ParseRegistry(text string) (Registry, error) {
	body, unchecked := strings.CutSuffix(strings.ToUpper(Unmask(text)), uncheckedMark)
	if unchecked {
		text = body + "00"
	}
	digits, err := Digits(text, RegistryDigits)
	switch {
	case err != nil:
		return "", err
	case digits[8:10] != civilRegistryService:
		return "", errRegistryService
	case unchecked:
		return Registry(body + uncheckedMark), nil
	case digits[registryBody] != registryDigit(digits[:registryBody]) || digits[registryBody+1] != registryDigit(digits[:registryBody+1]):
		return "", ErrCheckDigit
	}
	return Registry(digits), nil
}

func registryDigit(digits string) byte {
	weights := make([]int, len(digits))
	for i := range weights {
		weights[i] = (i + RegistryDigits - len(digits)) % modulus
	}
	return "01234567891"[remainder(digits, weights...)]
}

// Unchecked reports whether the number has XX for check digits.
func (r Registry) Unchecked() bool { return strings.HasSuffix(string(r), uncheckedMark) }

// Year returns the year of the entry.
func (r Registry) Year() int {
	year, _ := strconv.Atoi(string(r[10:14]))
	return year
}

// BirthOrMarriage reports whether the entry is in a book of births (1), marriages (2 and 3), or Livro E (7),
// which holds those transcribed from abroad.
func (r Registry) BirthOrMarriage() bool { return strings.IndexByte("1237", r[14]) >= 0 }

// Masked returns the number in groups, as certificates show it.
func (r Registry) Masked() string {
	var groups []string
	for _, size := range []int{6, 2, 2, 4, 1, 5, 3, 7, 2} {
		groups, r = append(groups, string(r[:size])), r[size:]
	}
	return strings.Join(groups, " ")
}
