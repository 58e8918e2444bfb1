package record

import (
	"ficha/internal/brazil"
	"ficha/internal/lang"
	"ficha/internal/loose"
)

func (b Birthplace) abroad() bool { return b.Country != "" && b.Country != brazil.Code }

// checkBirthplace applies rows 26 to 32.
func (c *checker) checkBirthplace() {
	b := &c.Birthplace
	inBrazil := c.given["birthplace/municipality_code"] || c.given["birthplace/uf_code"]
	anything := inBrazil || c.given["birthplace/municipality"] || c.given["birthplace/country"] || c.given["birthplace/as_on_certificate"]
	switch {
	case b.Absent && anything:
		c.report(at("birthplace/absent"), refuse(codeConflict, lang.T("it is set, yet a place is given", "está marcada, mas há um local informado"),
			lang.T("Leave the other keys of birthplace empty, or remove absent.", "Deixe em branco as outras chaves de birthplace, ou retire absent.")))
	case b.Absent, c.unread["birthplace"], c.given["birthplace/country"] && b.Country == "":
	case !anything:
		c.report(at("birthplace"), refuse(codeRequired, lang.T("it was not given", "não foi informada"), lang.T(
			"Fill in birthplace with the municipality_code or a foreign country or, if the certificate has no place, set absent.",
			"Preencha birthplace com municipality_code ou um país estrangeiro (country) ou, se a certidão não traz o local, marque absent.")))
	case b.abroad() && inBrazil:
		c.report(at("birthplace/country"), refuse(codeConflict, lang.T("it is foreign, yet a Brazilian municipality or state is given", "é estrangeiro, mas há município ou UF do Brasil"),
			lang.T("For a birth abroad, give only the country and the city's name.", "Para nascimento no exterior, informe só o país e o nome da cidade.")))
	case !b.abroad():
		c.checkBrazilianBirthplace()
	}
}

func (c *checker) checkBrazilianBirthplace() {
	b := &c.Birthplace
	m, found := c.municipality("birthplace", "uf_code", b.MunicipalityCode, b.UFCode, b.Municipality)
	if !found {
		return
	}
	b.MunicipalityCode, b.UFCode, b.Municipality, b.Country = m.Code, m.State.Code, m.Name, brazil.Code
	if c.Nationality == "PRT" {
		c.report(at("birthplace/country"), caution(codeUnusual, lang.T("it is Brazil, yet the nationality is Portuguese", "é o Brasil, mas a nacionalidade é portuguesa"),
			lang.T("Check both. A birth abroad needs its country.", "Confira os dois. Nascimento no exterior exige o país.")))
	}
	if b.AsOnCertificate == "" {
		return
	}
	here, cause := at("birthplace/as_on_certificate"), lang.T("it is only for places that are not in IBGE's table", "é só para locais que não constam da tabela do IBGE")
	if names(b.AsOnCertificate, m) {
		c.report(here, refuse(codeConflict, cause, lang.T("Leave it empty: the code already says this.", "Deixe em branco: o código já indica esse local.")))
	} else if _, listed := c.municipalities.ByName(b.AsOnCertificate, m.State); listed {
		// A former district may share its name with a municipality elsewhere in the state.
		c.report(here, caution(codeConflict, cause, lang.T(
			"The state has a municipality of this name. If that is the place, give its code instead.",
			"A UF tem um município com esse nome. Se for esse o local, informe o código dele.")))
	}
}

// checkAddress applies rows 37 to 47.
func (c *checker) checkAddress() {
	a := &c.Address
	if a.Country == brazil.Code {
		a.Country = ""
		delete(c.given, "address/country")
	}
	inBrazil := c.given["address/municipality_code"]
	switch {
	case !c.given["address"] || c.unread["address"]:
		return
	case c.given["address/country"] || c.given["address/abroad"]:
		c.require("address/country", "address/abroad")
		if inBrazil && a.Country != "" {
			c.report(at("address"), caution(codeUnusual, lang.T("there is one in Brazil and one abroad, and the one abroad counts", "há um no Brasil e um no exterior, e vale o do exterior"),
				lang.T("If the applicant lives in Brazil, remove country and abroad.", "Se o requerente mora no Brasil, retire country e abroad.")))
		}
		if !inBrazil {
			return
		}
	default:
		c.require("address/district", "address/street")
	}
	if m, found := c.municipality("address", "uf", a.MunicipalityCode, a.UF, a.Municipality); found {
		a.MunicipalityCode, a.UF, a.Municipality = m.Code, m.State.UF, m.Name
	}
}

// municipality finds a section's municipality by its code, or else by its name and state, and reports what disagrees with it.
func (c *checker) municipality(section, stateKey, code, uf, name string) (brazil.Municipality, bool) {
	state, hasState := brazil.FindState(uf)
	if codePath := section + "/municipality_code"; !c.given[codePath] {
		m, found := c.municipalities.ByName(name, state)
		if !found {
			c.report(at(codePath), refuse(codeRequired, lang.T("it was not given, and no name and state in IBGE's table stand in for it", "não foi informado, e não há nome e UF da tabela do IBGE que o substituam"),
				lang.T("Fill in %s with IBGE's current code or, for a place abroad, give the country.", "Preencha %s com o código atual do IBGE ou, para local no exterior, informe o país (country).").Fill(codePath)))
		}
		return m, found
	}
	m, agrees := c.municipalities.ByCode(code)
	if !agrees {
		return m, false
	}
	conflict := refuse(codeConflict, lang.T("it is not the one that IBGE gives for the municipality's code", "não é o que o IBGE dá para o código do município"),
		lang.T("Check the code. If it is right, leave this empty and it will be filled in.", "Confira o código. Se estiver certo, deixe este campo em branco, e ele será preenchido."))
	if hasState && state != m.State {
		c.report(at(section).child(stateKey), conflict)
		agrees = false
	}
	switch here := at(section).child("municipality"); {
	case name == "" || names(name, m):
	case c.respells(name, m):
		c.report(here, caution(codeConflict, lang.T("IBGE spells it differently, and its spelling was used", "o IBGE usa outra grafia, que foi adotada"),
			lang.T("Check that the code is the right one.", "Confira se o código é o certo.")))
	default:
		c.report(here, conflict)
		agrees = false
	}
	return m, agrees
}

// respells reports whether name may be a former spelling of the municipality's: it is alike, and is no other's in the state.
func (c *checker) respells(name string, m brazil.Municipality) bool {
	_, unlikeness := loose.Nearest(name, []string{m.Name})
	_, another := c.municipalities.ByName(name, m.State)
	return unlikeness <= maxRespelling && !another
}

// names reports whether text is the municipality's name, with or without its state's letters.
func names(text string, m brazil.Municipality) bool {
	folded := loose.Fold(text)
	return folded == loose.Fold(m.Name) || folded == loose.Fold(m.Name+m.State.UF)
}
