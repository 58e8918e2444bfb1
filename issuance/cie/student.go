// Package cie issues and validates the student card, the Carteira de Identificação Estudantil:
// an RFC 5755 attribute certificate as ITI's Portarias 68/2019 and 01/2016 lay it out, its QR codes and its ID-1 card.
package cie

import (
	"cmp"
	"encoding/json"

	"ficha/capture"
	"ficha/internal/civil"
	"ficha/internal/lang"
	"ficha/internal/loose"
	"ficha/quality"
)

// MaxStudentBytes is the size of the largest student file that is read.
const MaxStudentBytes = loose.MaxBytes

// Student is what a card says of its holder. Text is in capitals.
type Student struct {
	FullName         string      `json:"full_name"`
	SocialName       string      `json:"social_name,omitempty"`
	BirthDate        civil.Date  `json:"birth_date"`
	CPF              string      `json:"cpf,omitempty"`
	EnrollmentNumber string      `json:"enrollment_number,omitempty"`
	RG               RG          `json:"rg,omitzero"`
	Institution      Institution `json:"institution,omitzero"`
	Level            string      `json:"level,omitempty"`
	Course           string      `json:"course,omitempty"`
	// FaceExceptions ("religious", "medical") excuse parts of the portrait check, as in a record. No card shows them.
	FaceExceptions []string `json:"face_exceptions,omitempty"`
}

// RG is a state identity card.
type RG struct {
	Number string `json:"number"`
	Issuer string `json:"issuer"`
	UF     string `json:"uf"`
}

// Institution is a school or university.
type Institution struct {
	Name         string `json:"name"`
	Municipality string `json:"municipality"`
	UF           string `json:"uf"`
}

// PreferredName returns the name by which the student is addressed (Decreto 8.727/2016).
func (s *Student) PreferredName() string { return cmp.Or(s.SocialName, s.FullName) }

// Age returns the student's age on a day, and false without a whole birth date.
func (s *Student) Age(on civil.Date) (int, bool) {
	if !s.BirthDate.Complete() {
		return 0, false
	}
	return s.BirthDate.YearsUntil(on), true
}

// CheckStudent reads a student file, however it was saved or typed, and reports everything that is wrong with it.
// The Student is nil only if the file is unreadable; Result.Record is its normalised JSON.
func CheckStudent(data []byte, today civil.Date) (*Student, quality.Result) {
	value, err := loose.Parse(data)
	if err != nil {
		return nil, quality.NewResult(nil, nil, []quality.Finding{unreadableStudent(err)})
	}
	if value.Kind == loose.List && len(value.Items) == 1 {
		value = value.Items[0]
	}
	if value.Kind != loose.Object {
		return nil, quality.NewResult(nil, nil, []quality.Finding{{
			Code: string(capture.Unreadable), Severity: quality.Error, Subject: studentSubject,
			Message: lang.T("The file does not hold one JSON object.", "O arquivo não contém um único objeto JSON."),
			Advice:  lang.T("Give one student in each file, between { and }.", "Informe um estudante por arquivo, entre { e }."),
		}})
	}
	var findings []quality.Finding
	student := readStudent(field{Value: value, path: studentSubject, findings: &findings}, today)
	result := quality.NewResult(nil, nil, findings)
	result.Record, _ = json.Marshal(student) // Nothing in a Student can fail to marshal.
	return student, result
}

func unreadableStudent(err error) quality.Finding {
	finding := quality.Finding{Code: string(capture.Unreadable), Severity: quality.Error, Subject: studentSubject, Message: lang.Of(err)}
	if cause, ok := err.(*loose.Error); ok { //nolint:errorlint // Parse returns it bare.
		finding.Message, finding.Advice = cause.Message, cause.Advice
		if cause.Fault == loose.TooLarge {
			finding.Code = string(capture.TooLarge)
		}
	}
	return finding
}
