package cin

import (
	"strings"

	"ficha/internal/brazil"
)

// detail is one line of a proof's small print.
type detail struct{ label, text string }

func abbreviatedDetails(card Card) (details []detail) {
	for _, whole := range card.Abbreviated {
		details = append(details, detail{"No cadastro", whole})
	}
	return details
}

func digitalDetails(d Digital) []detail {
	details := []detail{
		{"Documento de origem", d.SourceDocument},
		{"Estado civil", d.MaritalStatus},
		{"PIS/PASEP, NIS, NIT", join("; ", labelled("PIS/PASEP", d.PISPASEP), labelled("NIS", d.NIS), labelled("NIT", d.NIT))},
		{"CTPS", d.CTPS},
		{"Título de eleitor", d.VoterID},
		{"CNH", join(", ", d.CNH, labelled("categoria", d.CNHCategory), labelled("válida até", d.CNHValidUntil))},
		{"Identidade profissional", strings.Join(d.ProfessionalIDs, "; ")},
		{"Certificado militar", d.MilitaryCertificate},
		{"Saúde", join("; ", labelled("Tipo sanguíneo:", d.BloodType), labelled("Doador de órgãos:", d.OrganDonor), d.HealthNotes)},
	}
	if d.BirthplaceOnCertificate != "" {
		details = append(details, detail{"Município de naturalidade", d.BirthMunicipality})
	}
	if c := d.Ciptea; c != nil {
		details = append(details,
			detail{"Ciptea", join("; ", "Sim", labelled("válida até", c.ValidUntil), labelled("CID", strings.Join(c.DiagnosisCodes, ", ")), labelled("telefone", c.Phone))},
			detail{"Endereço do titular", c.Address},
			detail{"Responsável", join("; ", c.Carer.Name, labelled("CPF", brazil.MaskCPF(c.Carer.CPF)), c.Carer.Address, c.Carer.Email, c.Carer.Phone)})
	}
	return details
}

func labelled(label, text string) string {
	if text == "" {
		return ""
	}
	return label + " " + text
}
