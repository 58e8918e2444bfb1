// Package cin lays out what a Carteira de Identidade Nacional shows, and draws the proof that the applicant checks.
// Row numbers in this package are those of MI-CIN's Tabela I.
package cin

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"ficha/capture"
	"ficha/enroll/record"
	"ficha/internal/brazil"
	"ficha/internal/civil"
	"ficha/internal/lang"
)

const cardVersion = 1

// Card is the content of a package's cin/card.json. File names in it are those of the package.
type Card struct {
	Version int `json:"version"`
	// TestIssuer says that no real issuer was configured.
	TestIssuer bool       `json:"test_issuer"`
	PlaceCode  string     `json:"place_code"`
	IssuedOn   civil.Date `json:"issued_on"`
	ExpiresOn  civil.Date `json:"expires_on,omitzero"`
	NoExpiry   bool       `json:"no_expiry"`
	MRZ        []string   `json:"mrz"`
	// Finger is nil for someone with no prints.
	Finger *Finger `json:"finger,omitempty"`
	// Abbreviated holds, in full, the texts that had to be shortened or left out.
	Abbreviated   []string `json:"abbreviated,omitempty"`
	Paper         Visible  `json:"paper"`
	Polycarbonate Visible  `json:"polycarbonate"`
	Digital       Digital  `json:"digital"`
	// OfficialSignature is a PNG, and the same on all three cards.
	OfficialSignature []byte `json:"official_signature,omitempty"`
}

// Finger is the print that goes on the card.
type Finger struct {
	Position capture.Position `json:"position"`
	File     string           `json:"file"`
}

// Visible is what one kind of card shows, ready to print. A list of texts is the lines of one item.
type Visible struct {
	IssuingBody   []string `json:"issuing_body"`
	OfficialTitle string   `json:"official_title,omitempty"`
	State         string   `json:"state"`
	Place         string   `json:"place"`
	IssueDate     string   `json:"issue_date"`
	Expiry        string   `json:"expiry"`
	CPF           string   `json:"cpf"`
	Name          []string `json:"name"`
	SocialName    []string `json:"social_name,omitempty"`
	Filiation     []string `json:"filiation,omitempty"`
	Sex           string   `json:"sex"`
	Nationality   string   `json:"nationality"`
	Birthplace    []string `json:"birthplace"`
	BirthDate     string   `json:"birth_date"`
	Photo         string   `json:"photo"`
	// Either Signature names a file, or SignatureText stands in its place.
	Signature       string   `json:"signature,omitempty"`
	SignatureText   string   `json:"signature_text,omitempty"`
	DisabilityMarks []string `json:"disability_marks,omitempty"`
}

// NewCard lays out the cards of an accepted record. printed lists the fingers that have a print.
func NewCard(r *record.Record, issuer Issuer, issued civil.Date, printed []capture.Position) (Card, error) {
	if r == nil || r.CPF == "" || r.FullName == "" || !issued.Complete() {
		return Card{}, lang.Errorf("a card needs an accepted record and a whole date of issue", "a carteira exige um cadastro aceito e uma data de emissão completa")
	}
	issuer = issuer.orTest()
	expires := expiry(r, issued)
	var layout layout
	common := Visible{
		IssuingBody:     slices.Clone(issuer.body),
		OfficialTitle:   issuer.officialTitle,
		State:           issuer.state.Title(),
		Place:           issuer.place,
		IssueDate:       issued.Brazilian(),
		Expiry:          cmp.Or(expires.Brazilian(), noExpiry),
		CPF:             brazil.MaskCPF(r.CPF),
		Name:            layout.name(r.FullName, nameBox),
		SocialName:      layout.name(r.SocialName, nameBox),
		Filiation:       layout.filiation(r.Filiation),
		Sex:             r.Sex,
		Nationality:     r.Nationality,
		Birthplace:      layout.birthplace(r.Birthplace, cmp.Or(r.Birthplace.AsOnCertificate, r.Birthplace.Municipality)),
		BirthDate:       cmp.Or(r.BirthDate.Brazilian(), notOnCertificate),
		DisabilityMarks: disabilityMarks(r.Health),
	}
	digital := common.withImages(r, "face/digital.jpg", "signature/digital.png")
	// Row 31: the certificate's wording prevails only on the physical cards.
	digital.Birthplace = layout.birthplace(r.Birthplace, cmp.Or(r.Birthplace.Municipality, r.Birthplace.AsOnCertificate))
	return Card{
		Version: cardVersion, TestIssuer: issuer.Test(), PlaceCode: issuer.placeCode,
		IssuedOn: issued, ExpiresOn: expires, NoExpiry: expires.IsZero(),
		MRZ:               machineReadableZone(r, expires),
		Finger:            chooseFinger(printed, r.UnavailableFingers),
		Abbreviated:       layout.abbreviated,
		Paper:             common.withImages(r, "face/paper.jpg", "signature/print.png"),
		Polycarbonate:     common.withImages(r, "face/card.jpg", "signature/print.png"),
		Digital:           newDigital(digital, r),
		OfficialSignature: slices.Clone(issuer.signature),
	}, nil
}

func (v Visible) withImages(r *record.Record, photo, signature string) Visible {
	v.Photo, v.Signature = photo, signature
	if r.NoSignatureReason != 0 {
		v.Signature, v.SignatureText = "", notSigned
	}
	return v
}

// expiry is zero for a card that never expires.
func expiry(r *record.Record, issued civil.Date) civil.Date {
	switch age, known := r.Age(issued); {
	case !known || age < adultFromAge:
		return issued.AddYears(childYears)
	case age < noExpiryAge:
		return issued.AddYears(adultYears)
	}
	return civil.Date{}
}

// chooseFinger takes the partial print of an amputated finger only if there is no whole one.
func chooseFinger(printed []capture.Position, unavailable []capture.Unavailable) *Finger {
	for _, partial := range []bool{false, true} {
		for _, p := range fingerOrder {
			if slices.Contains(printed, p) && partial == slices.ContainsFunc(unavailable, func(u capture.Unavailable) bool { return u.Position == p }) {
				return &Finger{Position: p, File: fmt.Sprintf("fingers/%d.wsq", p)}
			}
		}
	}
	return nil
}

// marks are the pictograms of rows 85 to 89.
var marks = []struct {
	code, name string
	applies    func(record.Health) bool
}{
	{"physical", "Deficiência física", func(h record.Health) bool { return h.PhysicalDisability }},
	{"hearing", "Deficiência auditiva", func(h record.Health) bool { return h.HearingDisability }},
	{"intellectual", "Deficiência intelectual ou psicossocial", func(h record.Health) bool { return h.IntellectualDisability }},
	{"visual", "Deficiência visual", func(h record.Health) bool { return h.VisualDisability }},
	{"autism", "Autismo", func(h record.Health) bool { return h.Autism }},
}

func disabilityMarks(h record.Health) (codes []string) {
	for _, mark := range marks {
		if mark.applies(h) {
			codes = append(codes, mark.code)
		}
	}
	return codes
}

// join leaves out the empty parts.
func join(separator string, parts ...string) string {
	return strings.Join(slices.DeleteFunc(slices.Clone(parts), func(part string) bool { return part == "" }), separator)
}
