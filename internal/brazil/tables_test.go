package brazil

import (
	"bytes"
	"encoding/csv"
	"maps"
	"slices"
	"strings"
	"testing"

	"ficha/internal/loose"
	"ficha/internal/testenv"
)

func corpusRows(t *testing.T, name string) [][]string {
	t.Helper()
	rows, err := csv.NewReader(bytes.NewReader(testenv.Read(t, testenv.Shared(t, "corpus", "brazil", name)))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	return rows[1:]
}

func TestBuiltInMunicipalities(t *testing.T) {
	table := DefaultMunicipalities()
	newest, _ := table.ByCode("5101837")
	if table.Len() != 5571 || newest.Name != "Boa Esperança do Norte" || newest.State.UF != "MT" {
		t.Errorf("%d municipalities, the newest %+v", table.Len(), newest)
	}
	for uf, want := range map[string]string{"pi": "2201903", "Rio Grande do Sul": "4302303", "DF": ""} {
		state, _ := FindState(uf)
		if got, _ := table.ByName("BOM JESUS", state); got.Code != want {
			t.Errorf("Bom Jesus in %s: %+v", uf, got)
		}
	}
}

func TestMunicipalitiesAgreeWithAnotherList(t *testing.T) {
	respelled := []string{"1400605", "2400208", "2401206", "2802601", "3105509"} // The other list spells these differently.
	for _, row := range corpusRows(t, "municipios.csv") {
		got, _ := DefaultMunicipalities().ByCode(row[0])
		if sameName := loose.Fold(got.Name) == loose.Fold(row[1]); sameName == slices.Contains(respelled, row[0]) || got.State.UF != row[2] {
			t.Errorf("%v is %+v in ours", row, got)
		}
	}
}

func TestStatesAreTabelaIII(t *testing.T) {
	for _, row := range corpusRows(t, "ufs.csv") {
		if s, _ := FindState(row[1]); !slices.Equal([]string{s.Code, s.UF, s.Name, s.Title()}, row) {
			t.Errorf("%v is %+v in ours", row, s)
		}
	}
}

func TestCountries(t *testing.T) {
	for typed, want := range map[string]string{"prt": "PRT", "AR": "ARG", "Japão": "JPN", "germany": "DEU", "SUN": "", "XKK": "", "ZZZ": "", "": ""} {
		if got, _ := FindCountry(typed); got != want {
			t.Errorf("FindCountry(%q) = %q, want %q", typed, got, want)
		}
	}
}

func TestCountriesAreThoseOfISO3166(t *testing.T) {
	extra := map[string]bool{}
	for code := range maps.Values(countriesBySpelling()) {
		extra[code] = true
	}
	for _, row := range corpusRows(t, "paises.csv") {
		delete(extra, row[0])
		for i, spelling := range []string{row[0], row[1], row[3]} {
			// ISO's formal names need not be known, but none may give another country.
			if got, found := FindCountry(spelling); got != row[0] && (found || i < 2) {
				t.Errorf("FindCountry(%q) = %q, want %s", spelling, got, row[0])
			}
		}
	}
	if len(extra) > 0 {
		t.Errorf("not in ISO 3166-1: %v", extra)
	}
}

func TestAnOperatorsTableAsSpreadsheetsSaveIt(t *testing.T) {
	for _, file := range []string{
		"code,name\n5399999,São Teste\n",
		"\ufeffNome;UF;Código\r\n\"São Teste\";DF;5399999\r\n;;\r\n",
		"DTB 2030\n\nUF\tMunic\xedpio\tC\xf3digo Munic\xedpio Completo\tNome_Munic\xedpio\n53\t99999\t5399999.0\t S\xe3o Teste ",
	} {
		table, err := ParseMunicipalities([]byte(file))
		if err != nil {
			t.Fatalf("%q: %v", file, err)
		}
		if got, _ := table.ByCode("5399999"); table.Len() != 1 || got.Name != "São Teste" || got.State.UF != "DF" {
			t.Errorf("%q: %+v", file, got)
		}
	}
	for file, says := range map[string]string{
		"": "headings", "5399999,A\n": "headings", "code,name\n539999,A": "line 2", "code,name\n9999999,A": "state",
		"code,name\n5399999": "name", "code,name\n5399999,A\n5399999,B": "line 3",
	} {
		if _, err := ParseMunicipalities([]byte(file)); err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("%q: %v; want %q", file, err, says)
		}
	}
}

func TestNames(t *testing.T) {
	narrow, err := ParseAlphabet([]byte("# Portuguese only\nç, ã, ê; '\n"))
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		alphabet       Alphabet
		typed, want    string
		transliterated bool
	}{
		{DefaultAlphabet(), " conceição  d’ávila-müller ", "CONCEIÇÃO D'ÁVILA-MÜLLER", false},
		{DefaultAlphabet(), "Dvořák Núñez Işık", "DVOŘÁK NÚÑEZ IŞIK", false},
		{DefaultAlphabet(), "Straße Søren Łukasz Þór", "STRASSE SOEREN LUKASZ THÓR", true},
		{DefaultAlphabet(), "Nguyễn Đức", "NGUYÊN DUC", true},
		{DefaultAlphabet(), "Юрий Щукин Игорь Жуков", "ÛRIJ ŜUKIN IGOR ŽUKOV", true},
		{DefaultAlphabet(), "Θεόδωρος Παπαδόπουλος", "THEODOROS PAPADOPOULOS", true},
		{narrow, "Conceição Müller Жуков", "CONCEIÇÃO MULLER ZUKOV", true},
		{narrow, "Teste-Teste", "", false},
		{DefaultAlphabet(), "Teste 2", "", false},
		{DefaultAlphabet(), "Teste Jr.", "", false},
		{DefaultAlphabet(), "山田", "", false},
		{DefaultAlphabet(), "- '", "", false},
	} {
		got, transliterated, err := c.alphabet.Name(c.typed)
		if got != c.want || transliterated != c.transliterated || (err != nil) != (c.want == "") {
			t.Errorf("Name(%q) = %q, %v, %v; want %q", c.typed, got, transliterated, err, c.want)
		}
	}
	for _, file := range []string{"", "# nothing", "A1", "Ж"} {
		if _, err := ParseAlphabet([]byte(file)); err == nil {
			t.Errorf("took %q as an alphabet", file)
		}
	}
}

func checkSpelling(t *testing.T, a Alphabet, typed string) {
	t.Helper()
	name, _, err := a.Name(typed)
	if err != nil {
		return
	}
	if again, changed, err := a.Name(name); again != name || changed || strings.ContainsFunc(name, func(r rune) bool { return !a.has(r) }) {
		t.Fatalf("%q gave %q, and then %q, %v", typed, name, again, err)
	}
}

func TestEveryLetterIsSpelledOnceAndForAll(t *testing.T) {
	for r := range rune(0x2200) {
		checkSpelling(t, DefaultAlphabet(), "A"+string(r))
	}
}

func FuzzReaders(f *testing.F) {
	for _, seed := range []string{"code;name\n5399999;\"São Teste\"", "Юрий d’Ávila Nguyễn", "# a\nç,ã'", "111.444.777-35", numbers[5].good[0]} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, n := range numbers {
			if digits, err := n.check(text); err == nil && digits != strings.ToUpper(Unmask(text)) {
				t.Fatalf("%s %q gave %q", n.name, text, digits)
			}
		}
		checkSpelling(t, DefaultAlphabet(), text)
		if a, err := ParseAlphabet([]byte(text)); err == nil {
			checkSpelling(t, a, text)
		}
		if table, err := ParseMunicipalities([]byte(text)); err == nil {
			for code, m := range table.byCode {
				if len(code) != MunicipalityDigits || m.Name == "" || m.State.Code != code[:2] {
					t.Fatalf("took %+v", m)
				}
			}
		}
	})
}
