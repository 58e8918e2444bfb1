package loose

import "ficha/internal/lang"

// Fault is the kind of an Error.
type Fault string

// The faults.
const (
	TooLarge    Fault = "too_large"
	TooDeep     Fault = "too_deep"
	BadEncoding Fault = "encoding"
	BadSyntax   Fault = "syntax"
)

// Error says why a file could not be read, and what to do.
type Error struct {
	Fault           Fault
	Message, Advice lang.Text
}

func (e *Error) Error() string { return e.Text().EN }

// Text returns the cause and the remedy in both languages.
func (e *Error) Text() lang.Text { return lang.Same("%s %s").Fill(e.Message, e.Advice) }

var (
	errTooLarge = &Error{TooLarge,
		lang.T("The file is larger than %d KiB.", "O arquivo tem mais de %d KiB.").Fill(MaxBytes >> 10),
		lang.T("Send only the text data, and pictures as files of their own.", "Envie só os dados de texto, e as imagens em arquivos próprios.")}
	errTooDeep = &Error{TooDeep,
		lang.T("The JSON is nested more than %d levels deep.", "O JSON tem mais de %d níveis de aninhamento.").Fill(MaxDepth),
		lang.T("Check that this is the right file, and remove the extra brackets.", "Confira se este é o arquivo certo e retire os colchetes e as chaves a mais.")}
	errEmpty = &Error{BadSyntax,
		lang.T("The file is empty.", "O arquivo está vazio."),
		lang.T("Save it again with its content.", "Salve-o de novo com o conteúdo.")}
	errNotText = &Error{BadEncoding,
		lang.T("The file is not plain text, or is cut short.", "O arquivo não é texto simples, ou está truncado."),
		saveAsUTF8}
	errCodePage = &Error{BadEncoding,
		lang.T("The file is in a code page other than Unicode or Windows-1252, so its letters cannot be told.",
			"O arquivo está em uma codificação que não é Unicode nem Windows-1252, e não é possível saber quais são as letras."),
		saveAsUTF8}

	saveAsUTF8 = lang.T("Save it as plain text in UTF-8.", "Salve-o como texto simples em UTF-8.")
)
