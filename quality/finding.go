// Package quality holds what the analysers share: findings, results, and the profiles that turn measures into findings.
package quality

import (
	"errors"
	"math"

	"ficha/capture"
	"ficha/internal/lang"
)

// Text is a message in English and Portuguese.
type Text = lang.Text

// Severity says what a finding does to the verdict.
type Severity string

// The severities.
const (
	// Error rejects.
	Error Severity = "error"
	// Review needs a person.
	Review Severity = "review"
	// Warning only informs.
	Warning Severity = "warning"
)

// Finding is one thing that is wrong, and what to do about it.
type Finding struct {
	Code     string   `json:"code"`
	Severity Severity `json:"severity" enum:"error,review,warning"`
	// Subject is a slot, or record/KEY[/KEY].
	Subject  string   `json:"subject"`
	Measured *float64 `json:"measured,omitempty"`
	Limit    Text     `json:"limit,omitzero" required:"false"`
	Message  Text     `json:"message"`
	Advice   Text     `json:"advice"`
}

const measuredDigits = 1e3

// Against returns the finding with the value that was measured and the limit that it broke.
func (f Finding) Against(measured float64, limit Text) Finding {
	f.Limit = limit
	if finite(measured) {
		f.Measured = new(math.Round(measured*measuredDigits) / measuredDigits)
	}
	return f
}

// Localize returns a copy of findings with their texts in one language.
func Localize(findings []Finding, l lang.Lang) []Finding {
	out := make([]Finding, len(findings))
	for i, f := range findings {
		f.Limit, f.Message, f.Advice = f.Limit.In(l), f.Message.In(l), f.Advice.In(l)
		out[i] = f
	}
	return out
}

// FileFinding returns the finding for an error that blames a file. It returns false if the error blames the system.
func FileFinding(slot capture.Slot, err error) (Finding, bool) {
	bad, ok := errors.AsType[*capture.Error](err)
	if !ok {
		return Finding{}, false
	}
	return Finding{Code: string(bad.Fault), Severity: Error, Subject: string(slot), Message: bad.Message, Advice: bad.Advice}, true
}

func finite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }
