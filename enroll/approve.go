package enroll

import (
	"errors"

	"ficha/capture"
	"ficha/enroll/record"
	"ficha/internal/civil"
)

// Approved is an enrollment that passed. Only Assessment.Approve makes one, and issuance takes nothing else.
type Approved struct{ contents *Contents }

// Contents is what an approved enrollment delivers.
type Contents struct {
	Report Report
	// Record has has_fingerprints and unavailable_fingers filled in.
	Record *record.Record
	// Date is the day of the approval.
	Date     civil.Date
	Portrait Portrait
	Prints   map[capture.Position]Print
	// Signature is nil for an applicant who did not sign.
	Signature *Signature
}

// Contents returns what is to be delivered. It fails for an Approved that no verdict made.
func (a Approved) Contents() (Contents, error) {
	if a.contents == nil {
		return Contents{}, errNotApproved
	}
	return *a.contents, nil
}

var errNotApproved = errors.New("only an accepted CIN enrollment with all its renditions can be issued")

// Approve returns the proof that this assessment of e is an acceptance. It depends on no clock, so a retry gives the same.
func (a *Assessment) Approve(e Enrollment) (Approved, error) {
	if e.Conclude(a); e.Status != Accepted || a.record == nil || !a.deliverable() {
		return Approved{}, errNotApproved
	}
	rec := *a.record
	rec.HasFingerprints, rec.UnavailableFingers = new(len(a.prints) > 0), append([]capture.Unavailable{}, a.applicant.Unavailable...)
	contents := &Contents{Report: e.ReportForKiosk(), Record: &rec, Date: a.submission.Date, Portrait: *a.Portrait(), Prints: a.prints}
	if e.Review != nil {
		contents.Date = civil.Of(e.Review.At)
	}
	if signature := a.analyses[capture.Signature]; signature != nil {
		contents.Signature = signature.Signature
	}
	return Approved{contents}, nil
}
