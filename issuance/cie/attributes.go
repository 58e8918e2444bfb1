package cie

import (
	"encoding/asn1"
	"fmt"
	"strings"
	"time"

	der "golang.org/x/crypto/cryptobyte/asn1"

	"ficha/internal/brazil"
	"ficha/internal/civil"
	"ficha/internal/lang"
	"ficha/issuance/cie/internal/acert"
)

// The attributes of Portaria 68/2019, 2.8. Set 1 is person and school; set 2, the Ministry of Education's, is brief.
var (
	oidPerson     = asn1.ObjectIdentifier{2, 16, 76, 1, 10, 1}
	oidSchool     = asn1.ObjectIdentifier{2, 16, 76, 1, 10, 2}
	oidBrief      = asn1.ObjectIdentifier{2, 16, 76, 1, 10, 3}
	oidSocialName = asn1.ObjectIdentifier{2, 16, 76, 1, 4, 3}
)

// The widths of the attributes' fields, in characters.
const (
	birthWidth        = 8
	numberWidth       = 15
	rgIssuerWidth     = 8
	ufWidth           = 2
	institutionWidth  = 40
	levelWidth        = 15
	courseWidth       = 30
	municipalityWidth = 20
	commonNameWidth   = 64 // RFC 5280's ub-common-name

	briefWidth  = birthWidth + brazil.CPFDigits
	personWidth = briefWidth + 2*numberWidth
	schoolWidth = institutionWidth + levelWidth + courseWidth
)

// attributes lays a student out. The last field of each attribute takes only the room that it needs (2.8 e).
func (s *Student) attributes(profile Profile) []acert.Attribute {
	person := fmt.Sprintf("%02d%02d%04d", s.BirthDate.Day, s.BirthDate.Month, s.BirthDate.Year) + zeroPadded(s.CPF, brazil.CPFDigits)
	list := []acert.Attribute{attribute(oidBrief, person)}
	if profile != Ministry2019 {
		person += zeroPadded(s.EnrollmentNumber, numberWidth) + zeroPadded(s.RG.Number, numberWidth) +
			truncated(plain(s.RG.Issuer), rgIssuerWidth) + s.RG.UF
		school := spacePadded(s.Institution.Name, institutionWidth) + spacePadded(s.Level, levelWidth) + spacePadded(s.Course, courseWidth) +
			truncated(plain(s.Institution.Municipality), municipalityWidth) + s.Institution.UF
		list = []acert.Attribute{attribute(oidPerson, person), attribute(oidSchool, school)}
	}
	if s.SocialName != "" && profile != Portaria2016 {
		list = append(list, attribute(oidSocialName, shortName(plain(s.SocialName))))
	}
	return list
}

func attribute(id asn1.ObjectIdentifier, text string) acert.Attribute {
	return acert.Attribute{Type: id, Values: []acert.Value{asString(text, der.OCTET_STRING)}}
}

// zeroPadded keeps the end of a number that is too long, since that is where two students' numbers differ.
func zeroPadded(number string, width int) string {
	padded := strings.Repeat("0", width) + alphanumerics(number)
	return padded[len(padded)-width:]
}

func spacePadded(text string, width int) string {
	return fmt.Sprintf("%-*.*s", width, width, plain(text))
}

// studentIn reads a certificate's student, in either string type and either padding. It reads all that it can,
// and returns the first thing that no portaria allows.
func studentIn(c *acert.Certificate) (Student, error) {
	r := attributeReader{certificate: c}
	s := Student{FullName: acert.Name(c.Holder).CommonName}
	if c.Attribute(oidPerson) == nil && c.Attribute(oidBrief) != nil {
		r.open(oidBrief, briefWidth, briefWidth)
		s.BirthDate, s.CPF = r.birthDate(), r.cpf()
	} else {
		r.open(oidPerson, personWidth, personWidth+rgIssuerWidth+ufWidth)
		s.BirthDate, s.CPF, s.EnrollmentNumber, s.RG.Number = r.birthDate(), r.cpf(), r.number(), r.number()
		if issuer, uf := r.place(); s.RG.Number != "" {
			s.RG.Issuer, s.RG.UF = issuer, uf
		}
		r.open(oidSchool, schoolWidth+ufWidth, schoolWidth+municipalityWidth+ufWidth)
		s.Institution.Name, s.Level, s.Course = r.text(institutionWidth), r.text(levelWidth), r.text(courseWidth)
		s.Institution.Municipality, s.Institution.UF = r.place()
	}
	if c.Attribute(oidSocialName) != nil {
		r.open(oidSocialName, 0, maxTextRunes)
		s.SocialName = r.text(maxTextRunes)
	}
	return s, r.err
}

// attributeReader cuts fields off one attribute at a time, and keeps its first error.
type attributeReader struct {
	certificate *acert.Certificate
	id          asn1.ObjectIdentifier
	rest        string
	err         error
}

func (r *attributeReader) fail(problem lang.Text) {
	if r.err == nil {
		r.err = lang.Errorf("the attribute %s %s", "o atributo %s %s", r.id, problem)
	}
}

func (r *attributeReader) open(id asn1.ObjectIdentifier, shortest, longest int) {
	r.id, r.rest = id, ""
	switch values := r.certificate.Attribute(id); {
	case values == nil:
		r.fail(lang.T("is missing", "está ausente"))
	case len(values) > 1 || values[0].Tag != der.PrintableString && values[0].Tag != der.OCTET_STRING:
		r.fail(lang.T("is not one PrintableString or OCTET STRING", "não é uma única PrintableString ou OCTET STRING"))
	case len(values[0].Content) < shortest || len(values[0].Content) > longest:
		r.fail(lang.T("has %d characters, not %d to %d", "tem %d caracteres, e não de %d a %d").Fill(len(values[0].Content), shortest, longest))
	case !inAlphabet(string(values[0].Content)):
		r.fail(lang.T("has a character outside the portarias' alphabet", "tem um caractere fora do alfabeto das portarias"))
	default:
		r.rest = string(values[0].Content)
	}
}

func (r *attributeReader) text(width int) string {
	width = min(width, len(r.rest))
	text := r.rest[:width]
	r.rest = r.rest[width:]
	return strings.TrimSpace(text)
}

func (r *attributeReader) number() string { return strings.TrimLeft(r.text(numberWidth), "0") }

func (r *attributeReader) birthDate() civil.Date {
	t, err := time.Parse("02012006", r.text(birthWidth))
	if err != nil {
		r.fail(lang.T("does not begin with a birth date", "não começa por uma data de nascimento"))
		return civil.Date{}
	}
	return civil.Date{Year: t.Year(), Month: t.Month(), Day: t.Day()}
}

func (r *attributeReader) cpf() string {
	digits := r.text(brazil.CPFDigits)
	if len(digits) != brazil.CPFDigits || !brazil.AllDigits(digits) {
		r.fail(lang.T("has no CPF of 11 digits", "não tem um CPF de 11 dígitos"))
	}
	if isZeros(digits) {
		return ""
	}
	return digits
}

// place reads a name and the state that follows it, whether spaces stand between them, after them or nowhere.
func (r *attributeReader) place() (name, uf string) {
	text := r.text(len(r.rest))
	cut := max(len(text)-ufWidth, 0)
	return strings.TrimRight(text[:cut], " /-"), text[cut:]
}
