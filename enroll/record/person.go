package record

import (
	"slices"
	"strings"

	"ficha/internal/civil"
	"ficha/internal/lang"
)

// checkNames requires the full name to be the given names, then the surname, with any other words between or after (row 20).
func (c *checker) checkNames() {
	if c.FullName == "" || c.GivenNames == "" {
		return
	}
	rest, begins := strings.CutPrefix(c.FullName+" ", c.GivenNames+" ")
	advice := lang.T("Spell given_names, surname and full_name alike, as on the certificate.", "Escreva given_names, surname e full_name com a mesma grafia, como na certidão.")
	switch {
	case !begins:
		c.report(at("full_name"), refuse(codeConflict, lang.T("it does not begin with the given names", "não começa pelo prenome"), advice))
	case c.Surname != "" && !strings.Contains(" "+rest, " "+c.Surname+" "):
		c.report(at("full_name"), refuse(codeConflict, lang.T("it does not have the surname after the given names", "não traz o sobrenome depois do prenome"), advice))
	}
}

var causeFuture = lang.T("it is in the future", "está no futuro")

// checkBirthDate applies rows 33 and 34.
func (c *checker) checkBirthDate() {
	here := at("birth_date")
	switch {
	case c.BirthDateAbsent && c.given[here.path]:
		c.report(here, refuse(codeConflict, lang.T("it is given and also marked as absent from the certificate", "foi informada e também marcada como inexistente na certidão"),
			lang.T("Remove either birth_date or birth_date_absent.", "Retire birth_date ou birth_date_absent.")))
	case !c.BirthDateAbsent && !c.given[here.path]:
		c.report(here, refuse(codeRequired, lang.T("it was not given", "não foi informada"),
			lang.T("Fill in birth_date or, if the certificate has none, set birth_date_absent.", "Preencha birth_date ou, se a certidão não traz a data, marque birth_date_absent.")))
	case c.BirthDate.IsZero():
	case c.BirthDate.Year < firstBirthYear:
		c.report(here, refuse(codeOutOfRange, lang.T("MI-CIN allows none before %d", "o MI-CIN não admite data anterior a %d").Fill(firstBirthYear), adviceRetype))
		c.BirthDate = civil.Date{}
	case c.BirthDate.Earliest().After(c.today):
		c.report(here, refuse(codeOutOfRange, causeFuture, adviceRetype))
		c.BirthDate = civil.Date{}
	}
}

// checkFamily applies rows 22, 23, 35 and 36.
func (c *checker) checkFamily() {
	if age, known := c.Age(c.today); known && age < representedBelow && !c.given["legal_representative"] {
		c.report(at("legal_representative"), refuse(codeRequired,
			lang.T("one is required for an applicant who is, or may be, under %d", "é obrigatório para quem tem, ou pode ter, menos de %d anos").Fill(representedBelow),
			lang.T("Fill in legal_representative with the cpf and the relation.", "Preencha legal_representative com o CPF (cpf) e o vínculo (relation).")))
	}
	if len(c.Filiation) > filiationsOnCard {
		c.report(at("filiation"), caution(codeUnusual, lang.T("the card shows only the first %d", "a carteira só mostra as %d primeiras").Fill(filiationsOnCard),
			lang.T("Put first those that should be printed.", "Ponha primeiro as que devem ser impressas.")))
	}
	var parents []string
	for _, parent := range c.Filiation {
		c.checkOtherPerson("filiation/cpf", parent.CPF)
		if parent.CPF != "" && slices.Contains(parents, parent.CPF) {
			c.report(at("filiation/cpf"), refuse(codeConflict, lang.T("two parents have the same one", "duas filiações têm o mesmo"), adviceOwnCPF))
		}
		parents = append(parents, parent.CPF)
	}
	representative := c.LegalRepresentative
	c.checkOtherPerson("legal_representative/cpf", representative.CPF)
	allKnown := len(parents) > 0 && !slices.Contains(parents, "")
	if representative.Relation == relationParent && representative.CPF != "" && allKnown && !slices.Contains(parents, representative.CPF) {
		c.report(at("legal_representative/cpf"), caution(codeConflict,
			lang.T("the representative is said to be a parent, but it is no parent's CPF", "o representante consta como filiação, mas não é o CPF de nenhuma delas"),
			lang.T("Check the CPFs and the relation.", "Confira os CPFs e o vínculo.")))
	}
}

var adviceOwnCPF = lang.T("Give that person's own CPF.", "Informe o CPF dessa outra pessoa.")

func (c *checker) checkOtherPerson(path, cpf string) {
	if cpf != "" && cpf == c.CPF {
		c.report(at(path), refuse(codeConflict, lang.T("it is the applicant's own", "é o do próprio titular"), adviceOwnCPF))
	}
}
