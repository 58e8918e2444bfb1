package quality

import (
	"encoding/json"

	"ficha/internal/lang"
)

// Verdict is the outcome of a check.
type Verdict string

// The verdicts.
const (
	Accepted Verdict = "accepted"
	InReview Verdict = "review"
	Rejected Verdict = "rejected"
)

// VerdictOf returns the verdict that the gravest of the findings calls for.
func VerdictOf(findings []Finding) Verdict {
	verdict := Accepted
	for _, f := range findings {
		if f.Severity == Error {
			return Rejected
		}
		if f.Severity == Review {
			verdict = InReview
		}
	}
	return verdict
}

// Result is the check of one file.
type Result struct {
	File     string             `json:"file,omitempty"`
	SHA256   string             `json:"sha256,omitempty"`
	Verdict  Verdict            `json:"verdict" enum:"accepted,review,rejected"`
	Measures map[string]float64 `json:"measures"`
	// NotAssessed lists the codes of the checks that did not run.
	NotAssessed []string  `json:"not_assessed"`
	Findings    []Finding `json:"findings"`
	// Record is the normalised record, when the file is one.
	Record json.RawMessage `json:"record,omitempty"`
}

// NewResult derives the verdict from the findings. It leaves out measures that are not finite, which JSON cannot hold.
func NewResult(measures map[string]float64, notAssessed []string, findings []Finding) Result {
	r := Result{Measures: make(map[string]float64, len(measures)), NotAssessed: append([]string{}, notAssessed...)}
	for name, value := range measures {
		if finite(value) {
			r.Measures[name] = value
		}
	}
	return r.With(findings...)
}

// With returns the result with more findings, and the verdict that follows.
func (r Result) With(findings ...Finding) Result {
	r.Findings = append(append([]Finding{}, r.Findings...), findings...)
	r.Verdict = VerdictOf(r.Findings)
	return r
}

// In returns the result with its texts in one language.
func (r Result) In(l lang.Lang) Result {
	r.Findings = Localize(r.Findings, l)
	return r
}
