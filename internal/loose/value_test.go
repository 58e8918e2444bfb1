package loose

import (
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
)

func TestClean(t *testing.T) {
	for typed, want := range map[string]string{
		" a\u00a0\u00a0b\t\nc\u200b ": "a b c",
		"D’Ávila D´Ávila D`Ávila":     "D'Ávila D'Ávila D'Ávila",
		"Conceic\u0327a\u0303o":       "Conceição",
		"ＢＲＡ １２–３":                    "BRA 12-3",
		"1º andar, 2ª porta":          "1º andar, 2ª porta",
		"CONCEIÃ‡ÃƒO":                 "CONCEIÇÃO",
		"SÃƒÂ£o":                      "São",
		"D'Ã\u0081VILA":               "D'ÁVILA",
		"IRMÃ\u00a0TESTE":             "IRMÃ TESTE",
		"SÃO ÂNGELO":                  "SÃO ÂNGELO",
	} {
		if got := Clean(typed); got != want {
			t.Errorf("Clean(%q) = %q, want %q", typed, got, want)
		}
	}
}

func TestNumbersBecomeTextWithoutLosingDigits(t *testing.T) {
	const refused = ""
	for literal, want := range map[string]string{
		"191": "00191", "191.0": "00191", "1.91e2": "00191", "7.004001E+7": "70040010", "1.000": "1.000", "-1": "-1",
		"99999901552020100001001000000169": "99999901552020100001001000000169", "1.11445E+10": refused, "1e-2": refused, "1e999": refused,
	} {
		if got, ok := (Value{Kind: Number, Text: literal}).Digits(5); got != want || ok != (want != refused) {
			t.Errorf("%s gave %q, %v; want %q", literal, got, ok, want)
		}
	}
}

func TestNearest(t *testing.T) {
	known := []string{"full_name", "social_name", "birth_date", "birthplace"}
	for typed, want := range map[string]string{"Full Name": "full_name", "ful_nmae": "full_name", "birth_day": "birth_date", "social": "social_name"} {
		if got, _ := Nearest(typed, known); got != want {
			t.Errorf("Nearest(%q) = %q, want %q", typed, got, want)
		}
	}
	if got := ShownKey("cpf 111.444.777-35" + strings.Repeat("x", 99)); strings.ContainsAny(got, "1347") || len(got) > maxShownKey {
		t.Errorf("ShownKey gave %q", got)
	}
}

type settings struct {
	Size  float64 `json:"size"`
	Count int     `json:"max_count"`
	On    bool    `json:"on"`
	Names []string
	Inner *struct {
		Label string `json:"label,omitempty"`
	} `json:"inner"`
	Weights map[string]int `json:"weights"`
}

func TestUnmarshalFitsValuesToTheirFields(t *testing.T) {
	got := settings{Count: 3}
	err := Unmarshal([]byte(`{" SIZE": "1,5", "maxCount": "", On: "Sim", names: [12, " a  b "], inner: {Label: 7.0}, weights: {a: "2"}}`), &got)
	if err != nil || got.Inner == nil || got.Inner.Label != "7" {
		t.Fatalf("%+v, %v", got, err)
	}
	if want := (settings{1.5, 3, true, []string{"12", "a  b"}, got.Inner, map[string]int{"a": 2}}); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestUnmarshalNamesWhatIsWrong(t *testing.T) {
	for file, says := range map[string]string{
		`{"inner": {"lable": ""}}`:        `the nearest known one is "inner/label"`,
		`{"max_count": 1, "maxCount": 2}`: "twice",
		`{"max_count": 1.5}`:              `"max_count" must be a whole number`,
		`{"size": "1,500"}`:               `"size" must be a number`,
		`{"on": "talvez"}`:                "true or false",
		`[1]`:                             "must hold an object",
	} {
		if err := Unmarshal([]byte(file), new(settings)); err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("%s: %v; want %q", file, err, says)
		}
	}
}

func TestReadFileKeepsToItsLimit(t *testing.T) {
	path := filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(path, []byte("1234"), 0o600); err != nil {
		t.Fatal(err)
	}
	if data, err := ReadFile(path, 4); err != nil || string(data) != "1234" {
		t.Errorf("at the limit: %q, %v", data, err)
	}
	if _, err := ReadFile(path, 3); err == nil {
		t.Error("read a file over the limit")
	}
}
