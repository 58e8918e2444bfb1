package enroll

import (
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"ficha/capture"
	"ficha/internal/lang"
	"ficha/quality"
)

// Decision is a reviewer's word on one revision.
type Decision struct {
	Decision string `json:"decision" enum:"accept,reject"`
	Reason   string `json:"reason" maxLength:"1000"`
	// Revision, if given, must be the current one, so that nobody decides on files that they have not seen.
	Revision int `json:"revision,omitempty"`
	// Retake lists the slots that the kiosk should send again after a rejection.
	Retake []capture.Slot `json:"retake,omitempty"`
}

// Review is a decision as it is recorded.
type Review struct {
	Accepted bool      `json:"accepted"`
	Reviewer string    `json:"reviewer"`
	Reason   string    `json:"reason,omitempty"`
	At       time.Time `json:"at"`
	// Waived lists the findings that the reviewer accepted, each as its code, a space and its subject.
	Waived []string `json:"waived,omitempty"`
}

// bodilyCodes are the errors that a person's body or faith can cause, which a reviewer may therefore waive.
var bodilyCodes = []string{
	"face.yaw", "face.pitch", "face.roll", "face.eyes_closed", "face.gaze", "face.mouth_open", "face.expression",
	"face.underexposed", "face.overexposed", "face.lighting", "face.colour", "face.background", "face.blur",
	"face.sunglasses", "face.glare", "face.occlusion", "face.head_covering", "face.red_eye",
	"finger.low_quality", "finger.small_area", "finger.too_dry", "finger.too_wet", "finger.few_minutiae", codeRepeated,
}

// sensorCodes are the errors of a capture that no reviewer may waive.
var sensorCodes = []string{"face.not_found", "face.too_small", "face.framing", "face.compression", "finger.blank", "finger.resolution"}

func waivable(f quality.Finding) bool {
	return f.Severity != quality.Error || slices.Contains(bodilyCodes, f.Code)
}

func waiver(f quality.Finding) string { return f.Code + " " + f.Subject }

// Decide applies a reviewer's decision. An acceptance goes back through the checks, which alone can approve it.
func (e *Enrollment) Decide(d Decision, reviewer string, now time.Time) error {
	accept, err := d.accepts()
	if err != nil {
		return err
	}
	switch {
	case e.Status == Erased:
		return ErrErased
	case d.Revision != 0 && d.Revision != e.Revision:
		return errStale(e.Revision)
	case e.Status != InReview && (e.Status != Rejected || !accept):
		return refuse(Conflict, "There is nothing to decide: the enrollment is %s.", "Não há o que decidir: o cadastro está em %s.", e.Status)
	case accept && !e.Outcome.Reviewable:
		return refuse(Conflict, "A reviewer cannot waive these findings; the kiosk has to send what the report asks for.",
			"Um revisor não pode dispensar estes apontamentos; o posto precisa enviar o que o relatório pede.")
	}
	review := &Review{Accepted: accept, Reviewer: reviewer, Reason: strings.TrimSpace(d.Reason), At: now}
	if !accept {
		e.Review = review
		e.reject(reviewRejected(e.reasonForKiosk()), d.Retake)
		return nil
	}
	if e.Review != nil {
		review.Waived = e.Review.Waived
	}
	for _, f := range e.Outcome.Findings {
		if f.Severity != quality.Warning {
			review.Waived = append(review.Waived, waiver(f))
		}
	}
	e.Status, e.Review = Checking, review
	return nil
}

// ReportForKiosk returns the report without a reviewer's words about a match, which may describe the other person.
func (e *Enrollment) ReportForKiosk() Report {
	report := e.Report()
	if e.Review != nil {
		report.Review = new(*e.Review)
		report.Review.Reason = e.reasonForKiosk()
	}
	return report
}

func (e *Enrollment) reasonForKiosk() string {
	if len(e.Matches) > 0 {
		return ""
	}
	return e.Review.Reason
}

func (d Decision) accepts() (bool, error) {
	if err := checkReason(d.Reason, d.Retake); err != nil {
		return false, err
	}
	switch strings.ToLower(strings.TrimSpace(d.Decision)) {
	case "accept", "accepted":
		return true, nil
	case "reject", "rejected":
		return false, nil
	}
	return false, refuse(Invalid, `Give "decision" as "accept" or "reject".`, `Informe "decision" como "accept" ou "reject".`)
}

func checkReason(reason string, retake []capture.Slot) error {
	if n := utf8.RuneCountInString(strings.TrimSpace(reason)); n == 0 || n > maxReasonLength {
		return refuse(Invalid, `Give a "reason" of 1 to %d characters.`, `Informe em "reason" um motivo de 1 a %d caracteres.`, maxReasonLength)
	}
	for _, slot := range retake {
		if !slices.Contains(capture.Slots(), slot) {
			return UnknownSlot(string(slot))
		}
	}
	return nil
}

// UnknownSlot refuses a name that is no slot.
func UnknownSlot(name string) error {
	const slots = "record, face, finger-0 … finger-10, signature, slap-right, slap-left, slap-thumbs, card, transaction, student"
	return &Refusal{Invalid, lang.T("%.40q is not a slot; use one of: %s.", "%.40q não é um campo; use um destes: %s.").Fill(name, slots)}
}

func errStale(current int) error {
	return refuse(Conflict, "The enrollment has moved on to revision %d; look at it again.",
		"O cadastro já está na revisão %d; examine-o de novo.", current)
}
