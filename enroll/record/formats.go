package record

import (
	"errors"
	"net/mail"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"ficha/internal/brazil"
	"ficha/internal/civil"
	"ficha/internal/lang"
	"ficha/internal/loose"
)

// format reads one kind of value into its normal form.
type format struct {
	read func(c *checker, v loose.Value) (any, *fault)
	// split, if set, parts several values that were typed in one text.
	split func(text string) []string
	// schema describes the normal form.
	schema schema
}

// floatAsText is an identifier that has been through a column of floating-point numbers. Its ".0" is no part of a mask.
var floatAsText = regexp.MustCompile(`^\d+\.0$`)

// scalar makes a format for what is given as text or as a number. A number is padded with zeros to width.
func scalar(s schema, width int, read func(c *checker, text string) (any, *fault)) format {
	return format{schema: s, read: func(c *checker, v loose.Value) (any, *fault) {
		if width > 0 && floatAsText.MatchString(v.Text) {
			v.Kind = loose.Number
		}
		typed, ok := v.Digits(width)
		switch {
		case !ok && v.Kind == loose.Number:
			return nil, refuse(codeWrongType, lang.T("it is in scientific notation, which loses digits", "está em notação científica, que perde dígitos"),
				lang.T("Write all its digits, in quotes.", "Escreva todos os dígitos, entre aspas."))
		case !ok:
			return nil, refuse(codeWrongType, lang.T("it is not a text or a number", "não é um texto nem um número"),
				lang.T("Give a single value, in quotes.", "Informe um único valor, entre aspas."))
		case strings.ContainsRune(typed, utf8.RuneError):
			return nil, refuse(codeInvalid, lang.T("a character was lost when the file was saved", "um caractere se perdeu quando o arquivo foi salvo"),
				lang.T("Type it again, and save the file in UTF-8.", "Digite de novo e salve o arquivo em UTF-8."))
		}
		return read(c, typed)
	}}
}

var adviceShorten = lang.T("Shorten it to %d characters.", "Reduza para %d caracteres.")

func tooLong(text string, limit int) *fault {
	length := utf8.RuneCountInString(text)
	if length <= limit {
		return nil
	}
	return refuse(codeTooLong, lang.T("it has %d characters, and MI-CIN allows %d", "tem %d caracteres, e o MI-CIN admite %d").Fill(length, limit), adviceShorten.Fill(limit))
}

func text(limit int) format {
	return scalar(textSchema(limit), 0, func(_ *checker, typed string) (any, *fault) { return typed, tooLong(typed, limit) })
}

// documentNumber is an identifier with no national form.
func documentNumber(limit int) format {
	return scalar(textSchema(limit), 0, func(_ *checker, typed string) (any, *fault) {
		number := loose.Clean(strings.ToUpper(typed))
		if digits := brazil.Unmask(number); len(number) > limit && brazil.AllDigits(digits) {
			number = digits
		}
		return number, tooLong(number, limit)
	})
}

var boolean = format{schema: schema{"type": "boolean"}, read: func(_ *checker, v loose.Value) (any, *fault) {
	if yes, ok := v.Bool(); ok {
		return yes, nil
	}
	return nil, refuse(codeWrongType, lang.T("it is neither yes nor no", "não é sim nem não"), lang.T("Write true or false.", "Escreva true (sim) ou false (não)."))
}}

// placeholders are what forms and databases put where a name is lacking.
var placeholders = strings.Fields("null none nan undefined naoconsta naoinformado naoinformada naodeclarado naodeclarada naopossui naotem nenhum ignorado ignorada desconhecido desconhecida")

var personName = scalar(textSchema(maxName), 0, func(c *checker, typed string) (any, *fault) {
	name, transliterated, err := c.alphabet.Name(typed)
	switch {
	case errors.Is(err, brazil.ErrDigitInName):
		return nil, refuse(codeAlphabet, lang.Of(err), lang.T("Write numbers in words or in Roman numerals.", "Escreva os números por extenso ou em algarismos romanos."))
	case err != nil:
		return nil, refuse(codeAlphabet, lang.Of(err),
			lang.T("Write the name in full and in Latin letters, as on the certificate.", "Escreva o nome por extenso e em letras latinas, como na certidão."))
	case tooLong(name, maxName) != nil:
		return nil, tooLong(name, maxName)
	case transliterated:
		return name, caution(codeTransliterated, lang.T("letters outside the alphabet were transliterated", "letras fora do alfabeto foram transliteradas"),
			lang.T("Confirm the new spelling with the applicant.", "Confirme a nova grafia com o requerente."))
	case slices.Contains(placeholders, loose.Fold(name)):
		return name, caution(codeUnusual, lang.T("it looks like a note that there is no name, and would be printed", "parece um aviso de que não há nome, e seria impresso"),
			lang.T("If there is no such name, leave it empty.", "Se não há esse nome, deixe em branco."))
	}
	return name, nil
})

var fullDate = scalar(schema{"type": "string", "format": "date", "pattern": `^\d{4}-\d\d-\d\d$`}, 0, func(_ *checker, typed string) (any, *fault) {
	advice := lang.T("Write it as DD/MM/YYYY or YYYY-MM-DD.", "Escreva como DD/MM/AAAA ou AAAA-MM-DD.")
	date, err := civil.Parse(typed)
	if err != nil {
		return nil, refuse(codeInvalid, lang.Of(err), advice)
	}
	if !date.Complete() {
		return nil, refuse(codeInvalid, lang.T("it has no day", "não tem o dia"), advice)
	}
	return date, nil
})

var partialDate = scalar(patternSchema(`^\d{4}(-\d\d(-\d\d)?)?$`), 0, func(_ *checker, typed string) (any, *fault) {
	date, err := civil.Parse(typed)
	if err != nil {
		return nil, refuse(codeInvalid, lang.Of(err), lang.T(
			"Write it as DD/MM/YYYY, YYYY-MM-DD, MM/YYYY or YYYY. If the certificate gives no year, leave it empty and set birth_date_absent.",
			"Escreva como DD/MM/AAAA, AAAA-MM-DD, MM/AAAA ou AAAA. Se a certidão não traz o ano, deixe em branco e marque birth_date_absent."))
	}
	return date, nil
})

var phone = scalar(schema{"type": "string", "pattern": `^\+?\d+$`, "minLength": minPhone, "maxLength": maxPhone}, 0, func(_ *checker, typed string) (any, *fault) {
	number := strings.TrimPrefix(brazil.Unmask(strings.NewReplacer("(", "", ")", "").Replace(typed)), "+55")
	if !brazil.AllDigits(strings.TrimPrefix(number, "+")) || len(number) < minPhone {
		return nil, refuse(codeInvalid, lang.T("it is not a telephone number", "não é um número de telefone"),
			lang.T("Give the area code and the number; for another country, begin with +.", "Informe o DDD e o número; para outro país, comece com +."))
	}
	return number, tooLong(number, maxPhone)
})

var email = scalar(schema{"type": "string", "pattern": `^\S+@\S+\.\S+$`, "maxLength": maxEmail}, 0, func(_ *checker, typed string) (any, *fault) {
	address := loose.Clean(strings.ToLower(typed))
	parsed, err := mail.ParseAddress(address)
	if _, domain, _ := strings.Cut(address, "@"); err != nil || parsed.Address != address || !strings.Contains(domain, ".") {
		return nil, refuse(codeInvalid, lang.T("it is not an e-mail address", "não é um endereço de e-mail"),
			lang.T("Give one address, in the form name@domain.", "Informe um único endereço, na forma nome@domínio."))
	}
	return address, tooLong(address, maxEmail)
})

const (
	icd9  = `(\d{3}|V\d\d|E\d{3})(\.\d\d?)?`
	icd10 = `[A-Z]\d\d(\.\d\d?)?`
	icd11 = `[\dA-Z][A-Z]\d[\dA-Z](\.[\dA-Z])?`
)

var (
	icdCode    = regexp.MustCompile(`^(` + icd9 + `|` + icd10 + `|` + icd11 + `)$`)
	icdEdition = regexp.MustCompile(`^(CID|ICD)([ -]?(9|10|11)\b)?[ :-]*`)
	// icd10Undotted is how health systems store F84.0. E is left out, since CID-9 has codes such as E840.
	icd10Undotted = regexp.MustCompile(`^([A-DF-Z]\d\d)(\d)$`)
)

var diagnosis = scalar(schema{"type": "string", "pattern": icdCode.String(), "maxLength": maxDiagnosis}, 0, func(_ *checker, typed string) (any, *fault) {
	code := strings.ReplaceAll(icdEdition.ReplaceAllString(strings.ToUpper(typed), ""), " ", "")
	code = icd10Undotted.ReplaceAllString(strings.TrimSuffix(code, "."), "$1.$2")
	if !icdCode.MatchString(code) || len(code) > maxDiagnosis {
		return nil, refuse(codeInvalid, lang.T("it is not a code of CID-9, CID-10 or CID-11 of up to %d characters", "não é um código da CID-9, CID-10 ou CID-11 de até %d caracteres").Fill(maxDiagnosis),
			lang.T("Give the code alone, without its description.", "Informe só o código, sem a descrição."))
	}
	return code, nil
}).asWritten().splitBy(`;|, ?([A-Za-z]\d|\d[A-Za-z])`, "\n$1")

// asWritten reads a number as its own spelling, where 299.0 and 299 are different codes.
func (f format) asWritten() format {
	read := f.read
	f.read = func(c *checker, v loose.Value) (any, *fault) {
		if v.Kind == loose.Number {
			v.Kind = loose.String
		}
		return read(c, v)
	}
	return f
}

// splitBy lets several values be typed in one text: the separator's matches are replaced by a text that has a line break.
func (f format) splitBy(separator, replacement string) format {
	pattern := regexp.MustCompile(separator)
	f.split = func(text string) []string { return strings.Split(pattern.ReplaceAllString(text, replacement), "\n") }
	return f
}
