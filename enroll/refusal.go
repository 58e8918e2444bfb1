package enroll

import "ficha/internal/lang"

// Cause is the kind of a refusal.
type Cause int

// The causes.
const (
	Invalid Cause = iota + 1
	NotFound
	Conflict
	TooLarge
	Gone
)

// Refusal is a request that cannot be met, with the cause and the remedy. Trying it again will not help.
type Refusal struct {
	Cause  Cause
	Detail lang.Text
}

func (r *Refusal) Error() string { return r.Detail.EN }

// Text returns the message in both languages.
func (r *Refusal) Text() lang.Text { return r.Detail }

func refuse(cause Cause, en, pt string, args ...any) error {
	return &Refusal{cause, lang.T(en, pt).Fill(args...)}
}

// The refusals that callers branch on.
var (
	ErrNotFound  = refuse(NotFound, "There is nothing with this ID; check the ID and the token.", "Não há nada com este ID; confira o ID e o token.")
	ErrErased    = refuse(Gone, "This enrollment was erased; start a new one.", "Este cadastro foi eliminado; inicie um novo.")
	ErrKeyReused = refuse(Conflict,
		"This Idempotency-Key was already used for other files; use a new key for a new enrollment, or send retakes to the first one.",
		"Esta Idempotency-Key já foi usada com outros arquivos; use outra chave para um novo cadastro ou envie as recapturas ao primeiro.")

	errRecordAndStudent = refuse(Invalid, "An enrollment has a record or a student, not both; enroll them separately.",
		"Um cadastro tem record ou student, não os dois; cadastre-os separadamente.")
)
