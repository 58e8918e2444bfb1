// Package face judges a portrait against ICAO's requirements, and delivers its renditions.
// The program ficha-vision takes the measures; this package, in pure Go, holds them against a profile's limits.
package face

import (
	"context"
	"errors"

	"ficha/capture"
	"ficha/internal/child"
	"ficha/internal/portrait"
	"ficha/quality"
)

// Options say whose photo it is and what is wanted besides the verdict.
type Options struct {
	Limits quality.FaceLimits
	// Strict rejects a photo that would have to be cropped, turned or converted to meet MI-CIN.
	Strict bool
	// Age is in whole years. Without it, the applicant is taken for an adult.
	Age *int
	// Exceptions are the recorded grounds for leniency: "religious" and "medical".
	Exceptions                       []string
	Renditions, Descriptor, Annotate bool
}

// Analysis is the outcome of Check.
type Analysis struct {
	Result quality.Result
	// Paper, Card and Digital are JPEG files, and Record is ISO/IEC 39794-5. Whatever the verdict,
	// they are made if the photo shows one face with enough pixels for MI-CIN.
	Paper, Card, Digital, Record []byte
	// Annotated is a JPEG file, made for any photo that can be read.
	Annotated []byte
	// Descriptor is dlib's 128 numbers, if the photo shows one face and dlib finds it too.
	Descriptor []float32
}

// Check judges a photo. A bad photo is a finding in the result; an error means that the system is broken.
func Check(ctx context.Context, vision child.Caller, photo []byte, o Options) (Analysis, error) {
	file, err := capture.Decoder{}.Open(ctx, photo)
	if err != nil {
		return unreadable(err)
	}
	report, parts, err := measure(ctx, vision, file.Data, o)
	if err != nil {
		return unreadable(err)
	}
	a := Analysis{Result: judge(report, file, o), Descriptor: report.Descriptor}
	if len(parts[portrait.PartPaper]) > 0 {
		a.Paper, a.Card, a.Digital = parts[portrait.PartPaper], parts[portrait.PartCard], parts[portrait.PartDigital]
		a.Record, err = record(report, a.Paper)
	}
	if o.Annotate && err == nil {
		a.Annotated, err = annotate(parts[portrait.PartPreview], report, o.geometry(), a.Result.Findings)
	}
	return a, err
}

var errBadReply = errors.New("ficha-vision gave a reply of the wrong shape: the executables are of different releases")

func measure(ctx context.Context, vision child.Caller, file []byte, o Options) (*portrait.Report, [][]byte, error) {
	request := portrait.Request{Geometry: o.geometry(), Renditions: o.Renditions, Descriptor: o.Descriptor, Preview: o.Annotate}
	var report portrait.Report
	parts, err := vision.Call(ctx, portrait.OpMeasure, request, [][]byte{file}, &report)
	switch {
	case err != nil:
		return nil, nil, err
	case report.Fault != nil:
		return nil, nil, report.Fault
	case len(parts) != portrait.Parts:
		return nil, nil, errBadReply
	}
	return &report, parts, nil
}

// unreadable turns an error that blames the file into a result, and passes on any other.
func unreadable(err error) (Analysis, error) {
	finding, ok := quality.FileFinding(capture.Face, err)
	if !ok {
		return Analysis{}, err
	}
	return Analysis{Result: quality.NewResult(nil, names(allCodes), []quality.Finding{finding})}, nil
}

func (o Options) younger(age int) bool { return o.Age != nil && *o.Age < age }

func (o Options) geometry() portrait.Geometry {
	g := o.Limits.Geometry
	if o.younger(o.Limits.ChildAge) {
		g = o.Limits.ChildGeometry
	}
	return portrait.Geometry{
		EyesAcross: portrait.Span(g.EyesAcross), EyesDown: portrait.Span(g.EyesDown),
		HeadWidth: portrait.Span(g.HeadWidth), HeadLength: portrait.Span(g.HeadLength),
	}
}
