package loose

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
	"golang.org/x/text/width"
)

// Clean gives typed text one spelling: NFC, single plain spaces and none at the ends, straight quotes, plain hyphens,
// no full-width forms, nothing invisible, and no UTF-8 misread as Windows-1252. Clean text stays as it is.
func Clean(text string) string {
	// One repair can uncover another.
	for {
		cleaned := norm.NFC.String(strings.Join(strings.Fields(strings.Map(plainRune, undoMojibake(text))), " "))
		if cleaned == text {
			return text
		}
		text = cleaned
	}
}

func plainRune(r rune) rune {
	switch {
	case r >= ' ' && r <= '~' && r != '`':
		return r
	case unicode.IsSpace(r):
		return ' '
	case strings.ContainsRune("‘’‛′´`ʼʻʹ", r):
		return '\''
	case strings.ContainsRune("“”„″", r):
		return '"'
	case r == '−' || unicode.Is(unicode.Pd, r):
		return '-'
	case unicode.In(r, unicode.Cf, unicode.Cc, unicode.Variation_Selector) || r == '\u034f':
		return -1
	case width.LookupRune(r).Kind() == width.EastAsianFullwidth:
		return width.LookupRune(r).Narrow()
	}
	return r
}

// Word returns a keyword in the form for comparing: lower case, with no accents and no final full stop.
func Word(text string) string {
	return strings.TrimRight(strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFKD.String(Clean(text))), ". ")
}

// Fold is Word with only letters and digits, for keys and place names: "Full Name", "fullName" and "full_name" fold alike.
func Fold(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return r
		}
		return -1
	}, Word(text))
}

const maxShownKey = 40

// ShownKey makes a key from a file fit for a message. It is cut short, and runs of digits, which may be personal, are hidden.
func ShownKey(key string) string {
	runes := []rune(Clean(key))
	runes = runes[:min(len(runes), maxShownKey)]
	const fewDigits = 2
	hide := len(strings.Map(func(r rune) rune {
		if unicode.IsDigit(r) {
			return r
		}
		return -1
	}, string(runes))) > fewDigits
	for i, r := range runes {
		if hide && unicode.IsDigit(r) {
			runes[i] = '#'
		} else if r == utf8.RuneError || !unicode.IsPrint(r) {
			runes[i] = '?'
		}
	}
	return string(runes)
}

// Nearest returns the known word that is most like word, and how unlike they are, from 0 (they fold alike) to 1.
func Nearest(word string, known []string) (nearest string, unlikeness float64) {
	typed := []rune(Fold(ShownKey(word)))
	unlikeness = 1
	for i, candidate := range known {
		folded := []rune(Fold(candidate))
		score := float64(editDistance(typed, folded)) / float64(max(len(typed), len(folded), 1))
		const shortestStem = 3
		if min(len(typed), len(folded)) >= shortestStem &&
			(strings.Contains(string(folded), string(typed)) || strings.Contains(string(typed), string(folded))) {
			score /= 2
		}
		if i == 0 || score < unlikeness {
			nearest, unlikeness = candidate, score
		}
	}
	return nearest, unlikeness
}

// editDistance counts insertions, deletions, changes and swaps of neighbours.
func editDistance(a, b []rune) int {
	older, previous, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		older, previous, row = previous, row, older
		row[0] = i + 1
		for j := range b {
			change := previous[j]
			if a[i] != b[j] {
				change++
			}
			row[j+1] = min(change, previous[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
