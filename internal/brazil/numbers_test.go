package brazil

import (
	"fmt"
	"math/rand/v2"
	"testing"
)

func registry(text string) (string, error) {
	number, err := ParseRegistry(text)
	return string(number), err
}

var numbers = []struct {
	name      string
	check     func(string) (string, error)
	good, bad []string
}{
	{"CPF", CPF, []string{"111.444.777-35", "00000000191", "123456789/09", "'11144477735"},
		[]string{"111.444.777-36", "111.444.777-45", "000.000.000-00", "0000invalid", "111.444.777-35x", "1114447773", "111444777350", "", "١١١٤٤٤٧٧٧٣٥"}},
	{"PIS", PIS, []string{"120.00000.00-4", "12345678900"}, []string{"12000000005", "00000000000"}},
	{"CNH", CNH, []string{"12345678900", "98765432109", "00000001801"}, []string{"98765432100", "11111111111"}},
	{"voter", VoterID, []string{"1234 5678 0698", "100000010116", "100000010108", "100000010213", "100000010302"},
		[]string{"123456780699", "100000010311", "123456782992"}},
	{"CEP", CEP, []string{"70.040-010", "01001000"}, []string{"00000000", "7004001"}},
	{"registry", registry,
		[]string{"999999 01 55 2020 1 00001 001 0000001 69", "999999.01.55.2020.1.00001.001.0000013-19", "999999 01 55 2020 2 00001 001 0000001 03", "999999 01 55 2020 1 00001 001 0000001 XX"},
		[]string{"999999 01 55 2020 1 00001 001 0000001 68", "999999 01 56 2020 1 00001 001 0000001 XX", "999999 01 55 2020 1 00001 001 000001 69", "XX"}},
}

func TestNumbers(t *testing.T) {
	for _, n := range numbers {
		for _, text := range n.good {
			if got, err := n.check(text); err != nil || got != Unmask(text) {
				t.Errorf("%s %q: %q, %v", n.name, text, got, err)
			}
		}
		for _, text := range n.bad {
			if _, err := n.check(text); err == nil {
				t.Errorf("%s %q passed", n.name, text)
			}
		}
	}
}

func TestEachCPFBaseHasExactlyOneEnding(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 200 {
		base, endings := random.IntN(1e9), 0
		for ending := range 100 {
			if _, err := CPF(MaskCPF(fmt.Sprintf("%09d%02d", base, ending))); err == nil {
				endings++
			}
		}
		if endings != 1 {
			t.Fatalf("%09d has %d endings", base, endings)
		}
	}
}

func TestRegistryParts(t *testing.T) {
	const masked = "999999 01 55 2020 2 00001 001 0000001 03"
	number, err := ParseRegistry(masked)
	if err != nil || number.Masked() != masked || number.Year() != 2020 || !number.BirthOrMarriage() || number.Unchecked() {
		t.Errorf("%q, %v", number, err)
	}
}
