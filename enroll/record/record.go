// Package record reads, checks and normalises an applicant's biographic record, by Tabela I of the
// Modelo Informacional da Carteira de Identidade Nacional (MI-CIN). Row numbers in this package are that table's.
package record

import (
	"ficha/capture"
	"ficha/internal/civil"
)

// Record is a normalised record. What was not given, or not valid, is left zero.
type Record struct {
	CPF                 string                `json:"cpf,omitempty"`
	GivenNames          string                `json:"given_names,omitempty"`
	Surname             string                `json:"surname,omitempty"`
	FullName            string                `json:"full_name,omitempty"`
	SocialName          string                `json:"social_name,omitempty"`
	Filiation           []Parent              `json:"filiation,omitempty"`
	Sex                 string                `json:"sex,omitempty"`
	Nationality         string                `json:"nationality,omitempty"`
	Birthplace          Birthplace            `json:"birthplace,omitzero"`
	BirthDate           civil.Date            `json:"birth_date,omitzero"`
	BirthDateAbsent     bool                  `json:"birth_date_absent,omitempty"`
	LegalRepresentative Representative        `json:"legal_representative,omitzero"`
	Address             Address               `json:"address,omitzero"`
	SourceDocument      SourceDocument        `json:"source_document,omitzero"`
	MaritalStatus       int                   `json:"marital_status,omitempty"`
	Documents           Documents             `json:"documents,omitzero"`
	HasFingerprints     *bool                 `json:"has_fingerprints,omitempty"`
	UnavailableFingers  []capture.Unavailable `json:"unavailable_fingers,omitempty"`
	NoSignatureReason   int                   `json:"no_signature_reason,omitempty"`
	FaceExceptions      []string              `json:"face_exceptions,omitempty"`
	Health              Health                `json:"health,omitzero"`
}

// Parent is one filiation.
type Parent struct {
	Name string `json:"name,omitempty"`
	CPF  string `json:"cpf,omitempty"`
}

// Birthplace is a Brazilian municipality, a place abroad, or absent from the certificate.
type Birthplace struct {
	MunicipalityCode string `json:"municipality_code,omitempty"`
	UFCode           string `json:"uf_code,omitempty"`
	Municipality     string `json:"municipality,omitempty"`
	Country          string `json:"country,omitempty"`
	AsOnCertificate  string `json:"as_on_certificate,omitempty"`
	Absent           bool   `json:"absent,omitempty"`
}

// Representative answers for someone under 16 or lacking capacity.
type Representative struct {
	CPF      string `json:"cpf,omitempty"`
	Relation int    `json:"relation,omitempty"`
}

// Address is where the applicant lives. Country is set only for a residence abroad.
type Address struct {
	CEP              string `json:"cep,omitempty"`
	MunicipalityCode string `json:"municipality_code,omitempty"`
	UF               string `json:"uf,omitempty"`
	Municipality     string `json:"municipality,omitempty"`
	District         string `json:"district,omitempty"`
	Street           string `json:"street,omitempty"`
	Number           string `json:"number,omitempty"`
	Complement       string `json:"complement,omitempty"`
	Country          string `json:"country,omitempty"`
	Abroad           string `json:"abroad,omitempty"`
}

// SourceDocument is the certificate of birth, marriage or naturalisation.
type SourceDocument struct {
	// Number is the registry number without its mask, or free text for a certificate that has none.
	Number   string     `json:"number,omitempty"`
	IssuedOn civil.Date `json:"issued_on,omitzero"`
}

// Documents are the other documents that the applicant wants on the digital card.
type Documents struct {
	PISPASEP            string   `json:"pis_pasep,omitempty"`
	NIS                 string   `json:"nis,omitempty"`
	NIT                 string   `json:"nit,omitempty"`
	CTPS                string   `json:"ctps,omitempty"`
	VoterID             string   `json:"voter_id,omitempty"`
	CNH                 CNH      `json:"cnh,omitzero"`
	ProfessionalIDs     []string `json:"professional_ids,omitempty"`
	MilitaryCertificate string   `json:"military_certificate,omitempty"`
}

// CNH is a driving licence.
type CNH struct {
	Number     string     `json:"number,omitempty"`
	ValidUntil civil.Date `json:"valid_until,omitzero"`
	Category   string     `json:"category,omitempty"`
}

// Health is what the applicant chooses to disclose.
type Health struct {
	Notes                  string `json:"notes,omitempty"`
	BloodType              string `json:"blood_type,omitempty"`
	OrganDonor             *bool  `json:"organ_donor,omitempty"`
	PhysicalDisability     bool   `json:"physical_disability,omitempty"`
	HearingDisability      bool   `json:"hearing_disability,omitempty"`
	IntellectualDisability bool   `json:"intellectual_disability,omitempty"`
	VisualDisability       bool   `json:"visual_disability,omitempty"`
	Autism                 bool   `json:"autism,omitempty"`
	Ciptea                 Ciptea `json:"ciptea,omitzero"`
}

// Ciptea is the identification card of a person with autism.
type Ciptea struct {
	// Held is true whenever anything else is set.
	Held           bool       `json:"held,omitempty"`
	ValidUntil     civil.Date `json:"valid_until,omitzero"`
	DiagnosisCodes []string   `json:"diagnosis_codes,omitempty"`
	Phone          string     `json:"phone,omitempty"`
	Carer          Carer      `json:"carer,omitzero"`
}

// Carer is the legal guardian or carer named on a Ciptea.
type Carer struct {
	CPF     string `json:"cpf,omitempty"`
	Name    string `json:"name,omitempty"`
	Address string `json:"address,omitempty"`
	Email   string `json:"email,omitempty"`
	Phone   string `json:"phone,omitempty"`
}

// Age returns the applicant's age on a date, and false without a birth date. A partial date gives the youngest age that it allows.
func (r *Record) Age(on civil.Date) (int, bool) {
	if r == nil || r.BirthDate.IsZero() {
		return 0, false
	}
	return max(0, r.BirthDate.Latest().YearsUntil(on)), true
}
