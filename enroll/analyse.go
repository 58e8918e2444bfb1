package enroll

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"ficha/capture"
	"ficha/internal/child"
	"ficha/quality"
	"ficha/quality/face"
	"ficha/quality/identity"
	"ficha/quality/signature"
)

// analysis is all that is made from one file.
type analysis struct {
	Digest    string         `json:"digest"`
	Result    quality.Result `json:"result"`
	Portrait  *Portrait      `json:"portrait,omitempty"`
	Signature *Signature     `json:"signature,omitempty"`
	// Single holds prints of one finger each, and Slapped those cut from slaps.
	Single  prints `json:"single,omitempty"`
	Slapped prints `json:"slapped,omitempty"`
}

// Portrait is the renditions of a photo.
type Portrait struct {
	Paper, Card, Digital []byte
	// Record is the ISO/IEC 39794-5 record.
	Record     []byte
	Descriptor *identity.Descriptor
}

// Signature is the renditions of a signature.
type Signature struct{ Print, Digital []byte }

// Crash is an analyser's failure on one file. It is the system's fault, but that file is what sets it off.
type Crash struct {
	Slot  capture.Slot
	cause error
}

func (c *Crash) Error() string { return fmt.Sprintf("analysing %s: %v", c.Slot, c.cause) }
func (c *Crash) Unwrap() error { return c.cause }

func (c *Checker) analyseCaptures(ctx context.Context, a *Assessment) error {
	if _, sent := a.sources[capture.Face]; !sent {
		a.add(faceMissing())
	}
	// The face, which takes longest, comes first.
	slots := slices.DeleteFunc(capture.Slots(), func(slot capture.Slot) bool {
		_, sent := a.sources[slot]
		return !sent || isBiographic(slot) || slot == capture.Transaction
	})
	type outcome struct {
		*analysis
		err error
	}
	outcomes := onFreeCores(slots, func(slot capture.Slot) (o outcome) {
		o.analysis, o.err = c.analyse(ctx, a, slot, a.sources[slot].File)
		return o
	})
	for i, o := range outcomes {
		if o.err != nil {
			return o.err
		}
		a.analyses[slots[i]], a.results[slots[i]] = o.analysis, o.Result
	}
	return nil
}

// analyse returns a file's analysis, from the memo if nothing that bears on it has changed.
func (c *Checker) analyse(ctx context.Context, a *Assessment, slot capture.Slot, file File) (*analysis, error) {
	digest := file.Digest()
	key := a.memo.key(slot, digest, file.DPI, a.applicant)
	if known := a.memo.get(key); known != nil {
		return known, nil
	}
	var made analysis
	result, err := guarded(ctx, slot, func() (_ quality.Result, err error) {
		made, err = c.analyseAnew(ctx, slot, file, a.applicant)
		return made.Result, err
	})
	if err != nil {
		return nil, err
	}
	made.Digest, made.Result = digest, result
	made.Result.SHA256 = digest
	made.Single.stamp(digest)
	made.Slapped.stamp(digest)
	a.memo.put(key, &made)
	return &made, nil
}

// guarded runs an analyser, turning an error that blames the file into a finding, and a panic into a Crash.
func guarded(ctx context.Context, slot capture.Slot, analyser func() (quality.Result, error)) (result quality.Result, err error) {
	if err := ctx.Err(); err != nil {
		return result, err
	}
	defer func() {
		if cause := recover(); cause != nil {
			err = &Crash{slot, fmt.Errorf("panic: %v", cause)}
		}
	}()
	result, err = analyser()
	if finding, bad := quality.FileFinding(slot, err); bad {
		return quality.NewResult(nil, nil, []quality.Finding{finding}), nil
	}
	if err != nil && ctx.Err() == nil && !errors.Is(err, child.ErrUnavailable) {
		err = &Crash{slot, err}
	}
	return result, err
}

func (c *Checker) analyseAnew(ctx context.Context, slot capture.Slot, file File, who Applicant) (analysis, error) {
	switch slot {
	case capture.Face:
		return c.analyseFace(ctx, file, who)
	case capture.Card:
		return c.analyseCard(ctx, file, who)
	}
	raster, err := c.Decoder.Gray(ctx, file.Data)
	switch {
	case err != nil:
		return analysis{}, err
	case slot == capture.Signature:
		made, err := signature.Check(raster, signature.Options{Limits: c.Profile.Signature, Strict: c.Profile.Strict, Renditions: true})
		if made.Print == nil {
			return analysis{Result: made.Result}, err
		}
		return analysis{Result: made.Result, Signature: &Signature{made.Print, made.Digital}}, err
	case slot.Slap() != nil:
		return c.analyseSlap(ctx, slot, raster, file.DPI, who)
	}
	position, _ := slot.Finger()
	p, err := c.deliver(ctx, position, raster, file.DPI, who)
	return analysis{Result: p.Result, Single: prints{position: p}}, err
}

func (c *Checker) faceOptions(who Applicant) face.Options {
	return face.Options{Limits: c.Profile.Face, Strict: c.Profile.Strict, Age: who.Age, Exceptions: who.FaceExceptions}
}

func (c *Checker) judgeFace(ctx context.Context, data []byte, options face.Options) (face.Analysis, error) {
	picture, err := c.Decoder.Open(ctx, data)
	if err != nil {
		return face.Analysis{}, err
	}
	return face.Check(ctx, c.Vision, picture.Data, options)
}

func (c *Checker) analyseFace(ctx context.Context, file File, who Applicant) (analysis, error) {
	options := c.faceOptions(who)
	options.Renditions, options.Descriptor = true, true
	made, err := c.judgeFace(ctx, file.Data, options)
	if made.Paper == nil {
		return analysis{Result: made.Result}, err
	}
	portrait := &Portrait{Paper: made.Paper, Card: made.Card, Digital: made.Digital, Record: made.Record}
	if made.Descriptor != nil {
		portrait.Descriptor = new(identity.Quantize(made.Descriptor))
	}
	return analysis{Result: made.Result, Portrait: portrait}, err
}
