package lang

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"testing"
)

func TestFillFollowsTheLanguage(t *testing.T) {
	got := T("%v is %.1f", "%v é %.1f").Fill(T("yaw", "giro"), 17.25)
	if want := T("yaw is 17.2", "giro é 17,2"); got != want {
		t.Errorf("got %#v, want %#v", got, want)
	}
}

func TestJSONKeepsBothLanguagesUntilOneIsChosen(t *testing.T) {
	both := T("face", "rosto")
	for text, want := range map[Text]string{both: `{"en":"face","pt-BR":"rosto"}`, both.In(Portuguese): `"rosto"`} {
		data, _ := json.Marshal(text)
		var back Text
		if err := json.Unmarshal(data, &back); err != nil || string(data) != want || back != text {
			t.Errorf("%#v gave %s and came back as %#v (%v)", text, data, back, err)
		}
	}
}

func TestParseReadsLocales(t *testing.T) {
	for tag, want := range map[string]Lang{"pt_BR.UTF-8": Portuguese, "PT": Portuguese, "en-GB": English, "C": English} {
		if got, _ := Parse(tag); got != want {
			t.Errorf("%s: got %s, want %s", tag, got, want)
		}
	}
}

func TestWrappedErrorsStayTranslated(t *testing.T) {
	err := fmt.Errorf("a.png: %w", Errorf("cannot read: %v", "impossível ler: %v", io.EOF))
	if got := Of(err).PT; got != "a.png: impossível ler: EOF" || !errors.Is(err, io.EOF) {
		t.Errorf("got %q", got)
	}
}
