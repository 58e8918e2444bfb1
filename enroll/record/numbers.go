package record

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode"

	"ficha/internal/brazil"
	"ficha/internal/lang"
)

var (
	cpf     = identifier(brazil.CPFDigits, brazil.CPF)
	pis     = identifier(brazil.PISDigits, brazil.PIS)
	voterID = identifier(brazil.VoterIDDigits, brazil.VoterID)
	cep     = identifier(brazil.CEPDigits, brazil.CEP)
)

func digitsSchema(length int) schema { return patternSchema(fmt.Sprintf(`^\d{%d}$`, length)) }

func identifier(length int, check func(string) (string, error)) format {
	return scalar(digitsSchema(length), length, func(_ *checker, typed string) (any, *fault) {
		digits, err := check(typed)
		return digits, numberFault(err)
	})
}

func numberFault(err error) *fault {
	switch {
	case err == nil:
		return nil
	case errors.Is(err, brazil.ErrCheckDigit):
		return refuse(codeCheckDigit, lang.Of(err), adviceRetype)
	}
	return refuse(codeInvalid, lang.Of(err), adviceRetype)
}

// licenceNumber only warns of its check digits, because genuine licences that fail them have been reported.
var licenceNumber = scalar(digitsSchema(brazil.CNHDigits), brazil.CNHDigits, func(_ *checker, typed string) (any, *fault) {
	digits, err := brazil.CNH(typed)
	if errors.Is(err, brazil.ErrCheckDigit) {
		return digits, caution(codeCheckDigit, lang.Of(err), lang.T("Compare it with the licence's Nº Registro.", "Confira com o Nº Registro da CNH."))
	}
	return digits, numberFault(err)
})

var municipalityCode = scalar(digitsSchema(brazil.MunicipalityDigits), 0, func(c *checker, typed string) (any, *fault) {
	code, err := brazil.Digits(strings.TrimSuffix(typed, ".0"), brazil.MunicipalityDigits)
	if err != nil {
		return nil, refuse(codeInvalid, lang.Of(err), lang.T("Give IBGE's code of seven digits.", "Informe o código do IBGE, de sete dígitos."))
	}
	if _, known := c.municipalities.ByCode(code); !known {
		return nil, refuse(codeUnknownCode, lang.T("it is not in IBGE's table", "não consta da tabela do IBGE"), lang.T(
			"Check the code. For a new municipality, ask the administrator to load a newer table.",
			"Confira o código. Se o município é novo, peça ao administrador que carregue uma tabela mais recente."))
	}
	return code, nil
})

var (
	registryLabel = regexp.MustCompile(`(?i)^matr[ií]cula( n[.º°o]*)?[ :]*`)
	digitRun      = regexp.MustCompile(`\d[\d ./-]*(?:[Xx]{2})?`)

	adviceSourceNumber = lang.T(
		"Type the 32 digits of the certificate's matrícula. If it has none, write its comarca, cartório, livro, folha and número.",
		"Digite os 32 dígitos da matrícula da certidão. Se ela não tem matrícula, escreva comarca, cartório, livro, folha e número do registro.")
)

// sourceNumber is a registry number or, as an exception, free text. A mistyped registry number must not pass as free text.
var sourceNumber = scalar(textSchema(maxSourceText), 0, func(c *checker, typed string) (any, *fault) {
	bare := registryLabel.ReplaceAllString(typed, "")
	digits := count(bare, unicode.IsDigit)
	if digits >= registryLikeDigits && count(bare, unicode.IsLetter) <= registryStrayLetters {
		return c.registryNumber(bare)
	}
	if digits == 0 {
		return nil, refuse(codeInvalid, lang.T("it has no number", "não tem nenhum número"), adviceSourceNumber)
	}
	for _, run := range digitRun.FindAllString(bare, -1) {
		if count(run, unicode.IsDigit) < registryLikeDigits {
			continue
		}
		if _, f := c.registryNumber(run); f != nil && !f.mild {
			return nil, f
		}
	}
	return typed, tooLong(typed, maxSourceText)
})

func (c *checker) registryNumber(typed string) (string, *fault) {
	number, err := brazil.ParseRegistry(typed)
	switch {
	case err != nil:
		f := numberFault(err)
		f.advice = adviceSourceNumber
		return "", f
	case !number.BirthOrMarriage():
		return "", refuse(codeInvalid, lang.T("its fifteenth digit is not that of a book of births or marriages", "o décimo quinto dígito não é o de um livro de nascimento ou casamento"),
			lang.T("Use the certificate of birth, marriage or naturalisation.", "Use a certidão de nascimento ou de casamento, ou o certificado de naturalização."))
	case number.Year() > c.today.Year:
		return "", refuse(codeOutOfRange, lang.T("the year in it is in the future", "o ano que consta nela está no futuro"), adviceRetype)
	case number.Unchecked():
		return string(number), caution(codeCheckDigit, lang.T("it has XX for check digits, so a typing mistake would go unnoticed", "tem XX no lugar dos dígitos verificadores, e um erro de digitação passaria despercebido"),
			lang.T("Compare it with the certificate.", "Confira com a certidão."))
	}
	return string(number), nil
}

func count(text string, is func(rune) bool) int {
	n := 0
	for _, r := range text {
		if is(r) {
			n++
		}
	}
	return n
}

func lookup(s schema, cause, advice lang.Text, find func(string) (string, bool)) format {
	return scalar(s, 0, func(_ *checker, typed string) (any, *fault) {
		if code, found := find(typed); found {
			return code, nil
		}
		return nil, refuse(codeUnknownCode, cause, advice)
	})
}

func state(pattern string, spell func(brazil.State) string) format {
	return lookup(patternSchema(pattern), lang.T("it is not a Brazilian state", "não é uma unidade da federação"),
		lang.T("Give the state's two letters, or IBGE's two digits.", "Informe a sigla da UF, ou os dois dígitos do IBGE."),
		func(typed string) (string, bool) {
			s, found := brazil.FindState(typed)
			return spell(s), found
		})
}

var (
	stateCode    = state(`^\d\d$`, func(s brazil.State) string { return s.Code })
	stateLetters = state(`^[A-Z]{2}$`, func(s brazil.State) string { return s.UF })
	country      = lookup(patternSchema(`^[A-Z]{3}$`), lang.T("it is not a country of ISO 3166-1", "não é um país da ISO 3166-1"), lang.T(
		"Give the three letters of the country, as Brazil recognises it today.",
		"Informe as três letras do país, tal como o Brasil o reconhece hoje."), brazil.FindCountry)
)
