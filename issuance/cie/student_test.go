package cie

import (
	"encoding/json"
	"maps"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"ficha/internal/civil"
	"ficha/internal/testenv"
	"ficha/quality"
)

const sampleStudent = `{"full_name": "Exemplo Conceição Teste", "social_name": null, "birth_date": "2004-02-09", "cpf": "111.444.777-35",
"enrollment_number": "20260042", "rg": {"number": "1234567", "issuer": "SSP", "uf": "DF"},
"institution": {"name": "Universidade de Exemplo", "municipality": "Brasília", "uf": "DF"}, "level": "Graduação", "course": "Computação"}`

var testDay = civil.Date{Year: 2026, Month: 5, Day: 4}

// studentWith replaces top-level keys of the sample.
func studentWith(t testing.TB, patch string) []byte {
	t.Helper()
	var base, changes map[string]json.RawMessage
	if json.Unmarshal([]byte(sampleStudent), &base) != nil || json.Unmarshal([]byte("{"+patch+"}"), &changes) != nil {
		t.Fatal("bad patch:", patch)
	}
	maps.Copy(base, changes)
	data, _ := json.Marshal(base)
	return data
}

func TestTheSampleStudentIsAccepted(t *testing.T) {
	student, result := CheckStudent(testenv.Read(t, testenv.Shared(t, "samples/student.json")), testDay)
	want := &Student{
		FullName: "EXEMPLO CONCEIÇÃO DOS SANTOS TESTE", BirthDate: civil.Date{Year: 2004, Month: 2, Day: 29}, CPF: "11144477735",
		EnrollmentNumber: "20260042", RG: RG{"1234567", "SSP", "DF"}, Institution: Institution{"UNIVERSIDADE DE EXEMPLO", "BRASÍLIA", "DF"},
		Level: "GRADUAÇÃO", Course: "CIÊNCIA DA COMPUTAÇÃO",
	}
	if len(result.Findings) > 0 || !reflect.DeepEqual(student, want) {
		t.Errorf("got %+v with %v", student, result.Findings)
	}
}

func TestOtherSpellingsGiveTheSameStudent(t *testing.T) {
	want, _ := CheckStudent([]byte(sampleStudent), testDay)
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(sampleStudent)
	ansi, _ := charmap.Windows1252.NewEncoder().String(sampleStudent)
	files := []string{
		"\ufeff" + sampleStudent, utf16, ansi, "[" + sampleStudent + "]", strings.ToUpper(strings.Replace(sampleStudent, "null", `""`, 1)),
		strings.Replace(sampleStudent, "full_name", "Full Name", 1), strings.TrimSuffix(sampleStudent, "}") + ",} // end",
	}
	for _, patch := range []string{
		`"full_name": " exemplo\u00a0 conceic\u0327a\u0303o teste "`, `"social_name": "N/A"`, `"social_name": "Exemplo Conceição Teste"`,
		`"birth_date": "09/02/2004"`, `"birth_date": 9022004`, `"birth_date": "2004-02-09T00:00:00"`, `"cpf": 11144477735`, `"enrollment_number": 20260042.0`,
		`"rg": {"number": "1.234.567", "issuer": "ssp.", "uf": "Distrito Federal"}`,
		`"institution": {"name": "universidade de exemplo", "municipality": "BRASILIA", "uf": "df"}`,
		`"institution": {"name": "Universidade de Exemplo", "municipality": 5300108, "uf": 53}`,
	} {
		files = append(files, string(studentWith(t, patch)))
	}
	for _, file := range files {
		if got, result := CheckStudent([]byte(file), testDay); len(result.Findings) > 0 || !reflect.DeepEqual(got, want) {
			t.Errorf("%q gave %+v with %v", file, got, result.Findings)
		}
	}
}

func TestStudentFindings(t *testing.T) {
	for patch, want := range map[string]string{
		`"birth_date": "02/2004"`:                     "error record.invalid record/birth_date",
		`"birth_date": "2004"`:                        "error record.invalid record/birth_date",
		`"birth_date": "2003-02-29"`:                  "error record.invalid record/birth_date",
		`"birth_date": "2026-05-05"`:                  "error record.out_of_range record/birth_date",
		`"birth_date": null`:                          "error record.required record/birth_date",
		`"cpf": "111.444.777-36"`:                     "error record.check_digit record/cpf",
		`"cpf": 1.11445E+10`:                          "error record.wrong_type record/cpf",
		`"cpf": "000.000.000-00", "rg": null`:         "",
		`"full_name": "学生"`:                           "error record.alphabet record/full_name",
		`"full_name": "<b>Exemplo</b>"`:               "error record.alphabet record/full_name",
		`"full_name": "Тест"`:                         "warning record.transliterated record/full_name",
		`"full_name": "Exemplo 2"`:                    "warning record.unusual record/full_name",
		`"full_name": "Øystein D'Ávila Jr."`:          "",
		`"socail_name": "Amostra"`:                    "error record.unknown_key record/socail_name",
		`"shift": "night"`:                            "warning record.unknown_key record/shift",
		`"Level": "Mestrado"`:                         "error record.duplicate_key record/level",
		`"course": ""`:                                "error record.required record/course",
		`"course": "", "level": "Ensino Médio"`:       "",
		`"level": "Ensino Fundamental"`:               "warning record.shortened record/level",
		`"enrollment_number": "1234567890123456"`:     "warning record.shortened record/enrollment_number",
		`"enrollment_number": "12ç"`:                  "error record.invalid record/enrollment_number",
		`"rg": "1234567"`:                             "error record.wrong_type record/rg",
		`"rg": {"issuer": "SSP", "uf": "DF"}`:         "",
		`"rg": {"number": "12-X", "issuer": "SSP"}`:   "error record.required record/rg/uf",
		`"institution": null`:                         "error record.required record/institution",
		`"face_exceptions": ["Religiosa", "unknown"]`: "error record.unknown_code record/face_exceptions",

		`"institution": {"name": "E", "municipality": "Brasília", "uf": "SP"}`: "warning record.unknown_code record/institution/municipality",
		`"institution": {"name": "E", "municipality": "Brasília", "uf": "XX"}`: "error record.unknown_code record/institution/uf",
	} {
		_, result := CheckStudent(studentWith(t, patch), testDay)
		var got []string
		for _, f := range result.Findings {
			got = append(got, string(f.Severity)+" "+f.Code+" "+f.Subject)
		}
		if strings.Join(got, "; ") != want {
			t.Errorf("%s: got %q, want %q", patch, got, want)
		}
	}
}

func TestUnreadableStudentFiles(t *testing.T) {
	for file, want := range map[string]string{
		"": "file.unreadable", sampleStudent[:40]: "file.unreadable", "[{},{}]": "file.unreadable", strings.Repeat(" ", MaxStudentBytes+1): "file.too_large",
	} {
		if student, result := CheckStudent([]byte(file), testDay); student != nil || result.Findings[0].Code != want || result.Findings[0].Advice.PT == "" {
			t.Errorf("%.20q gave %v", file, result.Findings)
		}
	}
}

// checkStudentProperties holds of any file: an accepted student reads back unchanged, and fits every profile.
func checkStudentProperties(t *testing.T, data []byte) (accepted bool) {
	student, result := CheckStudent(data, testDay)
	if result.Verdict != quality.Accepted {
		return false
	}
	if again, _ := CheckStudent(result.Record, testDay); !reflect.DeepEqual(again, student) {
		t.Fatalf("%s read back as %+v", result.Record, again)
	}
	for _, profile := range []Profile{Portaria2019, Ministry2019, Portaria2016} {
		c := unsigned(t, student, profile)
		read, err := studentIn(c)
		if err != nil || read.BirthDate != student.BirthDate || read.CPF != student.CPF || read.FullName == "" || len(read.FullName) > commonNameWidth ||
			profile != Ministry2019 && (read.Institution.UF != student.Institution.UF || !slices.Contains([]string{"", student.RG.UF}, read.RG.UF)) {
			t.Fatalf("%s came out of a certificate as %+v (%v)", result.Record, read, err)
		}
	}
	return true
}

func TestAcceptedStudentsFitTheCertificate(t *testing.T) {
	t.Parallel()
	r, letters := rand.New(rand.NewPCG(1, 1)), []rune(`abcdefgh    ãéçÜßøЖ'-.&*@/ºª19`)
	accepted := 0
	for range 300 {
		text := func() string {
			runes := make([]rune, 1+r.IntN(120))
			for i := range runes {
				runes[i] = letters[r.IntN(len(letters))]
			}
			return `"` + string(runes) + `"`
		}
		patch := []string{`"full_name":` + text(), `"social_name":` + text(), `"level":` + text(), `"course":` + text(),
			`"rg":{"number":7,"uf":"RJ","issuer":` + text() + `}`, `"institution":{"uf":"SP","name":` + text() + `,"municipality":` + text() + `}`}
		if checkStudentProperties(t, studentWith(t, patch[r.IntN(len(patch))])) {
			accepted++
		}
	}
	if accepted < 200 {
		t.Errorf("only %d were accepted", accepted)
	}
}

func FuzzCheckStudent(f *testing.F) {
	f.Add([]byte(sampleStudent))
	f.Add(studentWith(f, `"social_name": "Ǆ ß º", "face_exceptions": ["medical"], "cpf": 191`))
	f.Fuzz(func(t *testing.T, data []byte) { checkStudentProperties(t, data) })
}
