package cin

import (
	"regexp"
	"slices"
	"strconv"
	"testing"
)

func TestMRZReproducesTheICAOSpecimen(t *testing.T) {
	got := travelDocument{"UTO", "D23145890", "F", "UTO", day(t, "1974-08-12"), day(t, "2012-04-15"), "ERIKSSON", "ANNA MARIA"}.lines()
	want := []string{"I<UTOD231458907<<<<<<<<<<<<<<<", "7408122F1204159UTO<<<<<<<<<<<6", "ERIKSSON<<ANNA<MARIA<<<<<<<<<<"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
	verifyMRZ(t, got)
}

func TestMRZCarriesTheWholeCPF(t *testing.T) {
	got := cardOn(t, issueDay, fields{"sex": "X", "birth_date": "1950"}).MRZ
	if got[0] != "I<BRA111444777<358<<<<<<<<<<<<" || got[1][:18] != "50<<<<5<<<<<<<0BRA" {
		t.Errorf("got %q", got)
	}
	verifyMRZ(t, got)
}

func TestMRZNames(t *testing.T) {
	for want, name := range map[string][2]string{
		"DAVILA<MULLER<<JOAO<CONCEICAO<": {"JOÃO CONCEIÇÃO", "D'ÁVILA-MÜLLER"},
		"AMOSTRA<UNICA<<<<<<<<<<<<<<<<<": {"AMOSTRA ÚNICA", ""},
		"DOS<SANTOS<TESTE<<EXEMPLO<CONC": {"EXEMPLO CONCEIÇÃO", "DOS SANTOS TESTE"},
		"FIGUEIREDO<DE<ALBUQUERQUE<T<<A": {"AMOSTRA", "FIGUEIREDO DE ALBUQUERQUE TESTE"},
		"FIGUEIREDO<DOS<TESTE<<AMOSTR<J": {"AMOSTRA JOSÉ", "FIGUEIREDO DOS TESTE"},
	} {
		if got := cardOn(t, issueDay, fields{"given_names": name[0], "full_name": name[0] + " " + name[1]}).MRZ[2]; got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

var td1 = regexp.MustCompile(`^I<[A-Z]{3}[A-Z\d<]{25}\n[\d<]{6}\d[MF<][\d<]{6}\d[A-Z]{3}<{11}\d\n[A-Z]+(<[A-Z]+)*(<<[A-Z]+(<[A-Z]+)*)?<*$`)

// verifyMRZ checks a zone as a reader does, by position.
func verifyMRZ(t *testing.T, lines []string) {
	t.Helper()
	first, second, third := lines[0], lines[1], lines[2]
	if len(first) != 30 || len(second) != 30 || len(third) != 30 || !td1.MatchString(first+"\n"+second+"\n"+third) {
		t.Fatalf("%q is not TD1", lines)
	}
	number := first[5:15]
	if first[14] == '<' {
		number = first[5:14] + first[15:18]
	}
	for _, checked := range []string{number, second[:7], second[8:15], first[5:] + second[:7] + second[8:15] + second[18:]} {
		var sum int64
		for i, c := range checked[:len(checked)-1] {
			value, _ := strconv.ParseInt(string(c), 36, 64)
			sum += value * int64("731"[i%3]-'0')
		}
		if byte('0'+sum%10) != checked[len(checked)-1] {
			t.Fatalf("the check digit of %s is wrong", checked)
		}
	}
}
