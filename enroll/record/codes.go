package record

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"ficha/capture"
	"ficha/internal/lang"
	"ficha/internal/loose"
)

// choice is one value of a code list. Beside its code and its name in either language, people may write its other spellings.
type choice struct {
	code   any
	name   lang.Text
	others string
}

var causeNotListed = lang.T("it is not one of the allowed values", "não é um dos valores admitidos")

// coded makes the format of a code list. A code and a word together, as in "2 - casado", must agree.
func coded(choices ...choice) format {
	bySpelling := map[string]any{}
	var codes []any
	var listing lang.Text
	for _, ch := range choices {
		codes = append(codes, ch.code)
		listing = lang.Same("%s, %v (%s)").Fill(listing, ch.code, ch.name)
		code := loose.Fold(fmt.Sprint(ch.code))
		for _, word := range append(strings.Split(ch.others, ","), "", ch.name.EN, ch.name.PT) {
			for _, spelling := range genders(loose.Fold(word)) {
				bySpelling[spelling], bySpelling[code+spelling] = ch.code, ch.code
			}
		}
	}
	delete(bySpelling, "")
	advice := lang.T("Use one of: %s.", "Use um destes: %s.").Fill(lang.T(listing.EN[len(", "):], listing.PT[len(", "):]))
	return scalar(schema{"enum": codes}, 0, func(_ *checker, typed string) (any, *fault) {
		if code, known := bySpelling[strings.TrimLeft(loose.Fold(typed), "0")]; known && !signedOrFraction.MatchString(typed) {
			return code, nil
		}
		return nil, refuse(codeUnknownCode, causeNotListed, advice)
	})
}

// signedOrFraction finds numbers such as -1 and 0.1, which would fold to a code.
var signedOrFraction = regexp.MustCompile(`^-\d|\d[.,]\d`)

// genders returns a folded word with its feminine and with the form for both: solteiro, solteira and solteiro(a).
func genders(word string) []string {
	if stem, masculine := strings.CutSuffix(word, "o"); masculine {
		return []string{word, stem + "a", word + "a"}
	}
	if strings.HasSuffix(word, "or") {
		return []string{word, word + "a"}
	}
	return []string{word}
}

const relationParent = 1

var (
	sex = coded(
		choice{"M", lang.T("male", "masculino"), "masc, homem"},
		choice{"F", lang.T("female", "feminino"), "fem, mulher"},
		choice{"X", lang.T("unspecified", "não especificado"), "indeterminado, indeterminado / não especificado"})
	nationality = coded(
		choice{"BRA", lang.T("Brazilian", "brasileiro"), "BR, Brasil, Brazil, brasileiro nato, brasileira nata, brasileiro naturalizado, brasileira naturalizada"},
		choice{"PRT", lang.T("Portuguese with equal rights", "português equiparado"), "PT, Portugal, Portuguese, português, portuguesa, portuguesa equiparada"})
	relation = coded(
		choice{relationParent, lang.T("parent", "uma das filiações"), "filiação, mãe, pai, mother, father"},
		choice{2, lang.T("tutor", "tutor"), ""},
		choice{3, lang.T("curator", "curador"), ""},
		choice{4, lang.T("guardian", "guardião"), "guardiã, guardião institucional"},
		choice{5, lang.T("court-appointed", "representante por decisão judicial"), "decisão judicial"})
	maritalStatus = coded(
		choice{1, lang.T("single", "solteiro"), "união estável"}, // Row 50: a stable union is recorded as single.
		choice{2, lang.T("married", "casado"), ""},
		choice{3, lang.T("separated", "separado/desquitado"), "separado, desquitado, separada/desquitada, separado judicialmente, separada judicialmente"},
		choice{4, lang.T("divorced", "divorciado"), ""},
		choice{5, lang.T("widowed", "viúvo"), "widow, widower"})
	noSignatureReason = coded(
		choice{1, lang.T("not literate", "não alfabetizado"), "analfabeto, illiterate"},
		choice{2, lang.T("unable to sign", "impossibilitado"), "unable, impossibilitado de assinar, impossibilitada de assinar"})
	faceException = coded(
		choice{"religious", lang.T("for religious reasons", "religioso"), "religião, religion, motivo religioso"},
		choice{"medical", lang.T("for medical reasons", "médico"), "saúde, health, motivo médico, motivo de saúde"},
	).splitBy(`[,;]| e | and `, "\n")

	licenceCategory = symbols("A B C D E X AB AC AD AE XB XC XD XE",
		strings.NewReplacer("ACC", "X", " ", "", "/", "", "-", "", ",", "", "+", ""))
	bloodType = symbols("A+ A- B+ B- AB+ AB- O+ O-",
		strings.NewReplacer(" ", "", "(", "", ")", "", "/", "", "TIPO", "", "FATOR", "", "RH", "", "0", "O",
			"POSITIVO", "+", "POSITIVE", "+", "POS", "+", "NEGATIVO", "-", "NEGATIVE", "-", "NEG", "-"))
)

// symbols makes the format of a code list whose codes have no names.
func symbols(list string, respell *strings.Replacer) format {
	codes := strings.Fields(list)
	return lookup(schema{"enum": codes}, causeNotListed, lang.T("Use one of: %s.", "Use um destes: %s.").Fill(strings.Join(codes, ", ")),
		func(typed string) (string, bool) {
			code := respell.Replace(strings.ToUpper(loose.Word(typed)))
			return code, slices.Contains(codes, code)
		})
}

// fingerWords turns row 78's own words, as in "dedo médio direito amputado", into a code.
var fingerWords = func() *strings.Replacer {
	pairs := []string{"dedo", "", "amputado", "XX", "amputated", "XX", "temporariamente", "", "indisponivel", "UP", "unable to print", "UP", "anelar direito", "4", "anelar esquerdo", "9"}
	for p := capture.FirstFinger; p <= capture.LastFinger; p++ {
		pairs = append(pairs, loose.Word(p.Name().PT), strconv.Itoa(int(p)), p.Name().EN, strconv.Itoa(int(p)))
	}
	return strings.NewReplacer(pairs...)
}()

var fingerCode = scalar(patternSchema(`^([1-9]|10)(XX|UP)$`), 0, func(_ *checker, typed string) (any, *fault) {
	code, err := capture.ParseUnavailable(fingerWords.Replace(loose.Word(typed)))
	if err != nil {
		return nil, refuse(codeUnknownCode, causeNotListed, lang.T(
			"Write the finger's position, from 1 to 10, and XX (amputated) or UP (unavailable for now), as in 3XX.",
			"Escreva a posição do dedo, de 1 a 10, e XX (amputado) ou UP (temporariamente indisponível), como em 3XX."))
	}
	return code, nil
}).splitBy(`(?i)[,;|]|(XX|UP)(?: e| and)?[ /]+(\d)`, "$1\n$2")
