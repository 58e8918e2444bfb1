package record

import (
	"bytes"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/unicode/norm"

	"ficha/internal/civil"
	"ficha/internal/testenv"
	"ficha/quality"
)

func sameAsClean(t *testing.T, how string, data []byte) {
	t.Helper()
	_, result := check(t, data)
	if len(result.Findings) > 0 || !reflect.DeepEqual(decode(t, result.Record), decode(t, everyKey)) {
		t.Errorf("%s gave %s\n%s", how, summary(result), result.Record)
	}
}

var typings = []string{
	`cpf=191`, `cpf=" 000.000.001–91 "`, `cpf="０００００００0191"`, `given_names="amostra\u00a0 joão"`, `surname="d’Ávila Teste"`, `social_name="Amostra\tSocial\nTeste"`,
	`sex="Masculino"`, `sex="m."`, `sex="M - masculino"`, `nationality="Brasileira"`, `nationality="brasileiro(a)"`, `nationality="brasileiro naturalizado"`,
	`birth_date="05/04/1990"`, `birth_date="1990/04/05"`, `birth_date=19900405`, `birth_date="5 de abril de 1990"`, `birth_date="1990-04-05T00:00:00Z"`, `birth_date_absent=""`, `birth_date_absent="NÃO"`,
	`birthplace/uf_code=26`, `birthplace/uf_code="Pernambuco"`, `birthplace/country="Brasil"`, `birthplace/country=""`, `birthplace/municipality_code=2611606.0`, `birthplace/absent=0`,
	`legal_representative/relation="Curadora"`, `legal_representative/relation="3 - curador"`, `legal_representative/relation="03"`,
	`address/cep="01.001-000"`, `address/cep=1001000`, `address/cep="1001000.0"`, `address/municipality_code="3550308.0"`, `address/number=12`, `address/uf="sp"`, `address/municipality="SAO PAULO"`, `address/street="PraÃ§a de Amostra"`, `address/abroad=" "`,
	`source_document/number="999999.01.55.2020.1.00001.001.0000013-19"`, `marital_status="VIÚVA"`, `marital_status="viuvo(a)"`, `marital_status="5"`,
	`documents/ctps="7654321/0002-pe"`, `documents/cnh/number=1801`, `documents/cnh/category="a/d"`, `documents/professional_ids="54321/pe crm"`, `documents/military_certificate="21.098.765.432-1"`,
	`has_fingerprints="Sim"`, `has_fingerprints="TRUE"`, `unavailable_fingers="10up, 03 xx"`, `unavailable_fingers="3XX e 10UP"`, `unavailable_fingers=["", "10-UP", null, "Dedo médio direito amputado"]`,
	`no_signature_reason="Não alfabetizada"`, `no_signature_reason="1 - Não alfabetizado;"`, `face_exceptions="Religiosa e médica"`, `face_exceptions=["RELIGIOUS", "motivo de saúde"]`,
	`health/blood_type="o negativo"`, `health/blood_type="0−"`, `health/blood_type="O Rh-"`, `health/organ_donor="não"`, `health/ciptea/held=null`,
	`health/ciptea/diagnosis_codes="CID-10: f840, 6a02.0"`, `health/ciptea/phone="+55 (11) 90000-0002"`, `health/ciptea/carer/phone=8130000000`, `health/ciptea/carer/email=" Amostra@Example.ORG"`,
}

func TestValuesAsPeopleTypeThem(t *testing.T) {
	for _, typed := range typings {
		sameAsClean(t, typed, patched(t, typed))
	}
	if record, _ := check(t, patched(t, `marital_status="União estável"`)); record.MaritalStatus != 1 {
		t.Errorf("a stable union gave %d, want single", record.MaritalStatus)
	}
	if record, _ := check(t, patched(t, `health/ciptea/diagnosis_codes=299.0`)); !slices.Equal(record.Health.Ciptea.DiagnosisCodes, []string{"299.0"}) {
		t.Errorf("a CID-9 code given as a number became %v", record.Health.Ciptea.DiagnosisCodes)
	}
}

var anyKey = regexp.MustCompile(`"\w+":`)

var savings = map[string]func(string) string{
	"upper-case keys": func(file string) string { return anyKey.ReplaceAllStringFunc(file, strings.ToUpper) },
	"spaced keys":     func(file string) string { return strings.NewReplacer("_", " ", `":`, ` ":`).Replace(file) },
	"decomposed":      norm.NFD.String,
	"no-break spaces": func(file string) string { return strings.ReplaceAll(file, " ", "\u00a0") },
	"byte-order mark": func(file string) string { return "\ufeff" + strings.ReplaceAll(file, "\n", "\r\n") },
	"UTF-16": func(file string) string {
		saved, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(file)
		return saved
	},
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	for how, save := range savings {
		saved := save(string(everyKey))
		sameAsClean(t, how, []byte(saved))
		if legacy, err := charmap.Windows1252.NewEncoder().String(saved); err == nil {
			sameAsClean(t, how+" in Windows-1252", []byte(legacy))
		}
	}
}

func TestAnyMixOfTypingsAndSavings(t *testing.T) {
	random, hows := rand.New(rand.NewPCG(7, 8)), slices.Sorted(maps.Keys(savings))
	for range 100 {
		var mix []string
		for _, i := range random.Perm(len(typings))[:12] {
			mix = append(mix, typings[i])
		}
		changes, how := strings.Join(mix, "; "), hows[random.IntN(len(hows))]
		sameAsClean(t, how+": "+changes, []byte(savings[how](string(patched(t, changes)))))
	}
}

func TestUnknownKeysNameTheNearest(t *testing.T) {
	for change, nearest := range map[string]string{
		`ful_name="A"`: "full_name", `address/stret=""`: "address/street", `cep="1"`: "address/cep", `nome_social="A"`: "social_name",
		`dataNascimento="1"`: "birth_date", `address/logradouro="A"`: "address/street", `health={"ciptea": {"fone": ""}}`: "health/ciptea/phone",
		`filiation=[{"nome": ""}]`: "filiation/name", `_sex="F"`: "sex",
	} {
		_, result := check(t, patched(t, change))
		if len(result.Findings) != 1 || result.Findings[0].Code != codeUnknownKey || !strings.HasSuffix(result.Findings[0].Message.EN, `"`+nearest+`".`) {
			t.Errorf("%s gave %v, want %s", change, result.Findings, nearest)
		}
	}
}

func TestRepeatedKeysAreErrors(t *testing.T) {
	for _, twice := range []string{`"sex": "F", "sex"`, `"SEX": "M", "sex"`, `"sex": null, "sex"`} {
		record, result := check(t, bytes.Replace(everyKey, []byte(`"sex"`), []byte(twice), 1))
		if summary(result) != "duplicate_key sex" || record.Sex != "" {
			t.Errorf("%s gave %q and %q", twice, summary(result), record.Sex)
		}
	}
	if _, result := check(t, Unflatten(map[string]string{"sex": "F", "sex/0": "M"})); !strings.Contains(summary(result), "duplicate_key sex") {
		t.Errorf("a path with both a text and children gave %s", summary(result))
	}
}

func TestAllFaultsComeAtOnceAndRepeatNoValue(t *testing.T) {
	const secret = "SEGREDO-987654"
	spoiled := map[string]string{}
	record, _ := check(t, everyKey)
	for path := range Flatten(record) {
		spoiled[path] = strings.Repeat(secret, 20)
	}
	_, result := check(t, Unflatten(spoiled))
	for path := range spoiled {
		if key := regexp.MustCompile(`/\d+`).ReplaceAllString(path, ""); !strings.Contains(summary(result)+";", " "+key+";") {
			t.Errorf("no finding on %s", key)
		}
	}
	if said := strings.ToUpper(string(encode(t, result))); strings.Contains(said, "SEGREDO") || strings.Contains(said, "987654") {
		t.Errorf("a value is repeated in %s", said)
	}
}

func TestFilesThatAreNoRecord(t *testing.T) {
	for file, want := range map[string]string{
		"": "file.unreadable record", "[{}]": "file.unreadable record", string(everyKey[:200]): "file.unreadable record",
		strings.Repeat(`{"a":`, 33) + "1" + strings.Repeat("}", 33): "file.unreadable record",
		string(everyKey) + strings.Repeat(" ", MaxBytes):            "file.too_large record",
	} {
		if record, result := check(t, []byte(file)); record != nil || summary(result) != want {
			t.Errorf("%.30q gave %s", file, summary(result))
		}
	}
	_, result := check(t, []byte("{"+strings.Repeat(`"x":1,`, 40000)+"}"))
	if len(result.Findings) != maxFindings+1 || result.Findings[maxFindings].Code != codeTooManyFaults {
		t.Errorf("a file of unknown keys gave %d findings", len(result.Findings))
	}
}

func TestAge(t *testing.T) {
	for born, want := range map[string]string{"2010-06-15": "16 true", "2010-06": "15 true", "2010": "15 true", "2026": "0 true", "": "0 false"} {
		date, _ := civil.Parse(born)
		if got := fmt.Sprint((&Record{BirthDate: date}).Age(onTestDay.Today)); got != want {
			t.Errorf("born %q: %s, want %s", born, got, want)
		}
	}
}

func TestAnOperatorsTablesReplaceOurs(t *testing.T) {
	table, alphabet := filepath.Join(t.TempDir(), "ibge.csv"), filepath.Join(t.TempDir(), "alphabet.txt")
	for path, content := range map[string]string{table: "codigo;nome\n2699999;Nova Amostra\n3550308;São Paulo\n", alphabet: "Ã '"} {
		if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	rules, err := LoadRules(table, alphabet)
	if err != nil {
		t.Fatal(err)
	}
	record, result := Check(patched(t, `birthplace={"municipality_code": 2699999}`), Options{onTestDay.Today, rules})
	if result.Verdict != quality.Accepted || record.Birthplace.Municipality != "Nova Amostra" || record.FullName != "AMOSTRA JOÃO D'AVILA TESTE" {
		t.Errorf("%s: %+v", summary(result), record)
	}
	for _, paths := range [][2]string{{alphabet, ""}, {"", table}, {table + ".missing", ""}} {
		if _, err := LoadRules(paths[0], paths[1]); err == nil || !strings.Contains(err.Error(), paths[0]+paths[1]) {
			t.Errorf("%v: %v", paths, err)
		}
	}
}

func TestSampleCases(t *testing.T) {
	complete := testenv.Read(t, testenv.Shared(t, "samples", "complete", "record.json"))
	for line := range bytes.Lines(testenv.Read(t, testenv.Shared(t, "samples", "record-cases.jsonl"))) {
		sample := decode(t, line)
		_, result := check(t, encode(t, merge(decode(t, complete), sample["patch"].(object))))
		if subject, fails := sample["error"].(string); fails {
			if !slices.ContainsFunc(result.Findings, func(f quality.Finding) bool {
				return f.Severity == quality.Error && strings.HasPrefix(f.Subject, subject)
			}) {
				t.Errorf("%s gave %q, want %s", sample["name"], summary(result), subject)
			}
		} else if want := merge(decode(t, result.Record), sample["record"].(object)); len(result.Findings) > 0 || !reflect.DeepEqual(want, decode(t, result.Record)) {
			t.Errorf("%s gave %q and %s", sample["name"], summary(result), result.Record)
		}
	}
	if _, result := check(t, testenv.Read(t, testenv.Shared(t, "samples", "record-every-key.json"))); len(result.Findings) > 0 {
		t.Errorf("the sample with every key gave %s", summary(result))
	}
}

// FuzzCheck tries its text as a whole file, and as the value of one key of a valid record, which goes much deeper.
func FuzzCheck(f *testing.F) {
	valid, _ := Check(everyKey, onTestDay)
	paths := slices.Sorted(maps.Keys(Flatten(valid)))
	for i, path := range paths {
		f.Add(uint8(i), Flatten(valid)[path])
	}
	for _, seed := range []string{`{cpf:191,filiation:["a",{name:1}],health:{ciptea:true},unavailable_fingers:"3xx 4up"}`, `{address:{country:"PRT",abroad:"x"},birthplace:{absent:1}}`} {
		f.Add(uint8(0), seed)
	}
	f.Fuzz(func(t *testing.T, key uint8, text string) {
		check(t, []byte(text))
		fields := Flatten(valid)
		fields[paths[int(key)%len(paths)]] = text
		check(t, Unflatten(fields))
	})
}
