package iso

import (
	"errors"

	"ficha/internal/lang"
)

type unsupportedError struct{ text lang.Text }

func (e unsupportedError) Error() string   { return e.text.EN }
func (e unsupportedError) Text() lang.Text { return e.text }
func (e unsupportedError) Unwrap() error   { return errors.ErrUnsupported }

// Unsupported is the error for a sound record of a kind that we do not read. It matches errors.ErrUnsupported.
func Unsupported(en, pt string, args ...any) error {
	return unsupportedError{lang.T(en, pt).Fill(args...)}
}

// WrongLength is the error for a record whose length field disagrees with its bytes.
func WrongLength(declared, actual int) error {
	return lang.Errorf("the record declares %d bytes but has %d", "o registro declara %d bytes, mas tem %d", declared, actual)
}

// Truncated is the error for a record with a part that runs past the end of what holds it.
func Truncated() error {
	return lang.Errorf("the record is cut short, or a length or count in it is wrong",
		"o registro está truncado, ou um tamanho ou contagem nele está errado")
}
