package cin

import (
	"slices"

	"ficha/enroll/record"
	"ficha/internal/brazil"
)

// Digital is what the card in the gov.br wallet shows: all that the physical ones do, and more.
type Digital struct {
	Visible
	BirthMunicipality       string   `json:"birth_municipality,omitempty"`
	BirthCountry            string   `json:"birth_country,omitempty"`
	BirthplaceOnCertificate string   `json:"birthplace_on_certificate,omitempty"`
	SourceDocument          string   `json:"source_document"`
	MaritalStatus           string   `json:"marital_status,omitempty"`
	PISPASEP                string   `json:"pis_pasep,omitempty"`
	NIS                     string   `json:"nis,omitempty"`
	NIT                     string   `json:"nit,omitempty"`
	CTPS                    string   `json:"ctps,omitempty"`
	VoterID                 string   `json:"voter_id,omitempty"`
	CNH                     string   `json:"cnh,omitempty"`
	CNHValidUntil           string   `json:"cnh_valid_until,omitempty"`
	CNHCategory             string   `json:"cnh_category,omitempty"`
	ProfessionalIDs         []string `json:"professional_ids,omitempty"`
	MilitaryCertificate     string   `json:"military_certificate,omitempty"`
	HealthNotes             string   `json:"health_notes,omitempty"`
	BloodType               string   `json:"blood_type,omitempty"`
	OrganDonor              string   `json:"organ_donor,omitempty"`
	Ciptea                  *Ciptea  `json:"ciptea,omitempty"`
}

// Ciptea is shown for those who hold one, and only it carries the holder's address (row 37).
type Ciptea struct {
	ValidUntil     string       `json:"valid_until,omitempty"`
	DiagnosisCodes []string     `json:"diagnosis_codes,omitempty"`
	Phone          string       `json:"phone,omitempty"`
	Address        string       `json:"address"`
	Carer          record.Carer `json:"carer,omitzero"`
}

// maritalStatuses are row 50's words.
var maritalStatuses = map[int]string{1: "solteiro", 2: "casado", 3: "separado/desquitado", 4: "divorciado", 5: "viúvo"}

func newDigital(visible Visible, r *record.Record) Digital {
	documents, health := r.Documents, r.Health
	d := Digital{
		Visible:           visible,
		BirthMunicipality: r.Birthplace.Municipality, BirthCountry: r.Birthplace.Country, BirthplaceOnCertificate: r.Birthplace.AsOnCertificate,
		SourceDocument: r.SourceDocument.Number,
		MaritalStatus:  maritalStatuses[r.MaritalStatus],
		PISPASEP:       documents.PISPASEP, NIS: documents.NIS, NIT: documents.NIT, CTPS: documents.CTPS, VoterID: documents.VoterID,
		CNH: documents.CNH.Number, CNHValidUntil: documents.CNH.ValidUntil.Brazilian(), CNHCategory: documents.CNH.Category,
		ProfessionalIDs: slices.Clone(documents.ProfessionalIDs), MilitaryCertificate: documents.MilitaryCertificate,
		HealthNotes: health.Notes, BloodType: health.BloodType,
	}
	if number, err := brazil.ParseRegistry(d.SourceDocument); err == nil {
		d.SourceDocument = number.Masked()
	}
	if health.OrganDonor != nil {
		d.OrganDonor = map[bool]string{true: "Sim", false: "Não"}[*health.OrganDonor]
	}
	if c := health.Ciptea; c.Held {
		d.Ciptea = &Ciptea{c.ValidUntil.Brazilian(), slices.Clone(c.DiagnosisCodes), c.Phone, addressLine(r.Address), c.Carer}
	}
	return d
}

// addressLine follows row 37's example. If it is too long, the street's part gives way, from its end.
func addressLine(a record.Address) string {
	if a.Country != "" {
		return a.Abroad + " - " + a.Country
	}
	number, cep := a.Number, ""
	if number != "" && brazil.AllDigits(number[:1]) {
		number = "nº " + number
	}
	if len(a.CEP) == brazil.CEPDigits {
		cep = "CEP: " + a.CEP[:5] + "-" + a.CEP[5:]
	}
	tail := " - " + join(". ", a.District, cep, a.Municipality+"/"+a.UF) + "."
	street := []rune(join(", ", a.Street, number, a.Complement))
	return string(street[:max(0, min(len(street), maxAddress-length(tail)))]) + tail
}
