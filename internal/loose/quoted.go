package loose

import (
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"ficha/internal/lang"
)

// closers returns the quotes that may end a string that begins with r. Word processors curl them either way.
func closers(r rune) string {
	switch r {
	case '"', '\'':
		return string(r)
	case '“', '”', '„':
		return `“”"`
	case '‘', '’':
		return "‘’'"
	}
	return ""
}

func (p *parser) atQuote() bool {
	r, _ := utf8.DecodeRuneInString(p.rest())
	return closers(r) != ""
}

func (p *parser) quoted() (string, error) {
	opener, size := utf8.DecodeRuneInString(p.rest())
	p.at += size
	ends := closers(opener)
	var text strings.Builder
	for p.rest() != "" && p.rest()[0] != '\n' {
		r, size := utf8.DecodeRuneInString(p.rest())
		p.at += size
		if strings.ContainsRune(ends, r) && (opener == '"' || p.atBoundary()) {
			return text.String(), nil
		}
		if r == '\\' {
			var known bool
			if r, known = p.escape(); !known {
				return "", p.expected(lang.T(`an escape such as \n (write a backslash as \\)`, `um escape como \n (escreva a barra invertida como \\)`))
			}
		}
		text.WriteRune(r)
	}
	return "", p.expected(lang.T("a closing quote", "o fechamento das aspas"))
}

// atBoundary tells a closing quote from an apostrophe, as in 'D'ÁVILA'.
func (p *parser) atBoundary() bool {
	rest := strings.TrimLeft(p.rest(), " \t\u00a0")
	return rest == "" || strings.ContainsRune(",:}]\n/#'", rune(rest[0]))
}

func (p *parser) escape() (rune, bool) {
	const written, meant = `"'\/bfnrt`, "\"'\\/\b\f\n\r\t"
	if p.rest() != "" {
		if i := strings.IndexByte(written, p.rest()[0]); i >= 0 {
			p.at++
			return rune(meant[i]), true
		}
	}
	first, known := p.codeUnit("u")
	if !utf16.IsSurrogate(first) {
		return first, known
	}
	afterFirst := p.at
	second, _ := p.codeUnit(`\u`)
	pair := utf16.DecodeRune(first, second)
	if pair == utf8.RuneError {
		p.at = afterFirst
	}
	return pair, true
}

func (p *parser) codeUnit(prefix string) (rune, bool) {
	const hexDigits = 4
	digits, found := strings.CutPrefix(p.rest(), prefix)
	if !found || len(digits) < hexDigits {
		return 0, false
	}
	unit, err := strconv.ParseUint(digits[:hexDigits], 16, 16)
	if err != nil {
		return 0, false
	}
	p.at += len(prefix) + hexDigits
	return rune(unit), true
}
