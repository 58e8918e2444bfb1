package enroll

import (
	"cmp"
	"encoding/json"
	"slices"

	"ficha/capture"
	"ficha/capture/an2"
	"ficha/enroll/record"
	"ficha/quality"
)

// unpackTransaction fills, from an ANSI/NIST file, the slots that were not sent on their own.
func (c *Checker) unpackTransaction(a *Assessment) {
	file, sent := a.sources[capture.Transaction]
	if !sent {
		return
	}
	t, err := an2.Decode(capture.FromBase64(file.Data), c.Mapping)
	if finding, bad := quality.FileFinding(capture.Transaction, err); bad {
		a.setResult(capture.Transaction, quality.NewResult(nil, nil, []quality.Finding{finding}), file.File)
		return
	}
	a.setResult(capture.Transaction, quality.NewResult(map[string]float64{"images": float64(len(t.Captures))}, nil, nil), file.File)
	inside := map[capture.Slot]File{}
	for slot, image := range t.Captures {
		inside[slot] = File{Data: image.Data, DPI: cmp.Or(image.DPI, file.DPI)}
	}
	if len(t.Fields) > 0 {
		inside[capture.Record] = File{Data: record.Unflatten(t.Fields)}
	}
	for slot, file := range inside {
		if _, sent := a.sources[slot]; !sent {
			a.sources[slot] = source{File: file, nested: true}
		}
	}
	// A code lapses once its finger is captured on its own.
	a.applicant.Unavailable = slices.DeleteFunc(t.Unavailable, func(u capture.Unavailable) bool {
		_, retaken := a.submission.Files[u.Position.Slot()]
		return u.Position > capture.LastFinger || retaken && u.Reason == capture.UnableToPrint
	})
}

func (c *Checker) checkRecord(a *Assessment) {
	today := a.submission.Date
	if file, sent := a.sources[capture.Student]; sent {
		var result quality.Result
		a.applicant, result = c.Student(file.Data, today)
		a.setResult(capture.Student, result, file.File)
		return
	}
	file, sent := a.sources[capture.Record]
	if !sent {
		a.add(recordMissing())
		return
	}
	rec, result := record.Check(file.Data, record.Options{Today: today, Rules: c.Rules})
	a.setResult(capture.Record, result, file.File)
	if a.record = rec; rec == nil {
		return
	}
	if age, known := rec.Age(today); known {
		a.applicant.Age = &age
	}
	a.applicant.FaceExceptions = rec.FaceExceptions
	a.mergeCodes()
}

// mergeCodes joins the transaction's XX and UP codes with the record's.
func (a *Assessment) mergeCodes() {
	codes := slices.Clone(a.record.UnavailableFingers)
	for _, code := range a.applicant.Unavailable {
		if reason := reasonFor(codes, code.Position); reason == "" {
			codes = append(codes, code)
		} else if reason != code.Reason {
			a.add(codesDisagree(code.Position))
		}
	}
	slices.SortFunc(codes, func(x, y capture.Unavailable) int { return cmp.Compare(x.Position, y.Position) })
	if result := a.results[capture.Record]; len(codes) > len(a.record.UnavailableFingers) && result.Record != nil {
		a.record.UnavailableFingers = codes
		result.Record, _ = json.Marshal(a.record) // A record always can be.
		a.results[capture.Record] = result
	}
	a.applicant.Unavailable = codes
}

func reasonFor(codes []capture.Unavailable, p capture.Position) capture.Reason {
	for _, code := range codes {
		if code.Position == p {
			return code.Reason
		}
	}
	return ""
}
