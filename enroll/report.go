// Package enroll holds an enrollment's states, and the checks that lead from its files to its verdict.
package enroll

import (
	"slices"
	"strings"
	"time"

	"ficha/capture"
	"ficha/internal/lang"
	"ficha/quality"
)

// Status is where an enrollment stands.
type Status string

// The statuses.
const (
	Checking  Status = "checking"
	Accepted  Status = "accepted"
	InReview  Status = "review"
	Rejected  Status = "rejected"
	HandedOff Status = "handed_off"
	// Failed means that the system gave up; an admin can requeue.
	Failed Status = "failed"
	Erased Status = "erased"
)

// Passed reports whether the enrollment was accepted, whether or not issuance has it yet.
func (s Status) Passed() bool { return s == Accepted || s == HandedOff }

// Known reports whether s is one of the statuses.
func (s Status) Known() bool {
	return slices.Contains([]Status{Checking, Accepted, InReview, Rejected, HandedOff, Failed, Erased}, s)
}

// Outcome is what the checks said of one revision.
type Outcome struct {
	Findings []quality.Finding `json:"findings"`
	// Retake lists the slots to send again, "record" among them.
	Retake   []capture.Slot                  `json:"retake"`
	Captures map[capture.Slot]quality.Result `json:"captures"`
	// NotAssessed lists the checks of the whole enrollment that did not run.
	NotAssessed []string `json:"not_assessed,omitempty"`
	// Reviewable says that a reviewer may accept the enrollment in spite of its findings.
	Reviewable bool   `json:"reviewable,omitempty"`
	Profile    string `json:"profile,omitempty"`
	Engine     string `json:"engine,omitempty"`
}

// Report is an enrollment as its kiosk and its reviewers see it.
type Report struct {
	ID       string `json:"id"`
	Revision int    `json:"revision"`
	Status   Status `json:"status" enum:"checking,accepted,review,rejected,handed_off,failed,erased"`
	Outcome
	Kiosk       string    `json:"kiosk,omitempty"`
	SubmittedAt time.Time `json:"submitted_at,omitzero" required:"false"`
	Review      *Review   `json:"review,omitempty"`
	// Espelho is the number of the physical card, as issuance acknowledged it.
	Espelho string `json:"espelho,omitempty"`
}

// In returns the report with its texts in one language.
func (r Report) In(l lang.Lang) Report {
	captures := make(map[capture.Slot]quality.Result, len(r.Captures))
	for slot, result := range r.Captures {
		captures[slot] = result.In(l)
	}
	r.Findings, r.Captures, r.Retake = quality.Localize(r.Findings, l), captures, append([]capture.Slot{}, r.Retake...)
	return r
}

// with returns the outcome with more findings, and the retakes that they call for.
func (o Outcome) with(findings ...quality.Finding) Outcome {
	o.Findings = slices.Concat([]quality.Finding{}, o.Findings, findings)
	o.Retake = []capture.Slot{}
	for _, slot := range capture.Slots() {
		if slices.ContainsFunc(o.Findings, func(f quality.Finding) bool { return f.Severity == quality.Error && slotOf(f) == slot }) {
			o.Retake = append(o.Retake, slot)
		}
	}
	if _, student := o.Captures[capture.Student]; student && slices.Contains(o.Retake, capture.Record) {
		o.Retake[0] = capture.Student // A student's findings are about record/KEY too.
	}
	return o
}

func slotOf(f quality.Finding) capture.Slot {
	slot, _, _ := strings.Cut(f.Subject, "/")
	return capture.Slot(slot)
}
