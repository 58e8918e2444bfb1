package record

import (
	"cmp"
	"reflect"
	"slices"
	"unicode"

	"ficha/capture"
	"ficha/internal/brazil"
	"ficha/internal/lang"
)

// checkSourceDocument applies rows 48 and 49.
func (c *checker) checkSourceDocument() {
	document := c.SourceDocument
	// Only a certificate of naturalisation has a bare number of another length.
	bare := document.Number != "" && count(registryLabel.ReplaceAllString(document.Number, ""), unicode.IsLetter) == 0
	if _, err := brazil.ParseRegistry(document.Number); bare && err != nil && !c.Birthplace.abroad() {
		c.report(at("source_document/number"), refuse(codeInvalid,
			lang.T("it has %d digits instead of %d", "tem %d dígitos em vez de %d").Fill(count(document.Number, unicode.IsDigit), brazil.RegistryDigits), adviceSourceNumber))
	}
	switch here := at("source_document/issued_on"); {
	case document.IssuedOn.IsZero():
	case document.IssuedOn.After(c.today):
		c.report(here, refuse(codeOutOfRange, causeFuture, adviceRetype))
	case document.IssuedOn.Before(c.BirthDate):
		c.report(here, caution(codeConflict, lang.T("it is before the date of birth", "é anterior à data de nascimento"),
			lang.T("Check both dates against the certificate.", "Confira as duas datas na certidão.")))
	}
}

var causeExpired = lang.T("it has passed", "já passou")

// checkLicence applies row 58.
func (c *checker) checkLicence() {
	if until := c.Documents.CNH.ValidUntil; !until.IsZero() && until.Before(c.today) {
		c.report(at("documents/cnh/valid_until"), refuse(codeExpired, causeExpired,
			lang.T("Only a licence in force may be recorded: remove cnh, or give the renewed one.", "Só se registra CNH dentro da validade: retire cnh, ou informe a renovada.")))
	}
}

// checkFingers applies rows 64 and 78 as far as the record alone can, and puts the biometric codes in order.
func (c *checker) checkFingers() {
	slices.Sort(c.FaceExceptions)
	slices.SortStableFunc(c.UnavailableFingers, func(a, b capture.Unavailable) int { return cmp.Compare(a.Position, b.Position) })
	withoutPrint := 0
	for i, code := range c.UnavailableFingers {
		if i > 0 && code.Position == c.UnavailableFingers[i-1].Position {
			c.report(at("unavailable_fingers"), refuse(codeConflict, lang.T("the %s has two codes", "o %s tem dois códigos").Fill(code.Position.Name()),
				lang.T("Keep either XX (amputated) or UP (unavailable for now).", "Mantenha XX (amputado) ou UP (temporariamente indisponível).")))
		}
		if code.Reason == capture.UnableToPrint {
			withoutPrint++
		}
	}
	if c.HasFingerprints != nil && *c.HasFingerprints && withoutPrint == int(capture.LastFinger) {
		c.report(at("has_fingerprints"), refuse(codeConflict, lang.T("it is true, yet all ten fingers are coded UP", "está marcada, mas os dez dedos têm o código UP"),
			lang.T("Set it to false, or remove the codes of the fingers that were captured.", "Marque false, ou retire os códigos dos dedos que foram coletados.")))
	}
}

// checkCiptea applies rows 89 to 98.
func (c *checker) checkCiptea() {
	card := &c.Health.Ciptea
	if reflect.ValueOf(*card).IsZero() {
		return
	}
	if !card.Held && c.given["health/ciptea/held"] {
		c.report(at("health/ciptea/held"), refuse(codeConflict, lang.T("it is not true, yet the card's details are given", "não está marcado, mas há dados da carteira"),
			lang.T("Set it to true, or remove ciptea.", "Marque true, ou retire ciptea.")))
	}
	card.Held = true
	if !c.Health.Autism {
		c.report(at("health/ciptea"), refuse(codeConflict, lang.T("it is given, yet autism is not set", "foi informada, mas o autismo não está marcado"),
			lang.T("Set health/autism to true, or remove ciptea.", "Marque health/autism como true, ou retire ciptea.")))
	}
	// Row 91 is named an expiry and described as a date of issue, so a past date cannot be refused.
	if !card.ValidUntil.IsZero() && card.ValidUntil.Before(c.today) {
		c.report(at("health/ciptea/valid_until"), caution(codeExpired, causeExpired, lang.T("Ask whether the card has been renewed.", "Pergunte se a carteira foi renovada.")))
	}
	c.checkOtherPerson("health/ciptea/carer/cpf", card.Carer.CPF)
}
