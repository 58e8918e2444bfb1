// Package loose reads JSON and text as people save and type them: in any common encoding, with comments, trailing commas
// and curly quotes, and with numbers where text was meant. What is ambiguous is refused. No error repeats a value.
package loose

import (
	"encoding/json"
	"regexp"
	"strconv"
	"strings"

	"ficha/internal/lang"
)

// The limits on a JSON file.
const (
	MaxBytes = 256 << 10
	MaxDepth = 32
)

// Kind is the type of a Value.
type Kind uint8

// The kinds.
const (
	Null Kind = iota
	Bool
	Number
	String
	List
	Object
)

// Value is a JSON value as it was written.
type Value struct {
	Kind Kind
	// Text is a String's content, a Number's own spelling, or "true" or "false".
	Text  string
	Items []Value
	// Members are in the file's order, and keep repeated keys.
	Members []Member
}

// Member is one key of an object.
type Member struct {
	Key   string
	Value Value
}

// Blank reports whether v says nothing: null, white space, or a list or an object of nothing else.
func (v Value) Blank() bool {
	for _, item := range v.Items {
		if !item.Blank() {
			return false
		}
	}
	for _, member := range v.Members {
		if !member.Value.Blank() {
			return false
		}
	}
	return Clean(v.Text) == ""
}

var (
	zeroFraction = regexp.MustCompile(`^(\d+)\.00?$`) // Three zeros may be a Brazilian thousand.
	exponential  = regexp.MustCompile(`^(\d+)(?:\.(\d+))?[eE]\+?(\d\d?)$`)
)

// maxImpliedZeros is how many zeros an exponent may add. Beyond it, a spreadsheet has probably rounded digits away.
const maxImpliedZeros = 2

// Scalar returns a string, cleaned, or a number as text: 12.0 and 1.2e1 give "12".
// It returns false for other kinds, and for a number that has lost digits, such as 1.11445E+10.
func (v Value) Scalar() (string, bool) {
	if v.Kind != Number {
		return Clean(v.Text), v.Kind == String
	}
	if !strings.ContainsAny(v.Text, "eE") {
		return zeroFraction.ReplaceAllString(v.Text, "$1"), true
	}
	parts := exponential.FindStringSubmatch(v.Text)
	if parts == nil {
		return "", false
	}
	exponent, _ := strconv.Atoi(parts[3])
	fraction := strings.TrimRight(parts[2], "0")
	if exponent < len(fraction) || exponent-len(parts[2]) > maxImpliedZeros {
		return "", false
	}
	return parts[1] + fraction + strings.Repeat("0", exponent-len(fraction)), true
}

// Digits is Scalar for an identifier of a fixed width: a number gets back the leading zeros that it lost.
func (v Value) Digits(width int) (string, bool) {
	text, ok := v.Scalar()
	if ok && v.Kind == Number && len(text) < width && strings.Trim(text, "0123456789") == "" {
		text = strings.Repeat("0", width-len(text)) + text
	}
	return text, ok
}

// Bool reads true and false, 1 and 0, and yes and no in English or Portuguese.
func (v Value) Bool() (value, ok bool) {
	text, _ := v.Scalar()
	switch Word(text) {
	case "true", "1", "yes", "y", "sim", "s", "verdadeiro":
		return true, true
	case "false", "0", "no", "n", "nao", "falso":
		return false, true
	}
	return false, false
}

// JSON turns a file that Parse can read into standard JSON in UTF-8, with keys and values as they were written.
// A key that an object has twice, in whatever letter case, is an error.
func JSON(data []byte) ([]byte, error) {
	v, err := Parse(data)
	if err != nil {
		return nil, err
	}
	return v.standard()
}

func (v Value) standard() ([]byte, error) {
	plain, err := v.plain()
	if err != nil {
		return nil, err
	}
	return json.Marshal(plain)
}

var leadingZeros = regexp.MustCompile(`^(-?)0+(\d)`)

func (v Value) plain() (_ any, err error) {
	switch v.Kind {
	case Bool:
		return v.Text == "true", nil
	case Number:
		return json.Number(leadingZeros.ReplaceAllString(v.Text, "$1$2")), nil
	case String:
		return v.Text, nil
	case List:
		items := make([]any, len(v.Items))
		for i, item := range v.Items {
			if items[i], err = item.plain(); err != nil {
				return nil, err
			}
		}
		return items, nil
	case Object:
		return plainObject(v.Members)
	}
	return nil, nil
}

func plainObject(members []Member) (_ any, err error) {
	object, seen := map[string]any{}, map[string]bool{}
	for _, m := range members {
		key := strings.ToLower(strings.TrimSpace(m.Key))
		if seen[key] {
			return nil, lang.Errorf("the key %q appears twice: keep only one", "a chave %q aparece duas vezes: mantenha só uma", ShownKey(m.Key))
		}
		seen[key] = true
		if object[m.Key], err = m.Value.plain(); err != nil {
			return nil, err
		}
	}
	return object, nil
}
