package enroll_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"image"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"ficha/capture"
	"ficha/capture/an2"
	"ficha/enroll"
	"ficha/enroll/record"
	"ficha/fixtures/synth"
	"ficha/internal/child"
	"ficha/internal/civil"
	"ficha/internal/testenv/rig"
	"ficha/quality"
)

const seed = 1

var today = civil.Date{Year: 2026, Month: time.March, Day: 2}

type changes = map[capture.Slot][]byte

func check(t *testing.T, c *enroll.Checker, sub enroll.Submission) *enroll.Assessment {
	t.Helper()
	sub.Date = today
	a, err := c.Check(t.Context(), sub)
	if err != nil {
		t.Fatal(err)
	}
	return a
}

func expect(t *testing.T, a *enroll.Assessment, status enroll.Status, stops ...string) {
	t.Helper()
	if got := rig.Stops(a.Outcome().Findings); a.Status() != status || !slices.Equal(got, stops) {
		t.Errorf("got %s with %q, want %s with %q", a.Status(), got, status, stops)
	}
}

func with(keys map[string]any) []byte { return synth.Record(seed, keys) }

func coded(codes ...string) []byte { return with(map[string]any{"unavailable_fingers": codes}) }

func finger(p capture.Position, o synth.FingerOptions) []byte {
	o.Position = p
	return synth.Finger(seed, o)
}

func withoutFingers(c changes) changes {
	for p := capture.FirstFinger; p <= capture.LastFinger; p++ {
		if _, kept := c[p.Slot()]; !kept {
			c[p.Slot()] = nil
		}
	}
	return c
}

func slaps(c changes, absent ...capture.Position) changes {
	for _, slot := range []capture.Slot{capture.SlapRight, capture.SlapLeft, capture.SlapThumbs} {
		c[slot] = synth.Slap(seed, slot, synth.FingerOptions{}, absent...)
	}
	return c
}

func TestRulesOfTheWholeEnrollment(t *testing.T) {
	checker, good := rig.Checker(t), rig.Applicant(seed, nil)
	memo := check(t, checker, enroll.Submission{Files: good}).Memo()
	allCoded := strings.Fields("1XX 2XX 3XX 4XX 5XX 6UP 7UP 8UP 9UP 10UP")
	for name, c := range map[string]struct {
		changes changes
		status  enroll.Status
		stops   []string
	}{
		"complete":                  {nil, enroll.Accepted, nil},
		"neither print nor code":    {changes{"finger-9": nil}, enroll.Rejected, []string{"finger.missing finger-9"}},
		"codes for missing prints":  {changes{"finger-3": nil, "finger-10": nil, "record": coded("3XX", "10UP")}, enroll.Accepted, nil},
		"XX with a partial print":   {changes{"finger-3": finger(3, synth.FingerOptions{Area: 0.25}), "record": coded("3XX")}, enroll.Accepted, nil},
		"UP with a print":           {changes{"record": coded("3UP")}, enroll.Rejected, []string{"finger.code_conflict finger-3"}},
		"position 0":                {changes{"finger-0": good["finger-1"].Data}, enroll.InReview, []string{"finger.unknown_position finger-0"}},
		"ten codes":                 {withoutFingers(changes{"record": coded(allCoded...)}), enroll.Accepted, nil},
		"no fingerprints":           {withoutFingers(changes{"record": with(map[string]any{"has_fingerprints": false})}), enroll.Accepted, nil},
		"prints that are denied":    {changes{"record": with(map[string]any{"has_fingerprints": false})}, enroll.Rejected, []string{"finger.code_conflict record/has_fingerprints"}},
		"a reason not to sign":      {changes{"signature": nil, "record": with(map[string]any{"no_signature_reason": 1})}, enroll.Accepted, nil},
		"no signature, no reason":   {changes{"signature": nil}, enroll.Rejected, []string{"signature.missing signature"}},
		"a signature and a reason":  {changes{"record": with(map[string]any{"no_signature_reason": 2})}, enroll.Rejected, []string{"signature.conflict signature"}},
		"no record and no photo":    {changes{"record": nil, "face": nil}, enroll.Rejected, []string{"record.missing record", "face.not_found face"}},
		"a second impression":       {changes{"finger-7": finger(2, synth.FingerOptions{Impression: 1})}, enroll.Rejected, []string{"finger.repeated finger-7"}},
		"slaps alone":               {withoutFingers(slaps(changes{})), enroll.Accepted, nil},
		"slaps with a coded finger": {withoutFingers(slaps(changes{"record": coded("9XX")}, 9)), enroll.Accepted, nil},
		"a slap one finger short":   {withoutFingers(slaps(changes{}, 9)), enroll.Rejected, []string{"finger.slap_count slap-left"}},
		"swapped against the slaps": {slaps(changes{"finger-2": good["finger-3"].Data, "finger-3": good["finger-2"].Data}), enroll.Rejected, []string{"finger.swapped finger-2", "finger.swapped finger-3"}},
		"broken files": {
			changes{"face": good["face"].Data[:5000], "finger-1": {}, "finger-2": good["finger-2"].Data[:900], "finger-5": finger(5, synth.FingerOptions{Blank: true})},
			enroll.Rejected, []string{"file.unreadable face", "file.unreadable finger-1", "file.unreadable finger-2", "finger.blank finger-5"},
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			a := check(t, checker, enroll.Submission{Files: rig.Applicant(seed, c.changes), Memo: memo})
			expect(t, a, c.status, c.stops...)
			if _, err := a.Approve(enroll.Enrollment{}); (err == nil) != (c.status == enroll.Accepted) {
				t.Errorf("approval: %v", err)
			}
		})
	}
}

func TestSamples(t *testing.T) {
	checker := rig.Checker(t)
	for _, name := range []string{"complete", "two-missing"} {
		expect(t, check(t, checker, enroll.Submission{Files: rig.Sample(t, name)}), enroll.Accepted)
	}
	faulty := check(t, checker, enroll.Submission{Files: rig.Sample(t, "faulty")}).Outcome()
	stops := strings.Join(rig.Stops(faulty.Findings), "; ")
	for _, want := range []string{" record/cpf", "face.mouth_open face", "finger.blank finger-4", "finger.repeated finger-7", "finger.missing finger-9"} {
		if !strings.Contains(stops, want) {
			t.Errorf("%q is not in %s", want, stops)
		}
	}
	if got := fmt.Sprint(faulty.Retake); got != "[record face finger-4 finger-7 finger-9]" || !strings.Contains(fmt.Sprint(faulty.Findings), "repeat of finger 2") {
		t.Errorf("retake %s after %v", got, faulty.Findings)
	}
}

type countedVision struct {
	child.Caller
	calls atomic.Int32
}

func (v *countedVision) Call(ctx context.Context, op string, head any, parts [][]byte, reply any) ([][]byte, error) {
	v.calls.Add(1)
	return v.Caller.Call(ctx, op, head, parts, reply)
}

func TestOnlyWhatChangedIsAnalysedAgain(t *testing.T) {
	checker := rig.Checker(t)
	vision := &countedVision{Caller: checker.Vision}
	checker.Vision = vision
	memo := check(t, checker, enroll.Submission{Files: rig.Applicant(seed, changes{"finger-9": nil})}).Memo()
	looksAgain := func(c changes) bool {
		before := vision.calls.Load()
		check(t, checker, enroll.Submission{Files: rig.Applicant(seed, c), Memo: memo})
		return vision.calls.Load() > before
	}
	if looksAgain(changes{"record": with(map[string]any{"cpf": synth.CPF(2)})}) {
		t.Error("the face was analysed again for a new finger and a new CPF")
	}
	if !looksAgain(changes{"record": with(map[string]any{"face_exceptions": []string{"religious"}})}) {
		t.Error("the face was not judged again under a new exception")
	}
	if checker.Profile.Version++; !looksAgain(nil) {
		t.Error("the face was not judged again under a new profile")
	}
}

func TestTheBestOfThreeFailedTriesGoesToReview(t *testing.T) {
	checker := rig.Checker(t)
	small := func(area float64) enroll.File { return enroll.File{Data: finger(4, synth.FingerOptions{Area: area})} }
	best, blank := small(0.2), enroll.File{Data: finger(4, synth.FingerOptions{Blank: true})}
	sub := enroll.Submission{Files: rig.Applicant(seed, changes{"finger-4": blank.Data}), Earlier: map[capture.Slot][]enroll.File{"finger-4": {best}}}
	second := check(t, checker, sub)
	expect(t, second, enroll.Rejected, "finger.blank finger-4")

	sub.Memo, sub.Earlier["finger-4"] = second.Memo(), []enroll.File{blank, blank}
	expect(t, check(t, checker, sub), enroll.Rejected, "finger.blank finger-4")

	sub.Earlier["finger-4"] = []enroll.File{small(0.08), best}
	third := check(t, checker, sub)
	kept := third.Outcome().Captures["finger-4"]
	if third.Status() != enroll.InReview || kept.SHA256 != best.Digest() || !slices.Contains(rig.Stops(kept.Findings), "finger.best_of_tries finger-4") {
		t.Errorf("%s with %v", third.Status(), kept.Findings)
	}
}

func TestAReviewerWaivesWhatABodyCausesAndNothingElse(t *testing.T) {
	checker, accept := rig.Checker(t), enroll.Decision{Decision: "accept", Reason: "ptosis"}
	closed := synth.Portrait(seed, synth.PortraitOptions{EyesClosed: 1})
	var e enroll.Enrollment
	e.Conclude(check(t, checker, enroll.Submission{Files: rig.Applicant(seed, changes{"face": closed, "finger-9": nil})}))
	if e.Decide(accept, "reviewer-1", time.Time{}) == nil {
		t.Fatal("a missing finger was waived")
	}
	a := check(t, checker, enroll.Submission{Files: rig.Applicant(seed, changes{"face": closed})})
	if e.Conclude(a); e.Status != enroll.Rejected || e.Decide(enroll.Decision{Decision: "accept"}, "reviewer-1", time.Time{}) == nil {
		t.Fatalf("%s, or accepted with no reason", e.Status)
	}
	if err := e.Decide(accept, "reviewer-1", time.Time{}); err != nil || e.Status != enroll.Checking {
		t.Fatal(e.Status, err)
	}
	a.Consider(e.Review)
	expect(t, a, enroll.Accepted)
	if !slices.Contains(e.Review.Waived, "face.eyes_closed face") {
		t.Errorf("waived %v", e.Review.Waived)
	}
}

func TestATransactionFillsTheSlotsThatAreNotSent(t *testing.T) {
	good := rig.Applicant(seed, nil)
	rec, _ := record.Check(good["record"].Data, record.Options{Today: today})
	transaction := &an2.Transaction{
		ID: "1", Date: today.Start(), Origin: "A", Destination: "B", Fields: record.Flatten(rec), Captures: map[capture.Slot]an2.Image{},
		Unavailable: []capture.Unavailable{{Position: 3, Reason: capture.Amputated}, {Position: 10, Reason: capture.UnableToPrint}},
	}
	for slot, file := range good {
		if header, _ := capture.Probe(file.Data); an2.Holds(slot) && slot != "finger-3" && slot != "finger-10" {
			transaction.Captures[slot] = an2.Image{Data: file.Data, DPI: 500, Width: header.Width, Height: header.Height}
		}
	}
	data, err := an2.Encode(transaction, an2.Mapping{})
	if err != nil {
		t.Fatal(err)
	}
	checker, files := rig.Checker(t), rig.Files{"transaction": {Data: data}, "signature": good["signature"]}
	a := check(t, checker, enroll.Submission{Files: files})
	expect(t, a, enroll.Accepted)
	if got := a.Outcome().Captures["record"].Record; !bytes.Contains(got, []byte(`["3XX","10UP"]`)) {
		t.Errorf("the record is %s", got)
	}
	files["record"] = enroll.File{Data: coded("3UP")}
	expect(t, check(t, checker, enroll.Submission{Files: files, Memo: a.Memo()}), enroll.Rejected, "finger.code_conflict record/unavailable_fingers")
	files["record"], files["transaction"] = good["record"], enroll.File{Data: data[:len(data)/2]}
	expect(t, check(t, checker, enroll.Submission{Files: files}), enroll.Rejected, "face.not_found face", "file.unreadable transaction")
}

func TestAPanicInAnAnalyserNamesItsSlotAndIsNoFinding(t *testing.T) {
	checker := &enroll.Checker{Profile: quality.DefaultProfile()}
	checker.Decoder.PDF = func(context.Context, []byte) ([]capture.Picture, error) { panic(image.ErrFormat) }
	_, err := checker.Check(t.Context(), enroll.Submission{Files: rig.Files{"finger-6": {Data: []byte("%PDF-1.4\n")}}})
	if crash, ok := errors.AsType[*enroll.Crash](err); !ok || crash.Slot != "finger-6" {
		t.Errorf("got %v", err)
	}
}
