// Package signature judges a handwritten signature, from a pad or a scan, and writes the renditions that MI-CIN asks for.
package signature

import (
	"ficha/capture"
	"ficha/quality"
	"ficha/quality/signature/internal/ink"
)

// Options control Check.
type Options struct {
	// Limits left at zero are the default profile's.
	Limits quality.SignatureLimits
	// Strict rejects a file that is not already fit for print.
	Strict bool
	// Renditions asks for Analysis.Print and Analysis.Digital.
	Renditions bool
}

// Analysis is a signature's result and, if they were asked for and it was not rejected, its renditions. Both are PNG.
type Analysis struct {
	Result quality.Result
	// Print is black on white at 300 dpi, between 300 KB and 1,024 KB.
	Print []byte
	// Digital is 285x70, centred on a transparent background.
	Digital []byte
}

// Check finds the ink in a picture and judges it. A bad capture is a finding; an error means that the system is broken.
func Check(r *capture.Raster, o Options) (Analysis, error) {
	if o.Limits == (quality.SignatureLimits{}) {
		o.Limits = quality.DefaultProfile().Signature
	}
	dpi := statedDPI(r.Source)
	writing := ink.Find(atWorkingSize(r.Gray, dpi))
	findings := append(judgeInk(writing, o.Limits), judgeFile(r.Source, dpi, o.Strict)...)
	a := Analysis{Result: quality.NewResult(measures(writing, dpi), notAssessed(writing, dpi), findings)}
	if !o.Renditions || a.Result.Verdict == quality.Rejected {
		return a, nil
	}
	var err error
	if a.Print, err = printRendition(writing.Opacity); err != nil {
		return Analysis{}, err
	}
	if a.Digital, err = digitalRendition(writing.Opacity); err != nil {
		return Analysis{}, err
	}
	return a, nil
}
