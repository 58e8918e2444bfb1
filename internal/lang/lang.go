// Package lang carries the messages that people read, in both of our languages.
package lang

import (
	"encoding/json"
	"errors"
	"fmt"
	"strings"
)

// Lang is a language that messages come in.
type Lang string

// The languages.
const (
	English    Lang = "en"
	Portuguese Lang = "pt-BR"
)

// Parse reads a language tag or a locale, such as "pt", "pt-BR" or "pt_BR.UTF-8".
func Parse(tag string) (Lang, bool) {
	base, _, _ := strings.Cut(strings.NewReplacer("_", "-", ".", "-").Replace(strings.TrimSpace(tag)), "-")
	switch strings.ToLower(base) {
	case "pt":
		return Portuguese, true
	case "en":
		return English, true
	}
	return English, false
}

// Text is one message in both languages. In JSON it is an object until In picks a language, and then a string.
type Text struct {
	EN string `json:"en"`
	PT string `json:"pt-BR"`
}

// T makes a Text.
func T(en, pt string) Text { return Text{EN: en, PT: pt} }

// Same is a Text that needs no translation.
func Same(s string) Text { return Text{EN: s, PT: s} }

// Fill formats both languages as fmt.Sprintf does. A Text argument follows the language,
// and a float64 gets a decimal comma in Portuguese.
func (t Text) Fill(args ...any) Text {
	en, pt := make([]any, len(args)), make([]any, len(args))
	for i, arg := range args {
		en[i], pt[i] = arg, arg
		switch v := arg.(type) {
		case Text:
			en[i], pt[i] = v.EN, v.PT
		case float64:
			pt[i] = decimalComma(v)
		}
	}
	return Text{EN: fmt.Sprintf(t.EN, en...), PT: fmt.Sprintf(t.PT, pt...)}
}

type decimalComma float64

func (d decimalComma) Format(f fmt.State, verb rune) {
	_, _ = f.Write([]byte(strings.Replace(fmt.Sprintf(fmt.FormatString(f, verb), float64(d)), ".", ",", 1)))
}

// Get returns the message in l.
func (t Text) Get(l Lang) string {
	if l == Portuguese {
		return t.PT
	}
	return t.EN
}

// In keeps only the message in l.
func (t Text) In(l Lang) Text { return Same(t.Get(l)) }

// String returns the English message or, after In, the one chosen.
func (t Text) String() string { return t.EN }

type bothLanguages Text

// MarshalJSON implements json.Marshaler.
func (t Text) MarshalJSON() ([]byte, error) {
	if t.EN == t.PT {
		return json.Marshal(t.EN)
	}
	return json.Marshal(bothLanguages(t))
}

// UnmarshalJSON implements json.Unmarshaler.
func (t *Text) UnmarshalJSON(data []byte) error {
	var s string
	if json.Unmarshal(data, &s) == nil {
		*t = Same(s)
		return nil
	}
	return json.Unmarshal(data, (*bothLanguages)(t))
}

// Errorf makes an error that an operator can read in either language.
func Errorf(en, pt string, args ...any) error {
	e := &translatedError{}
	for i, arg := range args {
		if cause, ok := arg.(error); ok {
			e.causes, args[i] = append(e.causes, cause), Of(cause)
		}
	}
	e.text = T(en, pt).Fill(args...)
	return e
}

type translatedError struct {
	text   Text
	causes []error
}

func (e *translatedError) Error() string   { return e.text.EN }
func (e *translatedError) Unwrap() []error { return e.causes }
func (e *translatedError) Text() Text      { return e.text }

// Of returns an error's message: translated if the error has a Text method, and as it is otherwise.
func Of(err error) Text {
	var translated interface {
		error
		Text() Text
	}
	if !errors.As(err, &translated) {
		return Same(err.Error())
	}
	// Keep whatever context was wrapped around the translated part.
	return T(err.Error(), strings.Replace(err.Error(), translated.Error(), translated.Text().PT, 1))
}
