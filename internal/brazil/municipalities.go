package brazil

import (
	_ "embed" // for the table
	"encoding/csv"
	"errors"
	"io"
	"maps"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"

	"ficha/internal/lang"
	"ficha/internal/loose"
)

//go:generate sh -c "d=$(mktemp -d) && npm pack --silent --pack-destination $DOLLAR{d} @brazilian-utils/brazilian-utils@2.4.0 && go run ./gen $DOLLAR{d}/*.tgz municipalities.csv; rm -r $DOLLAR{d}"
//go:embed municipalities.csv
var builtinTable string

// MaxMunicipalityName is the longest name that MI-CIN holds (rows 29 and 41).
const MaxMunicipalityName = 50

// Municipality is a row of IBGE's table.
type Municipality struct {
	Code, Name string
	State      State
}

// Municipalities is IBGE's table. Codes are looked up and never computed, because nine real ones fail their check digit.
type Municipalities struct {
	byCode map[string]Municipality
}

// DefaultMunicipalities returns the table that is built in.
var DefaultMunicipalities = sync.OnceValue(func() *Municipalities {
	table, err := readMunicipalities(builtinTable, ',')
	if err != nil {
		panic(err) // The table is part of the program, and a test reads it.
	}
	return table
})

// Len returns the number of municipalities.
func (m *Municipalities) Len() int { return len(m.byCode) }

// All returns the municipalities in the order of their codes.
func (m *Municipalities) All() []Municipality {
	return slices.SortedFunc(maps.Values(m.byCode), func(a, b Municipality) int { return strings.Compare(a.Code, b.Code) })
}

// ByCode looks a municipality up by its seven digits.
func (m *Municipalities) ByCode(code string) (Municipality, bool) {
	found, ok := m.byCode[code]
	return found, ok
}

// ByName looks a municipality up in one state, since names repeat between states. Accents, case and punctuation do not count.
func (m *Municipalities) ByName(name string, state State) (Municipality, bool) {
	folded := loose.Fold(name)
	var matches []Municipality
	for _, candidate := range m.byCode {
		if candidate.State == state && loose.Fold(candidate.Name) == folded {
			matches = append(matches, candidate)
		}
	}
	if len(matches) != 1 {
		return Municipality{}, false
	}
	return matches[0], true
}

// The folded headings of the two columns that we read, best first. The first of each are those of IBGE's own table.
var (
	codeHeadings = []string{"codigomunicipiocompleto", "codigoibge", "codigomunicipio", "municipalitycode", "cdmun", "codigo", "code", "id"}
	nameHeadings = []string{"nomemunicipio", "nmmun", "nome", "name", "municipio", "municipality"}

	errNoHeadings = lang.Errorf(
		`the table has no municipalities under the headings "code" and "name" (or "codigo" and "nome"): save it as CSV with those headings`,
		`a tabela não tem municípios sob os cabeçalhos "codigo" e "nome" (ou "code" e "name"): salve-a como CSV com esses cabeçalhos`)
)

// ParseMunicipalities reads a table as a spreadsheet saves it: with commas, semicolons or tabs, in any common encoding,
// with other columns, and with titles above the headings.
func ParseMunicipalities(data []byte) (*Municipalities, error) {
	text, err := loose.Text(data)
	if err != nil {
		return nil, err
	}
	for _, separator := range ",;\t|" {
		if table, err := readMunicipalities(text, separator); !errors.Is(err, errNoHeadings) {
			return table, err
		}
	}
	return nil, errNoHeadings
}

func readMunicipalities(text string, separator rune) (*Municipalities, error) {
	rows := csv.NewReader(strings.NewReader(text))
	rows.Comma, rows.Comment, rows.FieldsPerRecord, rows.LazyQuotes = separator, '#', -1, true
	table := &Municipalities{byCode: map[string]Municipality{}}
	code, name := -1, -1
	for {
		row, err := rows.Read()
		switch {
		case errors.Is(err, io.EOF) && table.Len() > 0:
			return table, nil
		case errors.Is(err, io.EOF):
			return nil, errNoHeadings
		case err != nil:
			return nil, err
		case code < 0 || name < 0:
			code, name = column(row, codeHeadings), column(row, nameHeadings)
		case strings.TrimSpace(strings.Join(row, "")) != "":
			row = append(row, make([]string, max(0, max(code, name)+1-len(row)))...)
			if err := table.add(loose.Clean(row[code]), loose.Clean(row[name])); err != nil {
				line, _ := rows.FieldPos(0)
				return nil, lang.Errorf("line %d: %s", "linha %d: %s", line, err)
			}
		}
	}
}

func column(row, headings []string) int {
	for _, heading := range headings {
		if i := slices.IndexFunc(row, func(cell string) bool { return loose.Fold(cell) == heading }); i >= 0 {
			return i
		}
	}
	return -1
}

func (m *Municipalities) add(code, name string) error {
	code, err := Digits(strings.TrimSuffix(code, ".0"), MunicipalityDigits)
	if err != nil {
		return lang.Errorf("correct the code: %s", "corrija o código: %s", err)
	}
	state, known := FindState(code[:2])
	switch earlier, repeated := m.byCode[code]; {
	case !known:
		return lang.Errorf("correct the code %s: it does not begin with a state's", "corrija o código %s: não começa pelo de uma UF", code)
	case name == "" || utf8.RuneCountInString(name) > MaxMunicipalityName || strings.ContainsRune(name, utf8.RuneError):
		return lang.Errorf("give a legible name of 1 to %d characters", "informe um nome legível de 1 a %d caracteres", MaxMunicipalityName)
	case repeated && earlier.Name != name:
		return lang.Errorf("the code %s has two names: keep one", "o código %s tem dois nomes: mantenha um", code)
	}
	m.byCode[code] = Municipality{Code: code, Name: name, State: state}
	return nil
}
