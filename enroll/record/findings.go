package record

import (
	"path"

	"ficha/internal/lang"
	"ficha/quality"
)

const subjectRoot = "record"

// The codes of findings.
const (
	codeRequired       = "record.required"
	codeUnknownKey     = "record.unknown_key"
	codeDuplicateKey   = "record.duplicate_key"
	codeWrongType      = "record.wrong_type"
	codeInvalid        = "record.invalid"
	codeCheckDigit     = "record.check_digit"
	codeUnknownCode    = "record.unknown_code"
	codeTooLong        = "record.too_long"
	codeAlphabet       = "record.alphabet"
	codeOutOfRange     = "record.out_of_range"
	codeExpired        = "record.expired"
	codeConflict       = "record.conflict"
	codeTransliterated = "record.transliterated"
	codeUnusual        = "record.unusual"
	codeTooManyFaults  = "record.too_many_faults"
)

// fault is a finding before it has a place. Its cause is a clause about the item, and never holds the item's value.
type fault struct {
	code          string
	cause, advice lang.Text
	// mild makes it a warning, and keeps the value.
	mild bool
}

func refuse(code string, cause, advice lang.Text) *fault {
	return &fault{code: code, cause: cause, advice: advice}
}

func caution(code string, cause, advice lang.Text) *fault {
	return &fault{code: code, cause: cause, advice: advice, mild: true}
}

// place is a key path, and the entry of the list along it, from 1, if there is one.
type place struct {
	path  string
	entry int
}

func at(path string) place { return place{path: path} }

func (p place) child(key string) place { return place{path.Join(p.path, key), p.entry} }

func (p place) label() lang.Text {
	name := itemsByPath()[p.path].name
	if p.entry > 0 {
		return lang.T("%s, entry %d", "%s, item %d").Fill(name, p.entry)
	}
	return name
}

func (c *checker) report(p place, f *fault) {
	severity := quality.Error
	if f.mild {
		severity = quality.Warning
	}
	c.add(quality.Finding{Code: f.code, Severity: severity, Subject: path.Join(subjectRoot, p.path),
		Message: lang.Same("%s: %s.").Fill(p.label(), f.cause), Advice: f.advice})
}

func (c *checker) add(f quality.Finding) {
	if c.full() {
		return
	}
	if len(c.findings) == maxFindings {
		f = quality.Finding{Code: codeTooManyFaults, Severity: quality.Error, Subject: subjectRoot,
			Message: lang.T("The record has more faults than the %d listed.", "O cadastro tem mais falhas do que as %d listadas.").Fill(maxFindings),
			Advice:  lang.T("Check that this is the right file, correct these, and send it again.", "Confira se este é o arquivo certo, corrija estas e envie de novo.")}
	}
	c.findings = append(c.findings, f)
}

func (c *checker) full() bool { return len(c.findings) > maxFindings }

var (
	causeMissing = lang.T("it is required and was not given", "é obrigatório e não foi informado")
	adviceFillIn = lang.T("Fill in the key %s.", "Preencha a chave %s.")
	adviceRetype = lang.T("Type it again from the document.", "Digite de novo, conferindo com o documento.")
)

// require reports each of the key paths that was not given.
func (c *checker) require(paths ...string) {
	for _, path := range paths {
		if !c.given[path] {
			c.report(at(path), missing(path))
		}
	}
}

func missing(path string) *fault { return refuse(codeRequired, causeMissing, adviceFillIn.Fill(path)) }
