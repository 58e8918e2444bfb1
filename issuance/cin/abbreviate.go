package cin

import (
	"iter"
	"slices"
	"strings"
	"unicode"
)

var (
	particles = strings.Fields("DA DAS DE DI DO DOS DU E DEL DELLA VAN VON")
	// agnomes tell generations apart, and follow the last surname.
	agnomes = strings.Fields("FILHO FILHA JUNIOR JÚNIOR NETO NETTO NETA BISNETO BISNETA SOBRINHO SOBRINHA SEGUNDO TERCEIRO II III IV")
)

// shorten returns the fullest abbreviation of a name that fits the box. The suffix follows it whole.
func (b box) shorten(name, suffix string) []string {
	var words []string
	for words = range abbreviations(strings.Fields(name)) {
		if lines, fits := b.wrap(strings.Join(words, " ")+suffix, false); fits {
			return lines
		}
	}
	// The official rule has run out. Divide words, then drop initials from the right, then cut letters from the longest word.
	for {
		if lines, fits := b.wrap(strings.Join(words, " ")+suffix, true); fits {
			return lines
		}
		if last := lastSurname(words); last > 1 {
			words = slices.Delete(words, last-1, last)
			continue
		}
		longest := slices.Index(words, slices.MaxFunc(words, func(a, b string) int { return length(a) - length(b) }))
		words[longest] = string([]rune(words[longest])[:length(words[longest])-1])
	}
}

// abbreviations yields ever shorter forms of a name, by Resolução CEFIC 15/2023, art. 2: without its particles,
// and then with one more word cut to its initial, from the next-to-last back to the second.
func abbreviations(name []string) iter.Seq[[]string] {
	return func(yield func([]string) bool) {
		var words []string
		for i, word := range name {
			if i == 0 || i == len(name)-1 || !slices.Contains(particles, word) {
				words = append(words, word)
			}
		}
		if !yield(words) {
			return
		}
		for i := lastSurname(words) - 1; i > 0; i-- {
			words[i] = initial(words[i])
			if !yield(words) {
				return
			}
		}
	}
}

// lastSurname returns the place of the last word, or of the one before it if the last is an agnome.
func lastSurname(words []string) int {
	last := len(words) - 1
	if last > 1 && slices.Contains(agnomes, words[last]) {
		return last - 1
	}
	return last
}

func initial(word string) string {
	for _, r := range word {
		if unicode.IsLetter(r) {
			return string(r)
		}
	}
	return string([]rune(word)[:1])
}
