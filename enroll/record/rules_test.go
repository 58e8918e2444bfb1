package record

import (
	"fmt"
	"strings"
	"testing"
)

func long(length int) string { return `"` + strings.Repeat("Ã", length) + `"` }

const (
	bornAbroad  = `birthplace={"country": "ITA", "municipality": "Roma"}`
	livesAbroad = `address={"country": "PRT", "abroad": "Rua de Amostra 1, Lisboa"}`
	alone       = `legal_representative=null; source_document/issued_on=null`
)

// Each rule has a change to everyKey that passes, and a like one that gives exactly the findings listed.
var rules = []struct {
	row                  int
	passes, fails, gives string
}{
	{16, `cpf="222.333.444-05"`, `cpf="222.333.444-06"`, "check_digit cpf"},
	{16, `cpf=191`, `cpf="191"`, "invalid cpf"},
	{16, `cpf=2.2233344405e10`, `cpf=2.22333e10`, "wrong_type cpf"},
	{16, `cpf="22233344405"`, `cpf=null`, "required cpf"},
	{18, `given_names="AMOSTRA"`, `given_names=" "`, "required given_names"},
	{18, `given_names="Amostra II"; full_name="Amostra II d'Ávila Teste"`, `given_names="Amostra 2"; full_name="Amostra 2 d'Ávila Teste"`, "alphabet given_names; alphabet full_name"},
	{19, `surname=null`, `surname="D'ÁVILA TESTE!"`, "alphabet surname"},
	{20, `full_name="AMOSTRA JOÃO D'ÁVILA TESTE FILHO"`, `full_name="AMOSTRA JOÃO D'ÁVILA TESTES"`, "conflict full_name"},
	{20, `surname="TESTE"`, `given_names="AMOSTRA JOAO"`, "conflict full_name"},
	{20, `surname=null; given_names=` + long(255) + `; full_name=` + long(255), `full_name=` + long(256), "too_long full_name"},
	{20, `surname=null; full_name="AMOSTRA JOÃO"`, `full_name=null`, "required full_name"},
	{21, `social_name="Müller Dvořák"`, `social_name="Образец"`, "?transliterated social_name"},
	{21, `social_name=null`, `social_name="não informado"`, "?unusual social_name"},
	{21, `social_name=` + long(255), `social_name=` + long(256), "too_long social_name"},
	{22, `filiation=null`, `filiation=[{"cpf": "12345678909"}]`, "required filiation/name"},
	{22, `filiation=["A", "A", "C", "D"]`, `filiation=["A", "B", "C", "D", "E"]`, "?unusual filiation"},
	{22, `filiation={"name": "A"}`, `filiation=[` + strings.Repeat(`"A",`, 50) + `"A"]`, "too_long filiation"},
	{23, `filiation={"name": "A", "cpf": "222.333.444-05"}`, `filiation={"name": "A", "cpf": "222.333.444-50"}`, "check_digit filiation/cpf"},
	{23, `cpf="22233344405"`, `cpf="11144477735"`, "conflict filiation/cpf"},
	{23, `filiation=["A", {"name": "B", "cpf": 272}]`, `filiation=[{"name": "A", "cpf": 272}, {"name": "B", "cpf": 272}]`, "conflict filiation/cpf"},
	{24, `sex="X"`, `sex="N"`, "unknown_code sex"},
	{24, `sex="F"`, `sex=null`, "required sex"},
	{25, `nationality="PRT"; ` + bornAbroad, `nationality="ARG"`, "unknown_code nationality"},
	{25, `nationality="BRA"; ` + bornAbroad, `nationality=null`, "required nationality"},
	{26, `birthplace={"absent": true}`, `birthplace={"absent": false}`, "required birthplace"},
	{27, `birthplace={"municipality_code": "2201919"}`, `birthplace={"municipality_code": "3599999"}`, "unknown_code birthplace/municipality_code"},
	{27, `birthplace/municipality_code=null`, `birthplace={"municipality": "Bom Jesus"}`, "required birthplace/municipality_code"},
	{28, `birthplace/uf_code=null`, `birthplace/uf_code="35"`, "conflict birthplace/uf_code"},
	{28, `birthplace/uf_code="pe"`, `birthplace/uf_code="34"`, "unknown_code birthplace/uf_code"},
	{29, `birthplace/municipality="RECIFE - PE"`, `birthplace/municipality="Olinda"`, "conflict birthplace/municipality"},
	{29, `birthplace={"municipality_code": 2400208, "municipality": "assu"}`, `birthplace={"municipality_code": 2400208, "municipality": "Açu"}`, "?conflict birthplace/municipality"},
	{29, bornAbroad + `; birthplace/municipality=` + long(50), bornAbroad + `; birthplace/municipality=` + long(51), "too_long birthplace/municipality"},
	{30, `birthplace={"country": "SRB"}`, `birthplace={"country": "XKX"}`, "unknown_code birthplace/country"},
	{30, bornAbroad, `birthplace/country="ITA"`, "conflict birthplace/country"},
	{30, `nationality="PRT"; birthplace={"country": "PRT"}`, `nationality="PRT"`, "?unusual birthplace/country"},
	{31, `birthplace/as_on_certificate="Santo Amaro"`, `birthplace/as_on_certificate="recife/pe"`, "conflict birthplace/as_on_certificate"},
	{31, `birthplace/as_on_certificate=null`, `birthplace/as_on_certificate="Olinda"`, "?conflict birthplace/as_on_certificate"},
	{31, `birthplace={"as_on_certificate": "Vila", "country": "ITA"}`, `birthplace={"as_on_certificate": "Vila"}`, "required birthplace/municipality_code"},
	{32, `birthplace/absent=false`, `birthplace/absent=true`, "conflict birthplace/absent"},
	{33, `birth_date="1901-01-01"`, `birth_date="1900-12-31"`, "out_of_range birth_date"},
	{33, `birth_date="1901"`, `birth_date="1900"`, "out_of_range birth_date"},
	{33, `birth_date="04/1990"`, `birth_date="05/04"`, "invalid birth_date"},
	{33, `birth_date=1990`, `birth_date="04"`, "invalid birth_date"},
	{33, `birth_date="29/02/2000"`, `birth_date="29/02/2001"`, "invalid birth_date"},
	{33, `source_document/issued_on=null; birth_date="2026-06-15"`, alone + `; birth_date="2026-06-16"`, "out_of_range birth_date"},
	{34, alone + `; birth_date=null; birth_date_absent=true`, `birth_date=null`, "required birth_date"},
	{34, `birth_date_absent=false`, `birth_date_absent=true`, "conflict birth_date"},
	{35, alone + `; birth_date="2010-06-15"`, alone + `; birth_date="2010-06-16"`, "required legal_representative"},
	{35, alone + `; birth_date="2010-05"`, alone + `; birth_date="2010"`, "required legal_representative"},
	{35, `birth_date="2020-01-01"`, `legal_representative/cpf=null`, "required legal_representative/cpf"},
	{35, `legal_representative/cpf=272`, `legal_representative/cpf=191`, "conflict legal_representative/cpf"},
	{36, `legal_representative/relation=5`, `legal_representative/relation=6`, "unknown_code legal_representative/relation"},
	{36, `legal_representative/relation=2`, `legal_representative/relation=null`, "required legal_representative/relation"},
	{36, `legal_representative/relation=1`, `legal_representative={"relation": 1, "cpf": 272}`, "?conflict legal_representative/cpf"},
	{37, livesAbroad, `address=null`, "required address"},
	{37, `address/number=null`, `address="Rua de Amostra, 1"`, "wrong_type address"},
	{38, `address/cep=null`, `address/cep="1001-000"`, "invalid address/cep"},
	{39, `address/municipality_code=null`, `address={"district": "A", "street": "B"}`, "required address/municipality_code"},
	{39, `address/municipality_code=3550308`, `address/municipality_code=355030`, "invalid address/municipality_code"},
	{40, `address/uf=null`, `address/uf="RJ"`, "conflict address/uf"},
	{41, `address/municipality=null`, `address/municipality="São Pedro"`, "conflict address/municipality"},
	{42, `address/district="Veredas (Brazlândia)"`, `address/district=null`, "required address/district"},
	{43, `address/street=25`, `address/street=null`, "required address/street"},
	{46, `address/country="BRA"`, `address={"abroad": "Lisboa"}`, "required address/country"},
	{46, livesAbroad, `address/country="PRT"; address/abroad="Lisboa"`, "?unusual address"},
	{47, livesAbroad, `address={"country": "PRT"}`, "required address/abroad"},
	{47, livesAbroad + `; address/abroad=` + long(200), livesAbroad + `; address/abroad=` + long(201), "too_long address/abroad"},
	{48, `source_document="999999 01 55 2020 2 00001 001 0000001 03"`, `source_document=null`, "required source_document"},
	{48, `source_document=99999901552020100001001000000169`, `source_document="99999901552020100001001000000168"`, "check_digit source_document/number"},
	{48, `source_document="Comarca de Amostra, 1º Cartório, livro A-1, folha 2, nº 3"`, `source_document="certidão de nascimento"`, "invalid source_document/number"},
	{48, `source_document="Matrícula nº 99999901552020100001001000000169"`, `source_document="99999901552020100001OO1000000169"`, "invalid source_document/number"},
	{48, `source_document="99999901552020100001001000000169 com averbação"`, `source_document="9999990155202010000100100000016 com averbação"`, "invalid source_document/number"},
	{48, bornAbroad + `; source_document="123456"`, `source_document="123456"`, "invalid source_document/number"},
	{48, `source_document="99999901552020100001001000000169"`, `source_document="999999 01 55 2020 7 00001 001 0000001 XX"`, "?check_digit source_document/number"},
	{48, `source_document="99999901552020100001001000000169"`, `source_document="999999 01 55 2020 4 00001 001 0000001 XX"`, "invalid source_document/number"},
	{48, `source_document="99999901552020100001001000000169"`, `source_document="999999 01 55 2027 1 00001 001 0000001 XX"`, "out_of_range source_document/number"},
	{48, `source_document="1` + long(119)[1:], `source_document="1` + long(120)[1:], "too_long source_document/number"},
	{49, `source_document/issued_on="2026-06-15"`, `source_document/issued_on="2026-06-16"`, "out_of_range source_document/issued_on"},
	{49, `source_document/issued_on=null`, `source_document/issued_on="02/2021"`, "invalid source_document/issued_on"},
	{49, `source_document/issued_on="1990-04-05"`, `source_document/issued_on="1990-04-04"`, "?conflict source_document/issued_on"},
	{50, `marital_status=null`, `marital_status=6`, "unknown_code marital_status"},
	{50, `marital_status="2 - casada"`, `marital_status="1 - casada"`, "unknown_code marital_status"},
	{50, `marital_status=1.0`, `marital_status=-1`, "unknown_code marital_status"},
	{51, `documents=null`, `documents=["1"]`, "wrong_type documents"},
	{52, `documents/pis_pasep="120.00000.00-4"`, `documents/pis_pasep="120.00000.00-5"`, "check_digit documents/pis_pasep"},
	{53, `documents/nis=12000000004`, `documents/nis=12000000005`, "check_digit documents/nis"},
	{54, `documents/nit="12000000004"`, `documents/nit="1200000000A"`, "invalid documents/nit"},
	{56, `documents/voter_id="1000 0001 0116"`, `documents/voter_id="1000 0001 0117"`, "check_digit documents/voter_id"},
	{57, `documents/cnh/number="98765432109"`, `documents/cnh/number="98765432100"`, "?check_digit documents/cnh/number"},
	{57, `documents/cnh=null`, `documents/cnh/number=null`, "required documents/cnh/number"},
	{58, `documents/cnh/valid_until="2026-06-15"`, `documents/cnh/valid_until="2026-06-14"`, "expired documents/cnh/valid_until"},
	{58, `documents/cnh={"number": "", "category": ""}`, `documents/cnh/valid_until=null`, "required documents/cnh/valid_until"},
	{59, `documents/cnh/category="XE"`, `documents/cnh/category="BC"`, "unknown_code documents/cnh/category"},
	{59, `documents/cnh/category="ACC"`, `documents/cnh/category=null`, "required documents/cnh/category"},
	{64, `has_fingerprints=false; unavailable_fingers="1UP 2UP 3UP 4UP 5UP 6UP 7UP 8UP 9UP 10UP"`, `unavailable_fingers="1UP 2UP 3UP 4UP 5UP 6UP 7UP 8UP 9UP 10UP"`, "conflict has_fingerprints"},
	{78, `unavailable_fingers=["1UP", "10XX"]`, `unavailable_fingers=["0UP", "11XX", "3", "XX"]`, strings.Repeat("; unknown_code unavailable_fingers", 4)[2:]},
	{78, `unavailable_fingers=["3XX", "3XX"]`, `unavailable_fingers=["3XX", "4XX", "3UP"]`, "conflict unavailable_fingers"},
	{80, `no_signature_reason=2`, `no_signature_reason=3`, "unknown_code no_signature_reason"},
	{0, `face_exceptions=[]`, `face_exceptions=["hat"]`, "unknown_code face_exceptions"},
	{81, `health=null`, `health="boa"`, "wrong_type health"},
	{83, `health/blood_type="AB+"`, `health/blood_type="AB"`, "unknown_code health/blood_type"},
	{89, `health/autism=false; health/ciptea=false`, `health/autism=false`, "conflict health/ciptea"},
	{90, `health/ciptea=true`, `health/ciptea/held=false`, "conflict health/ciptea/held"},
	{91, `health/ciptea/valid_until="2026-06-15"`, `health/ciptea/valid_until="2026-06-14"`, "?expired health/ciptea/valid_until"},
	{92, `health/ciptea/diagnosis_codes=["299.00", "F84", "6A02.Z"]`, `health/ciptea/diagnosis_codes=["autismo"]`, "invalid health/ciptea/diagnosis_codes"},
	{93, `health/ciptea/phone="+351 900 000 0000"`, `health/ciptea/phone="+351 900 000 00000"`, "too_long health/ciptea/phone"},
	{94, `health/ciptea/carer/cpf=272`, `health/ciptea/carer/cpf=191`, "conflict health/ciptea/carer/cpf"},
	{95, `health/ciptea/carer/name=` + long(255), `health/ciptea/carer/name=` + long(256), "too_long health/ciptea/carer/name"},
	{97, `health/ciptea/carer/email="a.b+c@example.org"`, `health/ciptea/carer/email="A <a@example.org>"`, "invalid health/ciptea/carer/email"},
	{97, `health/ciptea/carer/email="` + strings.Repeat("a", 68) + `@example.org"`, `health/ciptea/carer/email="` + strings.Repeat("a", 69) + `@example.org"`, "too_long health/ciptea/carer/email"},
	{98, `health/ciptea/carer/phone=null`, `health/ciptea/carer/phone="ramal 2"`, "invalid health/ciptea/carer/phone"},
}

func init() {
	add := func(path, passes, fails, code string) {
		rule := rules[0]
		rule.row, rule.passes, rule.fails, rule.gives = itemsByPath()[path].row, path+"="+passes, path+"="+fails, code+" "+path
		rules = append(rules, rule)
	}
	for path, limit := range map[string]int{
		"birthplace/as_on_certificate": 50, "address/district": 50, "address/street": 100, "address/number": 20, "address/complement": 50,
		"documents/ctps": 22, "documents/professional_ids": 28, "documents/military_certificate": 14, "health/notes": 50, "health/ciptea/carer/address": 255,
	} {
		add(path, long(limit), long(limit+1), "too_long")
	}
	for _, key := range []string{"organ_donor", "physical_disability", "hearing_disability", "intellectual_disability", "visual_disability"} {
		add("health/"+key, `"Não"`, `"talvez"`, "wrong_type")
	}
}

func TestRules(t *testing.T) {
	tested := map[int]bool{}
	for _, rule := range rules {
		tested[rule.row] = true
		t.Run(fmt.Sprint("row ", rule.row), func(t *testing.T) {
			if _, result := check(t, patched(t, rule.passes)); len(result.Findings) > 0 {
				t.Errorf("%s gave %s", rule.passes, summary(result))
			}
			if _, result := check(t, patched(t, rule.fails)); summary(result) != rule.gives {
				t.Errorf("%s gave %q, want %q", rule.fails, summary(result), rule.gives)
			}
		})
	}
	for path, it := range itemsByPath() {
		if !tested[it.row] {
			t.Errorf("row %d, %s, has no test", it.row, path)
		}
	}
}
