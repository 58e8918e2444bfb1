package brazil

import (
	"sync"

	"ficha/internal/loose"
)

// State is a federative unit.
type State struct {
	// Code is IBGE's, of two digits.
	Code, UF, Name string
	// article joins "Estado" to the name.
	article string
}

var states = []State{
	{"11", "RO", "Rondônia", "de"},
	{"12", "AC", "Acre", "do"},
	{"13", "AM", "Amazonas", "do"},
	{"14", "RR", "Roraima", "de"},
	{"15", "PA", "Pará", "do"},
	{"16", "AP", "Amapá", "do"},
	{"17", "TO", "Tocantins", "do"},
	{"21", "MA", "Maranhão", "do"},
	{"22", "PI", "Piauí", "do"},
	{"23", "CE", "Ceará", "do"},
	{"24", "RN", "Rio Grande do Norte", "do"},
	{"25", "PB", "Paraíba", "da"},
	{"26", "PE", "Pernambuco", "de"},
	{"27", "AL", "Alagoas", "de"},
	{"28", "SE", "Sergipe", "de"},
	{"29", "BA", "Bahia", "da"},
	{"31", "MG", "Minas Gerais", "de"},
	{"32", "ES", "Espírito Santo", "do"},
	{"33", "RJ", "Rio de Janeiro", "do"},
	{"35", "SP", "São Paulo", "de"},
	{"41", "PR", "Paraná", "do"},
	{"42", "SC", "Santa Catarina", "de"},
	{"43", "RS", "Rio Grande do Sul", "do"},
	{"50", "MS", "Mato Grosso do Sul", "do"},
	{"51", "MT", "Mato Grosso", "do"},
	{"52", "GO", "Goiás", "de"},
	{"53", "DF", "Distrito Federal", ""},
}

// Title returns the state as the CIN shows it (MI-CIN, Tabela III), such as "Estado da Bahia".
func (s State) Title() string {
	if s.article == "" {
		return s.Name
	}
	return "Estado " + s.article + " " + s.Name
}

var statesBySpelling = sync.OnceValue(func() map[string]State {
	index := map[string]State{}
	for _, s := range states {
		for _, spelling := range []string{s.Code, s.UF, s.Name, s.Title()} {
			index[loose.Fold(spelling)] = s
		}
	}
	return index
})

// FindState looks a state up by its IBGE code, its two letters or its name.
func FindState(text string) (State, bool) {
	s, found := statesBySpelling()[loose.Fold(text)]
	return s, found
}
