// Package finger judges one fingerprint, and makes of it the image that MI-CIN asks for.
// Its functions are safe for concurrent use, and never change the raster that they are given.
package finger

import (
	"cmp"
	"context"
	"image"

	"ficha/capture"
	"ficha/quality"
	"ficha/quality/finger/minutiae"
)

// Options say whose print it is and how to judge it.
type Options struct {
	// Slot is the subject of the findings. Empty means "finger-0".
	Slot capture.Slot
	// Limits left at zero mean those of the default profile.
	Limits quality.FingerLimits
	// Strict rejects a print that would have to be adapted.
	Strict bool
	// DPI is the resolution that the kiosk states, or 0.
	DPI int
	// Child allows for finer ridges and a smaller finger.
	Child bool
	// Partial marks what is left of an amputated finger (XX). It is not rejected for being small or poor.
	Partial bool
	// NFIQ2 names NIST's nfiq2 program. If set, its score is added as the measure "nfiq2".
	NFIQ2 string
}

func (o Options) withDefaults() Options {
	o.Slot = cmp.Or(o.Slot, capture.UnknownFinger.Slot())
	o.Limits = cmp.Or(o.Limits, quality.DefaultProfile().Finger)
	return o
}

// Analysis is the outcome for one print.
type Analysis struct {
	Result quality.Result
	// WSQ is the delivered image. Deliver sets it even for a rejected print, unless that is blank or not at 500 dpi.
	WSQ []byte
	// Template holds the minutiae of the image measured, and is nil only if that is blank.
	Template *minutiae.Template
}

// Check measures a print as it is given, but for its resolution and polarity. An error means that the system is broken.
func Check(ctx context.Context, r *capture.Raster, o Options) (Analysis, error) {
	o = o.withDefaults()
	s := normalize(r, o)
	return analyze(ctx, s, s.within(largestMeasured), o)
}

// Deliver makes the WSQ of 600 by 640 pixels at 500 dpi, and measures that. A WSQ that already conforms is handed on as it is.
// An error means that the system is broken.
func Deliver(ctx context.Context, r *capture.Raster, o Options) (Analysis, error) {
	o = o.withDefaults()
	s := normalize(r, o)
	if !s.deliverable(o) {
		return analyze(ctx, s, s.within(largestMeasured), o)
	}
	data, delivered, err := s.deliver()
	if err != nil {
		return Analysis{}, err
	}
	a, err := analyze(ctx, s, delivered, o)
	if err != nil {
		return Analysis{}, err
	}
	a.WSQ = data
	return a, nil
}

// At500 returns the whole image with dark ridges, shrunk to 500 dpi if it is finer. It may share the raster's pixels.
func At500(r *capture.Raster, kioskDPI int) *image.Gray {
	return normalize(r, Options{DPI: kioskDPI}.withDefaults()).Gray
}

// CutOut makes a raster of one finger that was cut from At500(whole, kioskDPI). It keeps what is known of the resolution,
// so that a coarse slap is not passed off as 500 dpi and a fine one is not shrunk twice.
func CutOut(finger *image.Gray, whole *capture.Raster, kioskDPI int) *capture.Raster {
	size := finger.Rect.Size()
	return &capture.Raster{Gray: finger, Source: capture.Picture{
		Header:    capture.Header{Width: size.X, Height: size.Y},
		RecordDPI: min(statedDPI(whole.Source, kioskDPI), deliveredDPI),
	}}
}
