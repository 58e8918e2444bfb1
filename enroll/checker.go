package enroll

import (
	"context"
	"fmt"

	"ficha/capture"
	"ficha/capture/an2"
	"ficha/capture/card"
	"ficha/enroll/record"
	"ficha/internal/child"
	"ficha/internal/civil"
	"ficha/internal/version"
	"ficha/quality"
)

// Checker runs the analysers and gives the verdict. It uses no database and no network, and is safe for concurrent use.
type Checker struct {
	Profile quality.Profile
	Decoder capture.Decoder
	Vision  child.Caller
	// Rules are the tables for records; nil means the built-in ones.
	Rules   *record.Rules
	Mapping an2.Mapping
	Layout  card.Layout
	// NFIQ2 is the path of NIST's program, for a site that needs the certified score as well.
	NFIQ2 string
	// Student checks a student's file, and says what the portrait checks need to know.
	Student func(data []byte, today civil.Date) (Applicant, quality.Result)
}

// Submission is one revision's files.
type Submission struct {
	Files map[capture.Slot]File
	// Earlier holds the prints that these replaced, oldest first.
	Earlier map[capture.Slot][]File
	// Date is the day of the application, on which ages and validity are counted.
	Date civil.Date
	// Memo is Assessment.Memo of an earlier revision, which spares the analysis of what has not changed.
	Memo []byte
}

// Applicant is what a record says that bears on how captures are judged.
type Applicant struct {
	Age            *int
	FaceExceptions []string
	Unavailable    []capture.Unavailable
}

func (a Applicant) child() bool { return a.Age != nil && *a.Age < childAge }

// Check judges a submission. A bad capture is a finding; an error means that the system is broken.
func (c *Checker) Check(ctx context.Context, sub Submission) (*Assessment, error) {
	a := c.newAssessment(sub)
	c.unpackTransaction(a)
	c.checkRecord(a)
	if err := c.analyseCaptures(ctx, a); err != nil {
		return nil, err
	}
	if !a.student {
		a.choosePrints()
		if err := c.keepBestTries(ctx, a); err != nil {
			return nil, err
		}
		a.checkCodes()
		a.checkSignature()
		a.compareFingers()
	}
	return a, nil
}

func (c *Checker) newAssessment(sub Submission) *Assessment {
	_, student := sub.Files[capture.Student]
	a := &Assessment{
		submission: sub, student: student, memo: c.openMemo(sub.Memo),
		profile: fmt.Sprintf("%s@%d", c.Profile.Name, c.Profile.Version), engine: version.Engine,
		sources: map[capture.Slot]source{}, results: map[capture.Slot]quality.Result{}, analyses: map[capture.Slot]*analysis{},
	}
	for slot, file := range sub.Files {
		if student && slot != capture.Student && slot != capture.Face {
			a.add(notForStudents(slot))
			continue
		}
		a.sources[slot] = source{File: file}
	}
	return a
}

// source is a file that fills a slot.
type source struct {
	File
	// nested says that it came inside a transaction.
	nested bool
}
