package enroll

import (
	"maps"
	"slices"

	"ficha/capture"
	"ficha/enroll/record"
	"ficha/quality"
)

// Assessment is the checks' judgement of one revision, with all that was made from its files.
type Assessment struct {
	submission      Submission
	student         bool
	profile, engine string
	memo            *memo

	sources   map[capture.Slot]source
	record    *record.Record
	applicant Applicant
	analyses  map[capture.Slot]*analysis
	// prints holds the print chosen for each finger, and slapped those found in slaps.
	prints, slapped prints

	results map[capture.Slot]quality.Result
	// unfiled holds the findings that belong to no file.
	unfiled []quality.Finding

	confronted bool
	matches    []Match
	waived     []string
}

func (a *Assessment) setResult(slot capture.Slot, result quality.Result, file File) {
	result.SHA256 = file.Digest()
	a.results[slot] = result
}

func (a *Assessment) add(f quality.Finding) {
	if result, ok := a.results[slotOf(f)]; ok {
		a.results[slotOf(f)] = result.With(f)
	} else {
		a.unfiled = append(a.unfiled, f)
	}
}

// Consider turns the findings that a reviewer has accepted into warnings. A nil review changes nothing.
func (a *Assessment) Consider(r *Review) {
	if r != nil && r.Accepted && a.deliverable() {
		a.waived = r.Waived
	}
}

func (a *Assessment) isWaived(f quality.Finding) bool {
	return waivable(f) && slices.Contains(a.waived, waiver(f))
}

// Outcome returns the findings in the order of their slots, and the retakes that they call for.
func (a *Assessment) Outcome() Outcome {
	o := Outcome{Captures: maps.Clone(a.results), Profile: a.profile, Engine: a.engine}
	unfiled := soften(quality.Result{Findings: a.unfiled}, quality.Warning, a.isWaived).Findings
	var findings []quality.Finding
	for _, slot := range append(capture.Slots(), wholeEnrollment) {
		if result, ok := o.Captures[slot]; ok {
			o.Captures[slot] = soften(result, quality.Warning, a.isWaived)
			findings = append(findings, o.Captures[slot].Findings...)
		}
		for _, f := range unfiled {
			if slotOf(f) == slot {
				findings = append(findings, f)
			}
		}
	}
	if !a.confronted && !a.student {
		o.NotAssessed = []string{Duplicate, Mismatch}
	}
	o.Reviewable = quality.VerdictOf(findings) != quality.Accepted && allWaivable(findings) && a.deliverable()
	return o.with(findings...)
}

// Status returns the verdict: Accepted, InReview or Rejected.
func (a *Assessment) Status() Status { return Status(quality.VerdictOf(a.Outcome().Findings)) }

// CPF returns the applicant's, or "" if the record gives none.
func (a *Assessment) CPF() string {
	if a.record == nil {
		return ""
	}
	return a.record.CPF
}

// Portrait returns the photo's renditions, or nil if it could not be cropped.
func (a *Assessment) Portrait() *Portrait {
	if made := a.analyses[capture.Face]; made != nil {
		return made.Portrait
	}
	return nil
}

// deliverable reports whether every capture has its renditions.
func (a *Assessment) deliverable() bool {
	for _, p := range a.prints {
		if p.WSQ == nil {
			return false
		}
	}
	signature := a.analyses[capture.Signature]
	return a.Portrait() != nil && (signature == nil || signature.Signature != nil)
}
