package enroll

import (
	"context"
	"encoding/base64"
	"maps"
	"slices"

	"ficha/capture"
	"ficha/capture/card"
	"ficha/quality"
	"ficha/quality/finger"
	"ficha/quality/finger/minutiae"
	"ficha/quality/finger/slap"
)

const scoreMeasure = "nfiq2_estimate"

// Print is one finger, as it would be delivered.
type Print struct {
	Result quality.Result `json:"result"`
	// WSQ is nil if the capture is of no use at all.
	WSQ      []byte    `json:"wsq,omitempty"`
	Template *Template `json:"template,omitempty"`

	from capture.Slot
}

// Score returns the print's nfiq2_estimate.
func (p Print) Score() float64 { return p.Result.Measures[scoreMeasure] }

// Template is a print's minutiae, which JSON holds in their binary form.
type Template struct{ *minutiae.Template }

// MarshalText implements encoding.TextMarshaler.
func (t Template) MarshalText() ([]byte, error) {
	data, err := t.MarshalBinary()
	return base64.StdEncoding.AppendEncode(nil, data), err
}

// UnmarshalText implements encoding.TextUnmarshaler.
func (t *Template) UnmarshalText(text []byte) error {
	data, err := base64.StdEncoding.AppendDecode(nil, text)
	if err != nil {
		return err
	}
	t.Template = new(minutiae.Template)
	return t.UnmarshalBinary(data)
}

type prints map[capture.Position]Print

func (ps prints) stamp(digest string) {
	for position, p := range ps {
		p.Result.SHA256 = digest
		ps[position] = p
	}
}

func (c *Checker) fingerOptions(p capture.Position, dpi int, who Applicant) finger.Options {
	return finger.Options{
		Slot: p.Slot(), Limits: c.Profile.Finger, Strict: c.Profile.Strict, DPI: dpi, NFIQ2: c.NFIQ2,
		Child: who.child(), Partial: reasonFor(who.Unavailable, p) == capture.Amputated,
	}
}

func (c *Checker) deliver(ctx context.Context, p capture.Position, r *capture.Raster, dpi int, who Applicant) (Print, error) {
	made, err := finger.Deliver(ctx, r, c.fingerOptions(p, dpi, who))
	if made.Template == nil || made.WSQ == nil {
		return Print{Result: made.Result, WSQ: made.WSQ}, err
	}
	return Print{Result: made.Result, WSQ: made.WSQ, Template: &Template{made.Template}}, err
}

func (c *Checker) analyseSlap(ctx context.Context, slot capture.Slot, r *capture.Raster, dpi int, who Applicant) (analysis, error) {
	fingers, findings := slap.Cut(finger.At500(r, dpi), slot, who.Unavailable)
	made := analysis{Result: quality.NewResult(map[string]float64{"fingers": float64(len(fingers))}, nil, findings), Slapped: prints{}}
	for position, img := range fingers {
		p, err := c.deliver(ctx, position, finger.CutOut(img, r, dpi), 0, who)
		if err != nil {
			return analysis{}, err
		}
		made.Slapped[position] = p
	}
	return made, nil
}

func (c *Checker) analyseCard(ctx context.Context, file File, who Applicant) (analysis, error) {
	boxes, err := card.Read(ctx, c.Decoder, file.Data, file.DPI, c.Layout)
	if err != nil {
		return analysis{}, err
	}
	made := analysis{Result: quality.NewResult(map[string]float64{"boxes": float64(len(boxes))}, nil, nil), Single: prints{}, Slapped: prints{}}
	for _, slot := range slices.Sorted(maps.Keys(boxes)) {
		if position, single := slot.Finger(); single {
			boxes[slot].Source.Data = nil // A box's size and format are not the operator's to mend.
			if made.Single[position], err = c.deliver(ctx, position, boxes[slot], 0, who); err != nil {
				return analysis{}, err
			}
		} else if slot.Slap() != nil {
			slapped, err := c.analyseSlap(ctx, slot, boxes[slot], 0, who)
			if err != nil {
				return analysis{}, err
			}
			maps.Copy(made.Slapped, slapped.Slapped)
			for _, f := range slapped.Result.Findings {
				// The card's slaps only confirm its single prints, and a finger that lacks both is reported as missing.
				f.Subject, f.Severity = string(capture.Card), quality.Warning
				made.Result = made.Result.With(f)
			}
		}
	}
	return made, nil
}
