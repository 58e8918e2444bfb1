package brazil

import (
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"ficha/internal/lang"
	"ficha/internal/loose"
)

// Alphabet is the set of characters that a name may have. A to Z and the space are always in it.
type Alphabet struct{ others map[rune]bool }

// DefaultAlphabet stands in for MI-CIN's Tabela IV, whose text is not published: the apostrophe, the hyphen,
// and the capitals of Latin-1 and Latin Extended-A that are one of A to Z with an accent.
var DefaultAlphabet = sync.OnceValue(func() Alphabet {
	others := map[rune]bool{'\'': true, '-': true}
	for r := 'À'; r <= 'Ž'; r++ {
		if unicode.IsUpper(r) && norm.NFD.String(string(r))[0] < utf8.RuneSelf {
			others[r] = true
		}
	}
	return Alphabet{others}
})

// ParseAlphabet reads a text file that lists the characters allowed beside A to Z. Letter case, white space, commas,
// semicolons and lines that begin with # do not count.
func ParseAlphabet(data []byte) (Alphabet, error) {
	text, err := loose.Text(data)
	if err != nil {
		return Alphabet{}, err
	}
	others := map[rune]bool{}
	for line := range strings.Lines(text) {
		if line = loose.Clean(line); strings.HasPrefix(line, "#") {
			continue
		}
		for _, r := range strings.ToUpper(line) {
			switch {
			case strings.ContainsRune(" ,;", r):
			case unicode.Is(unicode.Latin, r) && unicode.IsLetter(r) || strings.ContainsRune("'-.", r):
				others[r] = true
			default:
				return Alphabet{}, lang.Errorf("remove %#U: an alphabet holds only Latin letters, the apostrophe, the hyphen and the full stop",
					"retire %#U: um alfabeto só tem letras latinas, o apóstrofo, o hífen e o ponto", r)
			}
		}
	}
	if len(others) == 0 {
		return Alphabet{}, lang.Errorf("the alphabet is empty: list the characters that names may have", "o alfabeto está vazio: liste os caracteres que os nomes podem ter")
	}
	return Alphabet{others}, nil
}

func (a Alphabet) has(r rune) bool { return r >= 'A' && r <= 'Z' || r == ' ' || a.others[r] }

// ErrDigitInName is the error for Arabic numerals, which MI-CIN wants in words or in Roman numerals.
var ErrDigitInName = lang.Errorf("it has a digit", "contém um algarismo")

var errNoLetter = lang.Errorf("it has no letter", "não tem nenhuma letra")

// Name spells a name in the alphabet: cleaned, in capitals and NFC, and with other letters transliterated, which it reports.
func (a Alphabet) Name(text string) (name string, transliterated bool, err error) {
	var spelled strings.Builder
	capitals := []rune(norm.NFC.String(strings.ToUpper(loose.Clean(text))))
	for i, r := range capitals {
		if unicode.IsDigit(r) {
			return "", false, ErrDigitInName
		}
		letters, known := a.spell(r)
		if !known {
			return "", false, lang.Errorf("its character number %d is not in the alphabet for names", "o caractere número %d não está no alfabeto dos nomes", i+1)
		}
		if i > 0 && closesGreekDiphthong(capitals[i-1], r) {
			letters = "U"
		}
		transliterated = transliterated || !a.has(r)
		spelled.WriteString(letters)
	}
	name = strings.Join(strings.Fields(spelled.String()), " ")
	if !strings.ContainsFunc(ASCII(name), unicode.IsLetter) {
		return "", false, errNoLetter
	}
	return name, transliterated, nil
}

// spell writes one capital in the alphabet, shedding no more than it must: Ễ becomes Ê where Ê is allowed.
func (a Alphabet) spell(r rune) (string, bool) {
	if a.has(r) {
		return string(r), true
	}
	simpler, known := simplify(r)
	var spelled string
	for _, part := range simpler {
		letters, ok := a.spell(part)
		spelled, known = spelled+letters, known && ok
	}
	return spelled, known
}

// ASCII returns text in capitals, with its letters reduced to A to Z. Other characters stay as they are.
func ASCII(text string) string {
	var plain strings.Builder
	for _, r := range norm.NFC.String(strings.ToUpper(text)) {
		letters, known := Alphabet{}.spell(r)
		if !known {
			letters = string(r)
		}
		plain.WriteString(letters)
	}
	return plain.String()
}
