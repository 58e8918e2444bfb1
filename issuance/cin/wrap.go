package cin

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"ficha/internal/brazil"
)

func length(text string) int { return utf8.RuneCountInString(text) }

// wrap breaks text into lines of the box's width, and reports whether they fit the box.
// It divides a word only if hyphenate is set, or if no line could hold it.
func (b box) wrap(text string, hyphenate bool) (lines []string, fits bool) {
	rest := []rune(text)
	for len(rest) > b.width {
		end, divided := b.lineEnd(rest, hyphenate)
		line := strings.TrimSpace(string(rest[:end]))
		if divided {
			line += "-"
		}
		lines, rest = append(lines, line), []rune(strings.TrimSpace(string(rest[end:])))
	}
	if len(rest) > 0 {
		lines = append(lines, string(rest))
	}
	return lines, len(lines) <= b.lines && length(text) <= b.width*b.lines
}

// lineEnd returns where to end the first line of a text that is longer than one, and whether that is inside a word.
func (b box) lineEnd(text []rune, hyphenate bool) (end int, divided bool) {
	between := b.width
	for between > 0 && text[between] != ' ' && text[between-1] != '-' {
		between--
	}
	if between > 0 && !hyphenate {
		return between, false
	}
	const shortestPart = 2
	for end = b.width - 1; end > between+shortestPart; end-- {
		if beginsSyllable(text, end) {
			return end, true
		}
	}
	if between > 0 {
		return between, false
	}
	return b.width - 1, true
}

// beginsSyllable follows Portuguese: a syllable begins at one consonant, or an inseparable pair, before a vowel.
func beginsSyllable(text []rune, at int) bool {
	letter := func(i int) string {
		if i >= len(text) || !unicode.IsLetter(text[i]) {
			return " "
		}
		return (brazil.ASCII(string(text[i])) + " ")[:1]
	}
	vowel := func(i int) bool { return strings.Contains("AEIOUY", letter(i)) }
	pair := func(i int) bool {
		return slices.Contains(strings.Fields("CH LH NH BL CL FL GL PL BR CR DR FR GR PR TR VR"), letter(i)+letter(i+1))
	}
	if letter(at-1) == " " || letter(at) == " " || vowel(at) || pair(at-1) {
		return false
	}
	return vowel(at+1) || pair(at) && vowel(at+2)
}
