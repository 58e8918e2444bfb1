package record

import (
	"cmp"
	"encoding/json"
	"errors"
	"reflect"

	"ficha/capture"
	"ficha/internal/brazil"
	"ficha/internal/civil"
	"ficha/internal/lang"
	"ficha/internal/loose"
	"ficha/quality"
)

// MaxBytes is the size of the largest record that Check reads.
const MaxBytes = loose.MaxBytes

// Options are the circumstances of a check.
type Options struct {
	// Today decides ages and expiry. Zero means today in Brasília.
	Today civil.Date
	// Rules is nil for the tables that are built in.
	Rules *Rules
}

// Check reads a record however it was saved or typed, and reports every fault at once.
// The Record holds whatever was valid, and is nil only if the file cannot be read at all.
func Check(data []byte, o Options) (*Record, quality.Result) {
	file, err := loose.Parse(data)
	if err != nil || file.Kind != loose.Object {
		return nil, quality.NewResult(nil, nil, []quality.Finding{unreadable(err)})
	}
	c := newChecker(o)
	c.readSection(recordItem, file, reflect.ValueOf(c.Record).Elem(), place{})
	c.checkNames()
	c.checkBirthDate()
	c.checkBirthplace()
	c.checkFamily()
	c.checkAddress()
	c.checkSourceDocument()
	c.checkLicence()
	c.checkFingers()
	c.checkCiptea()
	result := quality.NewResult(nil, nil, c.findings)
	result.Record, _ = json.Marshal(c.Record) // Nothing in a Record can fail to marshal.
	return c.Record, result
}

// checker is one check under way.
type checker struct {
	*Record
	today          civil.Date
	municipalities *brazil.Municipalities
	alphabet       brazil.Alphabet
	findings       []quality.Finding
	// given holds the key paths that had a value, valid or not, so that one fault is not reported again as its consequences.
	given map[string]bool
	// unread holds those whose value was never looked into, being repeated or of the wrong type.
	unread map[string]bool
}

func newChecker(o Options) *checker {
	rules := cmp.Or(o.Rules, &Rules{})
	return &checker{
		Record:         &Record{},
		today:          cmp.Or(o.Today, civil.Today()),
		municipalities: cmp.Or(rules.municipalities, brazil.DefaultMunicipalities()),
		alphabet:       *cmp.Or(rules.alphabet, new(brazil.DefaultAlphabet())),
		given:          map[string]bool{},
		unread:         map[string]bool{},
	}
}

func unreadable(err error) quality.Finding {
	f := quality.Finding{Code: string(capture.Unreadable), Severity: quality.Error, Subject: subjectRoot,
		Message: lang.T("The file does not hold a record.", "O arquivo não contém um cadastro."),
		Advice:  lang.T("Send one JSON object, in { }, for one applicant.", "Envie um único objeto JSON, entre { }, de um único requerente.")}
	if cause, ok := errors.AsType[*loose.Error](err); ok {
		f.Message, f.Advice = cause.Message, cause.Advice
		if cause.Fault == loose.TooLarge {
			f.Code = string(capture.TooLarge)
		}
	}
	return f
}

// Rules holds the tables that an operator may replace. It is safe for concurrent use.
type Rules struct {
	municipalities *brazil.Municipalities
	alphabet       *brazil.Alphabet
}

// LoadRules reads a CSV table of municipalities and a text file of the characters allowed in names.
// An empty path keeps the one that is built in.
func LoadRules(municipalitiesFile, alphabetFile string) (*Rules, error) {
	municipalities, err := load(municipalitiesFile, brazil.DefaultMunicipalities(), brazil.ParseMunicipalities)
	if err != nil {
		return nil, lang.Errorf("table of municipalities %s: %s", "tabela de municípios %s: %s", municipalitiesFile, err)
	}
	alphabet, err := load(alphabetFile, brazil.DefaultAlphabet(), brazil.ParseAlphabet)
	if err != nil {
		return nil, lang.Errorf("alphabet %s: %s", "alfabeto %s: %s", alphabetFile, err)
	}
	return &Rules{municipalities, &alphabet}, nil
}

// Municipalities returns the table in use, for a form to choose from. Nil rules give the one that is built in.
func (r *Rules) Municipalities() []brazil.Municipality {
	return cmp.Or(cmp.Or(r, &Rules{}).municipalities, brazil.DefaultMunicipalities()).All()
}

func load[T any](path string, builtin T, parse func([]byte) (T, error)) (T, error) {
	if path == "" {
		return builtin, nil
	}
	data, err := loose.ReadFile(path, maxTableBytes)
	if err != nil {
		return builtin, err
	}
	return parse(data)
}
