package cie

import (
	"strings"
	"unicode"

	der "golang.org/x/crypto/cryptobyte/asn1"

	"ficha/internal/brazil"
	"ficha/issuance/cie/internal/acert"
)

const (
	// specials is Tabela II of the portarias: what a certificate may hold beside letters and digits.
	specials = ` !"#$%&'()*+,-./:;=?@\`
	// unprintable are the specials that an ASN.1 PrintableString may not hold.
	unprintable = `!"#$%&*;@\`
)

var standIns = strings.NewReplacer("º", "O", "°", "O", "ª", "A", "[", "(", "]", ")")

func isAlphanumeric(r rune) bool { return r >= 'A' && r <= 'Z' || r >= '0' && r <= '9' }

func outsideAlphabet(r rune) bool { return !isAlphanumeric(r) && !strings.ContainsRune(specials, r) }

// inAlphabet judges another issuer's text, which may keep lower case.
func inAlphabet(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return outsideAlphabet(r) && (r < 'a' || r > 'z') })
}

// plain spells text in the certificate's alphabet. Any other sign parts words.
func plain(text string) string {
	return strings.Join(strings.FieldsFunc(brazil.ASCII(standIns.Replace(text)), func(r rune) bool { return r == ' ' || outsideAlphabet(r) }), " ")
}

// spellable reports whether plain keeps every letter and digit of text.
func spellable(text string) bool {
	return !strings.ContainsFunc(brazil.ASCII(standIns.Replace(text)), func(r rune) bool {
		return outsideAlphabet(r) && (unicode.In(r, unicode.L, unicode.N) || r == unicode.ReplacementChar)
	})
}

func alphanumerics(text string) string {
	return strings.Join(strings.FieldsFunc(text, func(r rune) bool { return !isAlphanumeric(r) }), "")
}

// asString is text as a PrintableString if it can be one, and otherwise as the other type.
func asString(text string, other der.Tag) acert.Value {
	if strings.ContainsAny(text, unprintable) {
		return acert.Value{Tag: other, Content: []byte(text)}
	}
	return acert.Value{Tag: der.PrintableString, Content: []byte(text)}
}

func truncated(text string, width int) string {
	return strings.TrimRight(text[:min(len(text), width)], " ")
}

// shortName fits a name into a common name. Middle names become initials, the last of them first, and then go.
func shortName(name string) string {
	const longestParticle = 3 // DE, DA, DOS
	words := strings.Fields(name)
	for i := len(words) - 2; i > 0 && len(strings.Join(words, " ")) > commonNameWidth; i-- {
		if len(words[i]) > longestParticle {
			words[i] = words[i][:1]
		}
	}
	for len(words) > 2 && len(strings.Join(words, " ")) > commonNameWidth {
		words = append(words[:len(words)-2], words[len(words)-1])
	}
	return truncated(strings.Join(words, " "), commonNameWidth)
}
