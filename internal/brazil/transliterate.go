package brazil

import (
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// transliterations spells the capitals that are more than one of A to Z with accents.
var transliterations = map[rune]string{
	// Latin, by ICAO 9303 part 3, and the letters that it leaves out by their usual stand-ins.
	'Æ': "AE", 'Ð': "D", 'Đ': "D", 'Ħ': "H", 'Ĳ': "IJ", 'Ŀ': "L", 'Ł': "L", 'Ŋ': "N", 'Ø': "OE", 'Œ': "OE", 'ß': "SS", 'ẞ': "SS",
	'Þ': "TH", 'Ŧ': "T", 'Ə': "A", 'Ɛ': "E", 'Ɨ': "I", 'Ɔ': "O", 'Ʉ': "U", 'Ɓ': "B", 'Ɗ': "D", 'Ƙ': "K", 'ﬁ': "FI", 'ﬂ': "FL", 'ﬀ': "FF",
	// Cyrillic, by ISO 9:1995. Its primes for the hard and soft signs are no letters, and are dropped.
	'А': "A", 'Б': "B", 'В': "V", 'Г': "G", 'Ґ': "G", 'Ѓ': "Ǵ", 'Д': "D", 'Ђ': "Đ", 'Е': "E", 'Ё': "Ë", 'Є': "Ê", 'Ж': "Ž", 'З': "Z",
	'Ѕ': "Ẑ", 'И': "I", 'І': "Ì", 'Ї': "Ï", 'Й': "J", 'Ј': "J", 'К': "K", 'Ќ': "Ḱ", 'Л': "L", 'Љ': "L", 'М': "M", 'Н': "N", 'Њ': "N",
	'О': "O", 'П': "P", 'Р': "R", 'С': "S", 'Т': "T", 'Ћ': "Ć", 'У': "U", 'Ў': "Ŭ", 'Ф': "F", 'Х': "H", 'Ц': "C", 'Ч': "Č", 'Џ': "D",
	'Ш': "Š", 'Щ': "Ŝ", 'Ъ': "", 'Ы': "Y", 'Ь': "", 'Э': "È", 'Ю': "Û", 'Я': "Â",
	// Greek, letter by letter.
	'Α': "A", 'Β': "V", 'Γ': "G", 'Δ': "D", 'Ε': "E", 'Ζ': "Z", 'Η': "I", 'Θ': "TH", 'Ι': "I", 'Κ': "K", 'Λ': "L", 'Μ': "M",
	'Ν': "N", 'Ξ': "X", 'Ο': "O", 'Π': "P", 'Ρ': "R", 'Σ': "S", 'Τ': "T", 'Υ': "Y", 'Φ': "F", 'Χ': "CH", 'Ψ': "PS", 'Ω': "O",
}

// simplify takes a capital one step towards A to Z: by the table, or by dropping its last accent.
func simplify(r rune) (string, bool) {
	if letters, known := transliterations[r]; known {
		return letters, true
	}
	if unicode.Is(unicode.Mn, r) {
		return "", true
	}
	parts := []rune(norm.NFD.String(string(r)))
	if last := len(parts) - 1; last > 0 && unicode.Is(unicode.Mn, parts[last]) {
		parts[0] = unicode.ToUpper(parts[0])
		return norm.NFC.String(string(parts[:last])), true
	}
	return "", false
}

// closesGreekDiphthong finds the upsilon of ΟΥ, ΑΥ and ΕΥ, which is written U.
func closesGreekDiphthong(previous, r rune) bool {
	return strings.ContainsRune("ΥΎ", r) && strings.ContainsRune("ΟΑΕ", previous)
}
