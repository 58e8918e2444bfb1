package cie

import (
	"reflect"
	"slices"
	"strings"
	"unicode/utf8"

	"ficha/internal/lang"
	"ficha/internal/loose"
	"ficha/quality"
)

const (
	// studentSubject heads the subjects of findings: a student stands in a record's place.
	studentSubject = "record"
	// likelyTypo is how unlike a known key an unknown one may be and still be taken for a misspelling of it.
	likelyTypo   = 0.35
	maxTextRunes = 255
)

// field is one value of a student file, and the place where its faults are noted.
type field struct {
	loose.Value
	path     string
	findings *[]quality.Finding
}

func (f field) note(severity quality.Severity, code string, problem, advice lang.Text) {
	message := lang.Same("%s: %s.").Fill(strings.TrimPrefix(f.path, studentSubject+"/"), problem)
	*f.findings = append(*f.findings, quality.Finding{
		Code: code, Severity: severity, Subject: f.path, Message: message, Advice: advice,
	})
}

func (f field) reject(code string, problem, advice lang.Text) {
	f.note(quality.Error, code, problem, advice)
}

func (f field) required() field {
	if f.Blank() {
		f.reject("record.required", lang.T("it is missing", "não foi informado"), lang.T("Fill it in.", "Preencha-o."))
	}
	return f
}

func (f field) child(key string, value loose.Value) field {
	return field{value, f.path + "/" + key, f.findings}
}

// members returns a field for each of keys, matched in any spelling that folds alike.
func (f field) members(keys ...string) map[string]field {
	found := map[string]field{}
	if f.Kind != loose.Object && !f.Blank() {
		f.reject("record.wrong_type", lang.T("it is not an object", "não é um objeto"),
			lang.T("Give it between { and }, with the keys %s.", "Informe-o entre { e }, com as chaves %s.").Fill(strings.Join(keys, ", ")))
	}
	if f.Kind != loose.Object {
		f.findings = new([]quality.Finding) // Its members' absence is no further fault.
	}
	for _, key := range keys {
		found[key] = f.child(key, loose.Value{})
	}
	for _, m := range f.Members {
		switch key, unlikeness := loose.Nearest(m.Key, keys); {
		case m.Value.Blank():
		case unlikeness > likelyTypo:
			f.child(loose.ShownKey(m.Key), m.Value).note(quality.Warning, "record.unknown_key",
				lang.T("the key is unknown, and was ignored", "a chave é desconhecida e foi ignorada"),
				lang.T("The keys here are %s.", "As chaves aqui são %s.").Fill(strings.Join(keys, ", ")))
		case unlikeness > 0:
			f.child(loose.ShownKey(m.Key), m.Value).note(quality.Error, "record.unknown_key",
				lang.T("the key is unknown", "a chave é desconhecida"),
				lang.T("Write %s if that is meant, or remove it.", "Escreva %s, se for o caso, ou retire-a.").Fill(key))
		case !found[key].Blank() && !reflect.DeepEqual(found[key].Value, m.Value):
			found[key].note(quality.Error, "record.duplicate_key",
				lang.T("it is given twice, with different values", "aparece duas vezes, com valores diferentes"),
				lang.T("Keep only one.", "Mantenha só um."))
		default:
			found[key] = f.child(key, m.Value)
		}
	}
	return found
}

// placeholders are what people type for a value that does not exist.
var placeholders = []string{"", "null", "none", "n/a", "#n/a", "#n/d", "n/d", "nan", "-", "--", "nao consta", "nao possui", "nao informado"}

// Blank reports whether the field says nothing.
func (f field) Blank() bool {
	return f.Value.Blank() || f.Kind == loose.String && slices.Contains(placeholders, loose.Word(f.Text))
}

// text returns a cleaned scalar, or "" if there is none. A number gets leading zeros up to width.
func (f field) text(width int) string {
	if f.Blank() {
		return ""
	}
	text, ok := f.Digits(width)
	switch {
	case !ok:
		f.reject("record.wrong_type", lang.T("it is not text, or is a number that lost digits", "não é texto, ou é um número que perdeu dígitos"),
			lang.T("Write it in full, in quotes.", "Escreva-o por inteiro, entre aspas."))
	case utf8.RuneCountInString(text) > maxTextRunes:
		f.reject("record.too_long", lang.T("it has more than %d characters", "tem mais de %d caracteres").Fill(maxTextRunes), lang.T("Shorten it.", "Abrevie-o."))
	default:
		return text
	}
	return ""
}
