package loose

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"ficha/internal/lang"
)

// Parse reads a JSON file in any encoding that Text knows. Beyond the standard it takes comments, trailing commas, keys without
// quotes, single and curly quotes, numbers with leading zeros, True, False and None, and a Markdown fence. Its errors are of type *Error.
func Parse(data []byte) (Value, error) {
	if len(data) > MaxBytes {
		return Value{}, errTooLarge
	}
	text, err := Text(data)
	if err != nil {
		return Value{}, err
	}
	p := &parser{text: text}
	p.skipFence()
	if p.rest() == "" {
		return Value{}, errEmpty
	}
	v, err := p.value(1)
	if err != nil {
		return Value{}, err
	}
	if p.skipFence(); p.rest() != "" {
		return Value{}, p.expected(lang.T("the end of the file", "o fim do arquivo"))
	}
	return v, nil
}

type parser struct {
	text string
	at   int
}

func (p *parser) rest() string { return p.text[p.at:] }

// skip passes white space and comments.
func (p *parser) skip() {
	for {
		rest := strings.TrimLeftFunc(p.rest(), func(r rune) bool { return unicode.IsSpace(r) || r > unicode.MaxASCII && unicode.Is(unicode.Cf, r) })
		p.at = len(p.text) - len(rest)
		closed := true
		switch {
		case strings.HasPrefix(rest, "//") || strings.HasPrefix(rest, "#"):
			_, rest, _ = strings.Cut(rest, "\n")
		case strings.HasPrefix(rest, "/*"):
			_, rest, closed = strings.Cut(rest[len("/*"):], "*/")
		default:
			return
		}
		if !closed {
			return
		}
		p.at = len(p.text) - len(rest)
	}
}

var fence = regexp.MustCompile("^(```+|~~~+)[A-Za-z5]*")

func (p *parser) skipFence() {
	p.skip()
	p.at += len(fence.FindString(p.rest()))
	p.skip()
}

// take passes the next token if it is the given one.
func (p *parser) take(token string) bool {
	p.skip()
	found := strings.HasPrefix(p.rest(), token)
	if found {
		p.at += len(token)
	}
	return found
}

func (p *parser) value(depth int) (Value, error) {
	switch {
	case p.take("{"):
		return p.object(depth)
	case p.take("["):
		return p.list(depth)
	case p.atQuote():
		text, err := p.quoted()
		return Value{Kind: String, Text: text}, err
	}
	return p.literal()
}

func (p *parser) object(depth int) (Value, error) {
	v := Value{Kind: Object}
	err := p.sequence(depth, "}", func() error {
		key, err := p.key()
		if err != nil {
			return err
		}
		if !p.take(":") {
			return p.expected(lang.T("a colon after the key", "dois-pontos depois da chave"))
		}
		value, err := p.value(depth + 1)
		v.Members = append(v.Members, Member{key, value})
		return err
	})
	return v, err
}

func (p *parser) list(depth int) (Value, error) {
	v := Value{Kind: List}
	err := p.sequence(depth, "]", func() error {
		item, err := p.value(depth + 1)
		v.Items = append(v.Items, item)
		return err
	})
	return v, err
}

func (p *parser) sequence(depth int, closer string, element func() error) error {
	if depth > MaxDepth {
		return errTooDeep
	}
	for !p.take(closer) {
		if err := element(); err != nil {
			return err
		}
		if !p.take(",") && !strings.HasPrefix(p.rest(), closer) {
			return p.expected(lang.T("a comma or %s", "uma vírgula ou %s").Fill(closer))
		}
	}
	return nil
}

func (p *parser) key() (string, error) {
	if p.atQuote() {
		return p.quoted()
	}
	word := p.word()
	if word == "" {
		return "", p.expected(lang.T("a key in quotes", "uma chave entre aspas"))
	}
	p.at += len(word)
	return word, nil
}

// word returns the unquoted token that comes next, without passing it.
func (p *parser) word() string {
	after := strings.TrimLeftFunc(p.rest(), func(r rune) bool {
		return unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune("_.+-$", r)
	})
	return p.text[p.at : len(p.text)-len(after)]
}

var number = regexp.MustCompile(`^-?\d+(\.\d+)?([eE][+-]?\d+)?$`)

func (p *parser) literal() (Value, error) {
	word := p.word()
	var v Value
	switch lower := strings.ToLower(word); {
	case lower == "true" || lower == "false":
		v = Value{Kind: Bool, Text: lower}
	case number.MatchString(word):
		v = Value{Kind: Number, Text: word}
	case lower != "null" && lower != "none":
		return v, p.expected(lang.T("a value (text, dates and masked numbers go in quotes)", "um valor (textos, datas e números com máscara vão entre aspas)"))
	}
	p.at += len(word)
	return v, nil
}

func (p *parser) expected(what lang.Text) error {
	if p.rest() == "" {
		return &Error{BadSyntax,
			lang.T("The JSON ends too soon: it lacks %s.", "O JSON termina antes da hora: falta %s.").Fill(what),
			lang.T("Check that the whole file was saved and sent.", "Confira se o arquivo foi salvo e enviado por inteiro.")}
	}
	before := p.text[:p.at]
	line := strings.Count(before, "\n") + 1
	column := utf8.RuneCountInString(before[strings.LastIndexByte(before, '\n')+1:]) + 1
	return &Error{BadSyntax,
		lang.T("The file is not valid JSON: line %d, column %d should have %s.",
			"O arquivo não é JSON válido: na linha %d, coluna %d, deveria haver %s.").Fill(line, column, what),
		lang.T("Correct the file at that place, or export it again as JSON.", "Corrija o arquivo nesse ponto, ou exporte-o de novo como JSON.")}
}
