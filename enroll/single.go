package enroll

import (
	"context"
	"errors"

	"ficha/capture"
	"ficha/enroll/record"
	"ficha/internal/civil"
	"ficha/internal/lang"
	"ficha/quality"
	"ficha/quality/finger"
	"ficha/quality/signature"
)

// Kind is what a single file is checked as: "face", "finger", "signature" or "record".
type Kind string

const fingerKind Kind = "finger"

// Single is one file, to be judged as it is given.
type Single struct {
	File
	Kind Kind
	// Position names the finger in findings, if it is known.
	Position capture.Position
	Applicant
	// Date is the day on which a record is judged; zero means today.
	Date civil.Date
	// Annotate asks for a picture of what was measured, for a face or a finger.
	Annotate bool
}

func (s Single) slot() capture.Slot {
	if s.Kind == fingerKind && s.Position != capture.UnknownFinger {
		return s.Position.Slot()
	}
	return capture.Slot(s.Kind)
}

// CheckPath is CheckFile for a file on disk. One that is too large to read gets a finding.
func (c *Checker) CheckPath(ctx context.Context, path string, s Single) (result quality.Result, picture []byte, err error) {
	switch s.Data, err = readAtMost(path, capture.MaxBytes); {
	case errors.Is(err, ErrUploadTooLarge):
		result, err = quality.NewResult(nil, nil, []quality.Finding{fileTooLarge(s.slot())}), nil
	case err != nil:
		err = lang.Errorf("cannot read the file (%v); check its name", "não foi possível ler o arquivo (%v); confira o nome", withoutPath(err))
	default:
		result, picture, err = c.CheckFile(ctx, s)
	}
	result.File = path
	return result, picture, err
}

// CheckFile judges one file. picture is the annotated one, if it was asked for and could be made.
func (c *Checker) CheckFile(ctx context.Context, s Single) (result quality.Result, picture []byte, err error) {
	slot := s.slot()
	switch s.Kind {
	case Kind(capture.Face), fingerKind, Kind(capture.Signature), Kind(capture.Record):
	default:
		return result, nil, refuse(Invalid, "A file is checked as face, finger, signature or record.", "Um arquivo é verificado como face, finger, signature ou record.")
	}
	cores <- struct{}{}
	defer func() { <-cores }()
	result, err = guarded(ctx, slot, func() (result quality.Result, err error) {
		result, picture, err = c.judge(ctx, slot, s)
		return result, err
	})
	result.SHA256 = s.Digest()
	return result, picture, err
}

func (c *Checker) judge(ctx context.Context, slot capture.Slot, s Single) (quality.Result, []byte, error) {
	switch slot {
	case capture.Record:
		if s.Date.IsZero() {
			s.Date = civil.Today()
		}
		_, result := record.Check(s.Data, record.Options{Today: s.Date, Rules: c.Rules})
		return result, nil, nil
	case capture.Face:
		options := c.faceOptions(s.Applicant)
		options.Annotate = s.Annotate
		made, err := c.judgeFace(ctx, s.Data, options)
		return made.Result, made.Annotated, err
	}
	raster, err := c.Decoder.Gray(ctx, s.Data)
	if err != nil {
		return quality.Result{}, nil, err
	}
	if slot == capture.Signature {
		made, err := signature.Check(raster, signature.Options{Limits: c.Profile.Signature, Strict: c.Profile.Strict})
		return made.Result, nil, err
	}
	options := c.fingerOptions(s.Position, s.DPI, s.Applicant)
	options.Slot = slot
	made, err := finger.Check(ctx, raster, options)
	if err != nil || !s.Annotate {
		return made.Result, nil, err
	}
	picture, err := finger.Annotate(finger.At500(raster, s.DPI))
	return made.Result, picture, err
}

// Photo judges a photo, and makes its renditions, apart from any enrollment.
func (c *Checker) Photo(ctx context.Context, data []byte, who Applicant) (quality.Result, *Portrait, error) {
	a := c.newAssessment(Submission{Files: map[capture.Slot]File{capture.Face: {Data: data}}})
	a.applicant = who
	if err := c.analyseCaptures(ctx, a); err != nil {
		return quality.Result{}, nil, err
	}
	return a.results[capture.Face], a.Portrait(), nil
}
