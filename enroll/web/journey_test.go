package web_test

import (
	"archive/zip"
	"bytes"
	"encoding/json"
	"io/fs"
	"net/http"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/chromedp/chromedp"

	"ficha/enroll"
	"ficha/fixtures/synth"
	"ficha/internal/testenv/rig"
	"ficha/issuance"
)

const person = 1

// The applicant was enrolled before under another CPF, has lost a finger and bandaged another, and at first will not close their mouth.
func TestFromTheKioskThroughARetakeAndAReviewToThePackage(t *testing.T) {
	s := startServer(t)
	earlier := s.Enroll(rig.Applicant(person, nil))
	s.answerForCamera("granted")
	overlaps := countOverlappingChecks(s)
	cpf := synth.CPF(person + 1)

	kiosk := s.signIn("/kiosk", enroll.Kiosk, "counter-1")
	kiosk.fillInRecord(cpf)
	kiosk.see("#step-record.accepted")
	kiosk.inspect("record")
	sitBeforeCamera(t, synth.Portrait(person, synth.PortraitOptions{MouthOpen: 1}))
	kiosk.press("#next")
	kiosk.see("#advice [data-code='face.mouth_open']")
	kiosk.inspect("camera")
	kiosk.press("#shutter")
	kiosk.see("#feedback [data-code='face.mouth_open']")
	kiosk.press("#next")
	kiosk.touch("#finger-1")
	kiosk.choose(map[string][]byte{"finger-1.png": synth.Finger(person, synth.FingerOptions{Blank: true})})
	kiosk.see("#feedback [data-code='finger.blank']")
	kiosk.choose(prints(person, 8))
	kiosk.markFingers("XX", 9, 9)
	kiosk.markFingers("UP", 10, 10)
	kiosk.see("#step-fingers.accepted")
	kiosk.touch("#finger-2")
	kiosk.see("#feedback", "Right index finger: good")
	kiosk.inspect("fingers")
	kiosk.press("#next")
	kiosk.sign()
	kiosk.see("#step-signature.accepted")
	kiosk.inspect("signature")
	kiosk.press("#next")
	kiosk.inspect("summary")
	kiosk.press("#send")

	kiosk.see("#outcome[data-status=rejected]")
	kiosk.count("#tasks > li", 1)
	kiosk.inspect("rejected")
	sitBeforeCamera(t, synth.Portrait(person, synth.PortraitOptions{}))
	kiosk.press("#tasks [data-slot=face] button")
	kiosk.see("#advice .good")
	kiosk.press("#shutter")
	kiosk.see("#feedback .good")
	kiosk.press("#next")
	kiosk.press("#send")
	kiosk.see("#outcome[data-status=review] [data-code='identity.duplicate']")
	if text := valueOf[string](kiosk, "document.body.textContent"); strings.Contains(text, earlier.ID) {
		t.Errorf("the kiosk shows the other enrollment: %s", text)
	}

	reviewer := s.signIn("/review", enroll.Reviewer, "reviewer-1")
	reviewer.see("#queue", "AMOSTRA DE TESTE", "Same person, another CPF")
	reviewer.press("#queue a")
	reviewer.see(".match .differs", masked(cpf), masked(synth.CPF(person)))
	reviewer.place(".match")
	reviewer.count(".match img", 4)
	reviewer.see("#trail", "Verdict: Rejected", "revision 2: [face]", "Verdict: In review")
	reviewer.inspect("review")
	reviewer.press("#captures [data-slot=finger-1]")
	reviewer.until(element("dialog img") + "?.naturalWidth >= 600")
	reviewer.inspect("capture")
	reviewer.press("#close")
	reviewer.press("#accept")
	reviewer.see("#decision-error", "Give the reason")
	reviewer.write("#reason", "The first CPF was mistyped.")
	reviewer.press("#accept")
	reviewer.see("#trail", "Accepted by a reviewer", "The first CPF was mistyped.")
	reviewer.count("#queue a", 0)

	kiosk.see("#outcome[data-status=accepted]")
	kiosk.seeStored("counter-1", 0, "amostra", false)
	kiosk.inspect("accepted")
	checkPackage(t, s, valueOf[string](kiosk, element("#outcome .id")+".textContent"), cpf)
	kiosk.press("#finish")
	kiosk.holds("#cpf", "")

	reviewer.do(chromedp.Navigate(s.origin + "/fleet"))
	reviewer.see("#handoffs", "2")
	reviewer.see("#kiosks tbody tr", "counter-1", "50%")
	reviewer.see("#causes", "Mouth open", "Same person, another CPF")
	if tallies, err := s.Store.Tallies(t.Context(), 0); err != nil || tallies[0].Causes["finger.blank"] != 1 {
		t.Errorf("the blank try, which was never sent, must count once: %v, %v", tallies, err)
	}
	if n := overlaps.Load(); n > 0 {
		t.Errorf("%d checks began before the last one was answered", n)
	}
}

func masked(cpf string) string { return cpf[:3] + "." + cpf[3:6] + "." + cpf[6:9] + "-" + cpf[9:] }

// countOverlappingChecks holds each answer back until its check no longer counts as running.
func countOverlappingChecks(s *server) *atomic.Int32 {
	var running, overlaps atomic.Int32
	s.route(func(w http.ResponseWriter, r *http.Request) {
		if !strings.HasPrefix(r.URL.Path, "/v1/checks/") {
			s.API.ServeHTTP(w, r)
			return
		}
		if running.Add(1) > 1 {
			overlaps.Add(1)
		}
		answer := s.answerTo(r)
		running.Add(-1)
		w.WriteHeader(answer.Code)
		_, _ = answer.Body.WriteTo(w)
	})
	return &overlaps
}

func checkPackage(t *testing.T, s *server, id, cpf string) {
	t.Helper()
	data, err := s.As(enroll.Issuer).Package(t.Context(), id)
	if err != nil {
		t.Fatal(err)
	}
	if v := issuance.Verify(data, nil); len(v.Problems) > 0 {
		t.Errorf("the package does not verify: %+v", v)
	}
	files, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		t.Fatal(err)
	}
	var got struct {
		CPF         string
		Unavailable []string `json:"unavailable_fingers"`
		Birthplace  struct{ Municipality string }
		Address     struct{ UF string }
	}
	text, _ := fs.ReadFile(files, "record.json")
	if err := json.Unmarshal(text, &got); err != nil || got.CPF != cpf || !slices.Equal(got.Unavailable, []string{"9XX", "10UP"}) ||
		got.Birthplace.Municipality != "São Paulo" || got.Address.UF != "PE" {
		t.Errorf("the package's record is not what was typed: %s (%v)", text, err)
	}
	fingers, _ := fs.Glob(files, "fingers/*.wsq")
	if _, err := fs.Stat(files, "signature/digital.png"); err != nil || len(fingers) != 8 {
		t.Errorf("the package has the prints %v; its signature: %v", fingers, err)
	}
}
