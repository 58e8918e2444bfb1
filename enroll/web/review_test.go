package web_test

import (
	"strings"
	"testing"

	"ficha/capture"
	"ficha/enroll"
	"ficha/fixtures/synth"
	"ficha/internal/testenv/rig"
)

const hostile = `<script>window.ran=1</script><img src=x>`

func (p *tab) seeNoScript() {
	p.t.Helper()
	p.until("window.ran === undefined && !document.querySelector('body script, img[src=x]')")
}

// withOneFinger returns a cheap enrollment, whose street is markup.
func withOneFinger(changes map[capture.Slot][]byte) rig.Files {
	var codes []string
	for p := capture.FirstFinger + 1; p <= capture.LastFinger; p++ {
		changes[p.Slot()], codes = nil, append(codes, strings.TrimPrefix(string(p.Slot()), "finger-")+"XX")
	}
	changes[capture.Record] = synth.Record(person, map[string]any{
		"unavailable_fingers": codes, "address": map[string]any{"municipality_code": "5300108", "district": "=1+1", "street": hostile},
	})
	return rig.Applicant(person, changes)
}

func TestAReviewerRejectsAndLaterWaivesWhileMarkupStaysText(t *testing.T) {
	s := startServer(t)
	s.requestsMayFail = true
	s.answerForCamera("denied")
	report := s.Enroll(withOneFinger(map[capture.Slot][]byte{capture.Signature: synth.Signature(person, synth.SignatureOptions{Dash: true})}))

	reviewer := s.signIn("/review", enroll.Reviewer, hostile)
	reviewer.see("#queue", "Plain signature")
	reviewer.inspect("queue")
	reviewer.press("#queue a")
	reviewer.see("#record", hostile, "=1+1", "Amputated")
	reviewer.write("#reason", hostile)
	reviewer.press("#retake summary")
	reviewer.tick("#retake [value=face]")
	reviewer.press("#accept")
	reviewer.see("#decision-error", "A retake is ticked")
	reviewer.press("#reject")
	reviewer.see("[data-status=rejected] [data-code='review.rejected']", hostile)
	reviewer.see("#trail q", hostile)
	reviewer.seeNoScript()

	// The applicant comes back, to a kiosk that has kept nothing, and cannot close their mouth.
	kiosk := s.signIn("/kiosk", enroll.Kiosk, report.Kiosk)
	kiosk.press("#reopen")
	kiosk.write("#look-up", report.ID)
	kiosk.press("#look-up")
	kiosk.see("#outcome[data-status=rejected]", hostile)
	kiosk.see("#send:disabled")
	kiosk.press("#tasks [data-slot=face].rejected button")
	kiosk.choose(map[string][]byte{"photo.jpg": synth.Portrait(person, synth.PortraitOptions{MouthOpen: 1})})
	kiosk.press("#step-signature")
	kiosk.tick("[name=no-signature][value='1']")
	kiosk.press("#next")
	kiosk.press("#send")
	kiosk.see("#send-remark", "a reviewer may accept")
	kiosk.seeNoScript()

	reviewer.write("#look-up", "nothing")
	reviewer.press("#look-up")
	reviewer.see("#look-up-error:not(:empty)")
	reviewer.write("#look-up", " "+strings.ToUpper(report.ID[:4]+" "+report.ID[4:]))
	reviewer.press("#look-up")
	reviewer.see("[data-status=rejected] [data-code='face.mouth_open']")
	reviewer.count("#reject, #captures [data-slot=signature]", 0)
	reviewer.see("#record", hostile, "Not literate")
	reviewer.write("#reason", "Cannot close the mouth.")
	reviewer.press("#accept")
	kiosk.see("#outcome[data-status=accepted]")
}

func TestADecisionOnFilesThatHaveChangedIsRefused(t *testing.T) {
	s := startServer(t)
	s.requestsMayFail = true
	dash := func(pen float64) []byte { return synth.Signature(person, synth.SignatureOptions{Dash: true, Pen: pen}) }
	report := s.Enroll(withOneFinger(map[capture.Slot][]byte{capture.Signature: dash(5)}))
	reviewer := s.signIn("/review#"+report.ID, enroll.Reviewer, "reviewer-1")
	reviewer.write("#reason", "That is how they sign.")

	_, err := s.As(enroll.Kiosk).Retake(t.Context(), report.ID, enroll.Change{Files: rig.Files{capture.Signature: {Data: dash(6)}}})
	reviewer.check(err)
	s.Verdict(report.ID)
	reviewer.press("#accept")
	reviewer.see("#decision-error", "revision 2")
	reviewer.press("#reload")
	reviewer.see("#dossier [data-status=review]", "revision 2")
	reviewer.press("#language")
	reviewer.see("#accept", "Aceitar")
	reviewer.inspect("review-pt")
}
