package cin

import (
	"cmp"
	"encoding/json"
	"maps"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"ficha/capture"
	"ficha/enroll/record"
	"ficha/internal/civil"
	"ficha/quality"
)

type fields = map[string]string

func day(t testing.TB, text string) civil.Date {
	t.Helper()
	date, err := civil.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return date
}

const issueDay = "2026-06-15"

func tryRecord(t testing.TB, on string, changes fields) (*record.Record, quality.Result) {
	t.Helper()
	all := fields{
		"cpf": "11144477735", "given_names": "AMOSTRA", "full_name": "AMOSTRA D'ÁVILA TESTE", "sex": "F", "nationality": "BRA",
		"birth_date": "1990-04-05", "birthplace/municipality_code": "3550308", "source_document": "99999901552020100001001000000169",
		"address/municipality_code": "5300108", "address/district": "Asa Sul", "address/street": "Rua de Amostra",
		"legal_representative/cpf": "12345678909", "legal_representative/relation": "2",
	}
	maps.Copy(all, changes)
	return record.Check(record.Unflatten(all), record.Options{Today: day(t, on)})
}

func cardOn(t testing.TB, on string, changes fields) Card {
	t.Helper()
	r, result := tryRecord(t, on, changes)
	if result.Verdict != quality.Accepted {
		t.Fatalf("%v: %v", changes, result.Findings)
	}
	card, err := NewCard(r, Issuer{}, day(t, on), []capture.Position{1})
	if err != nil {
		t.Fatal(err)
	}
	return card
}

func TestExpiryFollowsAgeOnTheDayOfIssue(t *testing.T) {
	for _, c := range []struct{ why, born, issued, birthDate, expiry, mrz string }{
		{"newborn", "2026-06-15", issueDay, "15/06/2026", "15/06/2031", "260615 310615"},
		{"11", "2014-06-16", issueDay, "16/06/2014", "15/06/2031", "140616 310615"},
		{"12", "2014-06-15", issueDay, "15/06/2014", "15/06/2036", "140615 360615"},
		{"59", "1966-06-16", issueDay, "16/06/1966", "15/06/2036", "660616 360615"},
		{"60", "1966-06-15", issueDay, "15/06/1966", "Indeterminada", "660615 <<<<<<"},
		{"issued on 29 February", "1990-04-05", "2028-02-29", "05/04/1990", "01/03/2038", "900405 380301"},
		{"born on 29 February, still 11", "2016-02-29", "2028-02-28", "29/02/2016", "28/02/2033", "160229 330228"},
		{"born on 29 February, 60", "1968-02-29", "2028-02-29", "29/02/1968", "Indeterminada", "680229 <<<<<<"},
		{"11 or 12", "2014-06", issueDay, "06/2014", "15/06/2031", "1406<< 310615"},
		{"surely 12", "2014-05", issueDay, "05/2014", "15/06/2036", "1405<< 360615"},
		{"59 or 60", "1966", issueDay, "1966", "15/06/2036", "66<<<< 360615"},
		{"surely 60", "1965", issueDay, "1965", "Indeterminada", "65<<<< <<<<<<"},
		{"no date", "", issueDay, "não consta", "15/06/2031", "<<<<<< 310615"},
	} {
		card := cardOn(t, c.issued, fields{"birth_date": c.born, "birth_date_absent": strconv.FormatBool(c.born == "")})
		mrz := card.MRZ[1][:6] + " " + card.MRZ[1][8:14]
		if card.Paper.BirthDate != c.birthDate || card.Digital.Expiry != c.expiry || mrz != c.mrz || card.NoExpiry != (c.expiry == "Indeterminada") {
			t.Errorf("%s: born %s, expires %s, MRZ %s", c.why, card.Paper.BirthDate, card.Digital.Expiry, mrz)
		}
	}
}

func TestNamesAreAbbreviatedOnlyAsFarAsNeeded(t *testing.T) {
	oneLine, x := box{37, 1}, func(n int) string { return strings.Repeat("X", n) }
	for _, c := range []struct {
		box        box
		name, want string
	}{
		{oneLine, "AMOSTRA DOS SANTOS DE OLIVEIRA E LIMA", "AMOSTRA DOS SANTOS DE OLIVEIRA E LIMA"},
		{oneLine, "AMOSTRAS DOS SANTOS DE OLIVEIRA E LIMA", "AMOSTRAS SANTOS OLIVEIRA LIMA"},
		{oneLine, "MARIA APARECIDA DOS SANTOS FIGUEIREDO DE ALBUQUERQUE LIMA", "MARIA APARECIDA SANTOS F A LIMA"},
		{nameBox, "MARIA APARECIDA DOS SANTOS FIGUEIREDO DE ALBUQUERQUE LIMA", "MARIA APARECIDA DOS SANTOS FIGUEIREDO|DE ALBUQUERQUE LIMA"},
		{oneLine, "AMOSTRA ÂNGELO D'ÁVILA FIGUEIREDO ALBUQUERQUE JÚNIOR", "AMOSTRA ÂNGELO D F ALBUQUERQUE JÚNIOR"},
		{oneLine, "AMOSTRA APARECIDA ÉVORA ALBUQUERQUE-CAVALCANTI", "AMOSTRA A É ALBUQUERQUE-CAVALCANTI"},
		{oneLine, "AMOSTRA" + strings.Repeat(" SANTOS", 30) + " TESTE", "AMOSTRA" + strings.Repeat(" S", 12) + " TESTE"},
		{nameBox, x(37) + " " + x(36), x(37) + "|" + x(36)},
		{nameBox, x(50) + " TESTE", x(36) + "-|" + x(14) + " TESTE"},
		{oneLine, x(200) + " TESTE", x(31) + " TESTE"},
	} {
		var l layout
		if got := strings.Join(l.name(c.name, c.box), "|"); got != c.want {
			t.Errorf("%s in %v:\n got %s\nwant %s", c.name, c.box, got, c.want)
		}
		if whole := strings.NewReplacer("-|", "", "|", " ").Replace(c.want) == c.name; whole == slices.Contains(l.abbreviated, c.name) {
			t.Errorf("%s: abbreviated is %v", c.name, l.abbreviated)
		}
	}
}

func TestFiliationSharesFourLines(t *testing.T) {
	const long, whole, short = "AMOSTRA APARECIDA DOS SANTOS FIGUEIREDO TESTE", "AMOSTRA APARECIDA DOS SANTOS|FIGUEIREDO TESTE", "AMOSTRA APARECIDA SANTOS F TESTE"
	for want, names := range map[string][]string{
		"":                          nil,
		whole + "|" + whole:         {long, long},
		"A|" + whole + "|C":         {"A", long, "C"},
		short + "|" + whole + "S|C": {long, long + "S", "C"},
		"A|" + short + "|C|D":       {"A", long, "C", "D", "E"},
		whole + " " + long[:17] + "|" + long[18:] + "|B": {long + " " + long, "B"},
	} {
		var parents []record.Parent
		for _, name := range names {
			parents = append(parents, record.Parent{Name: name})
		}
		if got := strings.Join(new(layout).filiation(parents), "|"); got != want {
			t.Errorf("%v:\n got %s\nwant %s", names, got, want)
		}
	}
}

func TestBirthplace(t *testing.T) {
	const code, country, certificate = "birthplace/municipality_code", "birthplace/country", "birthplace/as_on_certificate"
	for _, c := range []struct {
		changes           fields
		physical, digital string
	}{
		{fields{}, "SÃO PAULO/SP", "SÃO PAULO/SP"},
		{fields{certificate: "Santo Amaro - SP"}, "SANTO AMARO/SP", "SÃO PAULO/SP"},
		{fields{code: "5105507"}, "VILA BELA DA SAN-|TÍSSIMA TRINDADE/MT", "VILA BELA DA SAN-|TÍSSIMA TRINDADE/MT"},
		{fields{certificate: "Nossa Senhora da Conceição dos Campos de Amostra"}, "NOSSA SENHORA C C|AMOSTRA/SP", "SÃO PAULO/SP"},
		{fields{code: "", country: "PRT", certificate: "Lisboa"}, "LISBOA/PRT", "LISBOA/PRT"},
		{fields{code: "", country: "JPN"}, "JPN", "JPN"},
		{fields{code: "", "birthplace/absent": "true"}, "não consta", "não consta"},
	} {
		card := cardOn(t, issueDay, c.changes)
		if physical, digital := strings.Join(card.Polycarbonate.Birthplace, "|"), strings.Join(card.Digital.Birthplace, "|"); physical != c.physical || digital != c.digital {
			t.Errorf("%v: %s and %s", c.changes, physical, digital)
		}
	}
}

func TestTheFingerFollowsTheDecree(t *testing.T) {
	printed := []capture.Position{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10}
	for _, want := range []capture.Position{1, 6, 2, 7, 3, 8, 4, 9, 5, 10, 0} {
		if got := chooseFinger(printed, nil); got.Position != want {
			t.Fatalf("of %v: %v, want %d", printed, got, want)
		}
		printed = slices.DeleteFunc(printed, func(p capture.Position) bool { return p == want })
	}
	partial := []capture.Unavailable{{Position: 1, Reason: capture.Amputated}}
	if chooseFinger(nil, nil) != nil || chooseFinger([]capture.Position{1, 10}, partial).File != "fingers/10.wsq" || chooseFinger([]capture.Position{1}, partial).Position != 1 {
		t.Error("a partial print is for when there is no whole one")
	}
}

var everything = fields{
	"no_signature_reason": "2", "marital_status": "5", "social_name": "AMOSTRA SOCIAL", "filiation/0": "AMOSTRA MÃE", "address/number": "12", "address/cep": "70040010",
	"documents/cnh/number": "98765432109", "documents/cnh/valid_until": "2031-07-08", "documents/cnh/category": "B",
	"health/organ_donor": "false", "health/hearing_disability": "true", "health/autism": "true", "health/ciptea/carer/cpf": "12345678909",
}

func TestCardJSON(t *testing.T) {
	data, err := json.Marshal(cardOn(t, issueDay, everything))
	if err != nil {
		t.Fatal(err)
	}
	for want, times := range map[string]int{
		`"signature_text":"Não assinou nesse ato"`: 3, `"signature":`: 0, `"disability_marks":["hearing","autism"]`: 3, `"cpf":"111.444.777-35"`: 3,
		`"social_name":["AMOSTRA SOCIAL"]`: 3, `"issue_date":"15/06/2026"`: 3, `DE TESTE`: 3, `"test_issuer":true`: 1, `"face/card.jpg"`: 1,
		`"marital_status":"viúvo"`: 1, `"organ_donor":"Não"`: 1, `"cnh_valid_until":"08/07/2031"`: 1, `"999999 01 55 2020 1 00001 001 0000001 69"`: 1,
		`"address":"Rua de Amostra, nº 12 - Asa Sul. CEP: 70040-010. Brasília/DF."`: 1,
	} {
		if got := strings.Count(string(data), want); got != times {
			t.Errorf("%s appears %d times, want %d", want, got, times)
		}
	}
	if plain, _ := json.Marshal(cardOn(t, issueDay, nil)); strings.Contains(string(plain), "Rua de Amostra") {
		t.Error("the address shows without a Ciptea")
	}
	if _, err := NewCard(&record.Record{}, Issuer{}, day(t, issueDay), nil); err == nil {
		t.Error("an empty record gave a card")
	}
}

// keepsLimits checks the card of any record that is accepted, and reports whether it was.
func keepsLimits(t *testing.T, given, rest, parents, place string) bool {
	t.Helper()
	changes := fields{
		"given_names": given, "full_name": given + " " + rest, "social_name": rest, "birthplace/as_on_certificate": place, "health/autism": "1", "health/ciptea": "1",
		"address/street": "R" + place + place, "address/complement": place, "address/district": cmp.Or(place, "B"), "address/number": strings.Repeat("1", 20), "address/cep": "70040010",
	}
	for i, name := range strings.Split(parents, ",") {
		changes["filiation/"+strconv.Itoa(i)] = name
	}
	r, result := tryRecord(t, issueDay, changes)
	if result.Verdict != quality.Accepted {
		return false
	}
	card, err := NewCard(r, Issuer{}, day(t, issueDay), nil)
	if err != nil {
		t.Fatal(err)
	}
	v := card.Paper
	for _, item := range []struct {
		lines        []string
		width, count int
	}{{v.Name, 37, 2}, {v.SocialName, 37, 2}, {v.Filiation, 37, 4}, {v.Birthplace, 19, 2}, {one(card.Digital.Ciptea.Address), 255, 1}} {
		if len(item.lines) > item.count || slices.ContainsFunc(item.lines, func(line string) bool { return line == "" || length(line) > item.width }) {
			t.Fatalf("%q breaks %d lines of %d", item.lines, item.count, item.width)
		}
	}
	if len(v.Name) == 0 || len(v.Filiation) < min(4, len(r.Filiation)) || !strings.HasSuffix(v.Birthplace[len(v.Birthplace)-1], "/SP") {
		t.Fatalf("something is lost in %+v", v)
	}
	verifyMRZ(t, card.MRZ)
	return true
}

func TestAnyValidRecordYieldsACardWithinTheLimits(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 10))
	pieces := strings.Split("A|É|X| | | DE | E | FILHO|-|'|SANTOS|ÇÃO|WWWWWWWWWWWWWWWWWW|ALBUQUERQUE |Ř", "|")
	text := func(limit int) string {
		built := "A"
		for size := random.IntN(limit); length(built) < size; {
			built += pieces[random.IntN(len(pieces))]
		}
		return string([]rune(built)[:min(limit, length(built))])
	}
	for range 500 {
		var parents []string
		for range random.IntN(6) {
			parents = append(parents, text(120))
		}
		if given, rest := text(60), text(190); !keepsLimits(t, given, rest, strings.Join(parents, ","), text(49)) {
			t.Fatalf("%q %q was not accepted", given, rest)
		}
	}
}

func FuzzCard(f *testing.F) {
	f.Add("Amostra", "dos Santos Figueiredo de Albuquerque Wanderley Cavalcanti d'Ávila Teste Filho", "A,Bernardo de Albuquerque Wanderley Cavalcanti,C", "Vila Bela da Santíssima Trindade Velha")
	f.Fuzz(func(t *testing.T, given, rest, parents, place string) { keepsLimits(t, given, rest, parents, place) })
}
