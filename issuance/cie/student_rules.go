package cie

import (
	"errors"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"ficha/internal/brazil"
	"ficha/internal/civil"
	"ficha/internal/lang"
	"ficha/internal/loose"
	"ficha/quality"
)

const earliestBirthYear = 1901

// namesACourse matches the levels at which a card names the course (Portaria 01/2016, 2.1.1 c).
var namesACourse = regexp.MustCompile(`TECN|GRADUA|SUPERIOR|BACHAREL|LICENCIATURA|ESPECIALIZA|MESTRADO|DOUTORADO`)

var checkDocument = lang.T("Copy it again from the student's document.", "Copie-o de novo do documento do estudante.")

func readStudent(file field, today civil.Date) *Student {
	f := file.members("full_name", "social_name", "birth_date", "cpf", "enrollment_number", "rg", "institution", "level", "course", "face_exceptions")
	s := &Student{
		FullName:         f["full_name"].required().personName(),
		SocialName:       f["social_name"].personName(),
		BirthDate:        f["birth_date"].required().birthDate(today),
		CPF:              f["cpf"].cpf(),
		EnrollmentNumber: f["enrollment_number"].required().identifier(),
		RG:               f["rg"].rg(),
		Institution:      f["institution"].required().institution(),
		Level:            f["level"].required().words(levelWidth),
		Course:           f["course"].words(courseWidth),
		FaceExceptions:   f["face_exceptions"].faceExceptions(),
	}
	if namesACourse.MatchString(plain(s.Level)) {
		f["course"].required()
	}
	if s.SocialName == s.FullName {
		s.SocialName = ""
	}
	return s
}

// words reads text that the certificate holds in width characters.
func (f field) words(width int) string {
	text := norm.NFC.String(strings.ToUpper(f.text(0)))
	if text == "" {
		return ""
	}
	spelled := plain(text)
	if !spellable(text) || !strings.ContainsFunc(spelled, isAlphanumeric) {
		f.reject("record.alphabet", lang.T("it cannot be written in the certificate's alphabet", "não pode ser escrito no alfabeto do certificado"),
			lang.T("Write it in Latin letters.", "Escreva-o em letras latinas."))
		return ""
	}
	if strings.ContainsFunc(text, func(r rune) bool { return unicode.In(r, unicode.Cyrillic, unicode.Greek) }) {
		text = spelled // So that the card can be compared with its certificate.
		f.note(quality.Warning, "record.transliterated", lang.T("it was written again in Latin letters", "foi reescrito em letras latinas"), checkDocument)
	}
	f.noteIfShortened(spelled, width)
	return text
}

func (f field) noteIfShortened(spelled string, width int) {
	if len(spelled) > width {
		f.note(quality.Warning, "record.shortened",
			lang.T("the certificate holds %d of its %d characters", "o certificado comporta %d dos seus %d caracteres").Fill(width, len(spelled)),
			lang.T("Abbreviate it yourself if you wish to choose how.", "Abrevie-o você mesmo se quiser escolher como."))
	}
}

func (f field) personName() string {
	name := f.words(commonNameWidth)
	switch {
	case name == "":
	case !strings.ContainsFunc(name, unicode.IsLetter) || strings.ContainsFunc(brazil.ASCII(name), outsideAlphabet):
		f.reject("record.alphabet", lang.T("it has no letter, or has a sign that no name may have", "não tem letras, ou tem um sinal que nomes não podem ter"), checkDocument)
	case strings.ContainsFunc(name, func(r rune) bool { return !unicode.In(r, unicode.L, unicode.M) && !strings.ContainsRune(" '-.", r) }):
		f.note(quality.Warning, "record.unusual", lang.T("it has a digit or a sign that is rare in names", "tem um algarismo ou sinal raro em nomes"), checkDocument)
	}
	return name
}

func (f field) birthDate(today civil.Date) civil.Date {
	const compactDigits = 8
	text := f.text(0)
	if text == "" {
		return civil.Date{}
	}
	if f.Kind == loose.Number && len(text) == compactDigits-1 {
		text = "0" + text
	}
	whole := lang.T("Give the day, month and year, as DD/MM/YYYY or YYYY-MM-DD.", "Informe dia, mês e ano, como DD/MM/AAAA ou AAAA-MM-DD.")
	switch date, err := civil.Parse(text); {
	case err != nil:
		f.reject("record.invalid", lang.Of(err), whole)
	case !date.Complete():
		f.reject("record.invalid", lang.T("the date is partial, and a student card needs a whole one", "a data é parcial, e a carteira de estudante exige a data completa"), whole)
	case date.After(today) || date.Year < earliestBirthYear:
		f.reject("record.out_of_range", lang.T("it is in the future or before %d", "está no futuro ou antes de %d").Fill(earliestBirthYear), checkDocument)
	default:
		return date
	}
	return civil.Date{}
}

func (f field) cpf() string {
	text := f.text(brazil.CPFDigits)
	if isZeros(text) { // The portarias' own way to say that there is none.
		return ""
	}
	digits, err := brazil.CPF(text)
	if err != nil {
		code := "record.invalid"
		if errors.Is(err, brazil.ErrCheckDigit) {
			code = "record.check_digit"
		}
		f.reject(code, lang.Of(err), checkDocument)
		return ""
	}
	return digits
}

func isZeros(number string) bool { return strings.Trim(brazil.Unmask(number), "0") == "" }

// identifier reads a number that may have letters and a mask.
func (f field) identifier() string {
	text := strings.TrimPrefix(strings.ToUpper(f.text(0)), "'")
	if bare := brazil.Unmask(text); text != "" && (bare == "" || bare != alphanumerics(bare)) {
		f.reject("record.invalid", lang.T("it has characters other than letters, digits and their mask", "há caracteres além de letras, dígitos e máscara"), checkDocument)
		return ""
	}
	f.noteIfShortened(strings.TrimLeft(alphanumerics(text), "0"), numberWidth)
	return text
}

func (f field) state() brazil.State {
	text := f.text(0)
	state, known := brazil.FindState(text)
	if text != "" && !known {
		f.reject("record.unknown_code", lang.T("it is not a state of Brazil", "não é uma UF"), lang.T("Give its two letters, such as DF.", "Informe a sigla, como DF."))
	}
	return state
}

func (f field) rg() RG {
	if f.Blank() {
		return RG{}
	}
	m := f.members("number", "issuer", "uf")
	number := alphanumerics(m["number"].identifier())
	if isZeros(number) { // Without a number, the issuer is left out too (2.8 c).
		return RG{}
	}
	return RG{Number: number, Issuer: strings.TrimRight(m["issuer"].required().words(rgIssuerWidth), ". "), UF: m["uf"].required().state().UF}
}

func (f field) institution() Institution {
	m := f.members("name", "municipality", "uf")
	name, state, place := m["name"].required().words(institutionWidth), m["uf"].required().state(), m["municipality"].required()
	typed, _ := place.Scalar()
	official, known := brazil.DefaultMunicipalities().ByName(typed, state)
	if !known {
		official, known = brazil.DefaultMunicipalities().ByCode(typed)
	}
	switch {
	case known && official.State == state:
		place.Value = loose.Value{Kind: loose.String, Text: official.Name}
	case !place.Blank() && state.UF != "":
		severity := quality.Warning // A campus may go by its district's name.
		if brazil.AllDigits(typed) {
			severity = quality.Error
		}
		place.note(severity, "record.unknown_code", lang.T("IBGE lists no such municipality in that state", "o IBGE não lista esse município nessa UF"),
			lang.T("Check its spelling and the state.", "Confira a grafia e a UF."))
	}
	return Institution{Name: name, Municipality: place.words(municipalityWidth), UF: state.UF}
}

var exceptionsByWord = map[string]string{
	"religious": "religious", "religiosa": "religious", "religioso": "religious", "medical": "medical", "medica": "medical", "medico": "medical",
}

func (f field) faceExceptions() (exceptions []string) {
	items := f.Items
	if f.Kind != loose.List {
		items = []loose.Value{f.Value}
	}
	for _, item := range items {
		word := loose.Word(field{item, f.path, f.findings}.text(0))
		if exception, known := exceptionsByWord[word]; known {
			exceptions = append(exceptions, exception)
		} else if word != "" {
			f.reject("record.unknown_code", lang.T("it is not a known exception", "não é uma exceção conhecida"), lang.T("Write religious or medical.", "Escreva religious ou medical."))
		}
	}
	slices.Sort(exceptions)
	return slices.Compact(exceptions)
}
