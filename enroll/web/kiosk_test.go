package web_test

import (
	"encoding/json"
	"fmt"
	"net/http"
	"os"
	"reflect"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"ficha/enroll"
	"ficha/enroll/record"
	"ficha/fixtures/synth"
	"ficha/internal/civil"
	"ficha/internal/testenv/rig"
)

func TestARefusedCameraADroppedConnectionAndAReloadLoseNothing(t *testing.T) {
	s := startServer(t)
	s.requestsMayFail = true
	s.answerForCamera("denied")
	kiosk := s.signIn("/kiosk", enroll.Kiosk, "counter-1")
	kiosk.see("#cpf")

	// Only the page's own files still arrive, so that it can be loaded again.
	arrived := make(chan struct{})
	arrive := sync.OnceFunc(func() { close(arrived) })
	down := func(reachesServer bool) http.HandlerFunc {
		return func(w http.ResponseWriter, r *http.Request) {
			if !strings.HasPrefix(r.URL.Path, "/v1/") || r.URL.Path == "/v1/me" {
				s.API.ServeHTTP(w, r)
				return
			}
			if reachesServer && s.answerTo(r).Code == http.StatusAccepted {
				arrive()
			}
			panic(http.ErrAbortHandler)
		}
	}
	s.route(down(false))
	kiosk.fillInRecord(synth.CPF(person))
	kiosk.see("#connection", "not answering")
	kiosk.press("#next")
	kiosk.see("#no-camera", "not allowed")
	kiosk.inspect("no-camera")
	dir := kiosk.choose(map[string][]byte{"photo.jpg": rig.Applicant(person, nil)["face"].Data})
	kiosk.check(os.RemoveAll(dir))
	kiosk.press("#next")
	kiosk.choose(prints(person, 2))
	kiosk.markFingers("UP", 3, 10)
	kiosk.press("#next")
	kiosk.tick("[name=no-signature][value='2']")
	kiosk.press("#step-record")
	kiosk.write("#address-number", "12")
	kiosk.seeStored("counter-1", 3, `"address/number":"12"`, true)

	kiosk.do(chromedp.Reload())
	kiosk.holds("#address-number", "12")
	kiosk.holds("#birthplace-municipality_code", "São Paulo (SP)")
	kiosk.press("#step-verdict")
	s.route(down(true))
	kiosk.press("#send")
	kiosk.see("#outcome[data-status=sending]")
	kiosk.see("#step-record:disabled")
	select {
	case <-arrived:
	case <-time.After(patience):
		t.Fatal("the upload never arrived")
	}
	kiosk.do(chromedp.Reload())
	kiosk.see("#outcome[data-status=sending]")

	s.route(s.API.ServeHTTP)
	kiosk.see("#outcome[data-status=accepted]")
	kiosk.count("#connection:empty", 1)
	all := s.enrollments()
	if len(all) != 1 || all[0].Revision != 1 || len(all[0].Files) != 4 {
		t.Fatalf("want one enrollment of four files, sent once; got %+v", all)
	}
}

func TestFaultsStandBesideTheirFieldsAndFiles(t *testing.T) {
	s := startServer(t)
	kiosk := s.signIn("/kiosk", enroll.Kiosk, "counter-1")
	kiosk.write("#cpf", "11144477736")
	kiosk.write("#given_names", hostile)
	kiosk.see("#cpf-faults", "check digit")
	kiosk.see("#applicant", hostile)
	kiosk.count("#sex-faults:empty", 1)
	kiosk.write("#birth_date", fmt.Sprint(civil.Today().Year-5))
	kiosk.write("#birthplace-municipality_code", "Bom Jesus")
	kiosk.press("details summary")
	kiosk.write("#filiation-1-name", "Amostra Mãe")
	kiosk.write("#filiation-1-cpf", "123")
	kiosk.press("#next")
	for _, id := range []string{"given_names", "sex", "birthplace-municipality_code", "address-street", "source_document-number", "filiation-1-cpf", "legal_representative-cpf"} {
		kiosk.see("#" + id + "-faults .complaint")
	}
	kiosk.count("#filiation-0-cpf-faults:empty, #cpf:focus, #cpf[aria-invalid=true]", 2)
	kiosk.inspect("faults")
	kiosk.write("#cpf", "11144477735")
	kiosk.count("#cpf-faults:empty", 1)
	kiosk.seeNoScript()

	kiosk.press("#step-fingers")
	kiosk.choose(map[string][]byte{"scan.png": []byte("no picture")})
	kiosk.see("#finger-1.rejected")
	kiosk.see("#feedback [data-code^='file.']")
	kiosk.choose(map[string][]byte{"finger-2.png": nil, "scan.png": nil})
	kiosk.see("#file-complaint", "which finger")
	kiosk.press("#step-verdict")
	kiosk.see("#send:disabled")

	second := s.signIn("/kiosk", enroll.Kiosk, "counter-1")
	second.see("#other-tab")
	kiosk.close()
	second.see("#applicant", hostile)
	second.press("#language")
	second.see("#tasks [data-slot=finger-1] .findings", "arquivo")
	second.inspect("summary-pt")
	second.press("#step-fingers")
	second.inspect("fingers-pt")
	second.press("#step-record")
	second.until("(document.querySelectorAll('details').forEach((section) => section.open = true), true)")
	second.tick("#health-autism")
	second.tick("#health-ciptea-held")
	second.see("#health-ciptea-carer-name")
	second.inspect("record-pt")
	second.press("#new")
	second.press("#discard")
	second.holds("#cpf", "")
	second.seeStored("counter-1", 0, "script", false)
}

// A record that is put in the form and read back must be the same record, or a correction would lose part of it.
func TestTheFormHoldsEveryKey(t *testing.T) {
	everyKey, err := os.ReadFile("../record/testdata/every-key.json")
	if err != nil {
		t.Fatal(err)
	}
	s := startServer(t)
	p := s.newTab()
	p.do(chromedp.Navigate(s.origin))
	p.count(".door", 3)
	p.inspect("home")
	normal := func(data []byte) (out map[string]any) {
		_, result := record.Check(data, record.Options{Today: civil.Date{Year: 2026, Month: 1, Day: 1}})
		if stops := rig.Stops(result.Findings); len(stops) > 0 || json.Unmarshal(result.Record, &out) != nil {
			t.Fatalf("%s: %v", data, stops)
		}
		delete(out, "has_fingerprints") // The page derives it from the prints.
		return out
	}
	for _, data := range [][]byte{
		everyKey,
		synth.Record(1, map[string]any{"birth_date": "1990-04", "birthplace": map[string]any{"country": "PRT", "municipality": "Porto"},
			"address": map[string]any{"country": "JPN", "abroad": "Endereço de Amostra"}}),
		synth.Record(1, map[string]any{"birth_date": nil, "birth_date_absent": true, "birthplace": map[string]any{"absent": true}}),
	} {
		want := normal(data)
		text, _ := json.Marshal(want)
		got := valueOf[string](p, fmt.Sprintf(`import('/assets/kiosk/draft.js').then(({Draft}) => {
			const draft = new Draft({write: async () => true});
			draft.resume({status: 'rejected', captures: {record: {record: %s}}});
			return draft.content().record;
		})`, text))
		if !reflect.DeepEqual(normal([]byte(got)), want) {
			t.Errorf("the form made\n%s\nof\n%s", got, text)
		}
	}
}

func TestSignInSaysWhatIsWrongWithAToken(t *testing.T) {
	s := startServer(t)
	s.requestsMayFail = true
	p := s.newTab()
	p.do(chromedp.Navigate(s.origin + "/kiosk"))
	for _, wrong := range [][2]string{{"mistyped", "unknown"}, {s.Token(enroll.Reviewer, "reviewer-1"), "role kiosk"}, {"senha inválida ✓", "unknown"}} {
		p.write("#token", wrong[0])
		p.press("#token")
		p.see("#token-error", wrong[1])
	}
	p.inspect("sign-in")
	token := s.Token(enroll.Kiosk, "counter-1")
	p.write("#token", ` Bearer "`+token+`" `)
	p.press("#token")
	p.write("#cpf", "123")
	p.focus("#given_names")
	p.see("#cpf-faults .complaint")

	_, err := s.Store.RevokeTokens(t.Context(), enroll.Actor{Name: "test"}, token)
	p.check(err)
	p.write("#given_names", "Amostra")
	p.see("#token-error", "revoked")
	p.write("#token", s.Token(enroll.Kiosk, "counter-1"))
	p.press("#token")
	p.holds("#given_names", "Amostra")
	p.press("#sign-out")
	p.see("#token")
}
