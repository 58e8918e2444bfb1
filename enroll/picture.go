package enroll

import (
	"bytes"
	"context"
	"image/png"

	"ficha/capture"
	"ficha/capture/wsq"
	"ficha/quality"
	"ficha/quality/face"
	"ficha/quality/finger"
)

var errNoPicture = refuse(NotFound, "This slot has no image that can be shown.", "Este campo não tem imagem que possa ser exibida.")

// Picture returns a slot of a submission as a PNG or JPEG for a reviewer: the face and the fingers as they would be delivered,
// or with what was measured drawn on them.
func (c *Checker) Picture(ctx context.Context, sub Submission, slot capture.Slot, annotated bool) ([]byte, error) {
	a := c.newAssessment(sub)
	c.unpackTransaction(a)
	c.checkRecord(a)
	file, sent := a.sources[slot]
	var picture []byte
	_, err := guarded(ctx, slot, func() (_ quality.Result, err error) {
		switch position, single := slot.Finger(); {
		case single:
			picture, err = c.printPicture(ctx, a, position, annotated)
		case sent && slot == capture.Face:
			options := c.faceOptions(a.applicant)
			options.Annotate, options.Renditions = annotated, !annotated
			var made face.Analysis
			if made, err = c.judgeFace(ctx, file.Data, options); annotated {
				picture = made.Annotated
			} else {
				picture = made.Paper
			}
		}
		if picture == nil && err == nil && sent {
			picture, err = c.plainPicture(ctx, file.Data)
		}
		return quality.Result{}, err
	})
	if err == nil && picture == nil {
		err = errNoPicture
	}
	return picture, err
}

func (c *Checker) printPicture(ctx context.Context, a *Assessment, position capture.Position, annotated bool) ([]byte, error) {
	for slot := range a.sources {
		if slot != position.Slot() && slot != capture.Card && !inSlap(slot, position) {
			delete(a.sources, slot)
		}
	}
	if err := c.analyseCaptures(ctx, a); err != nil {
		return nil, err
	}
	a.choosePrints()
	if err := c.keepBestTries(ctx, a); err != nil || a.prints[position].WSQ == nil {
		return nil, err
	}
	if !annotated {
		return c.plainPicture(ctx, a.prints[position].WSQ)
	}
	img, _, err := wsq.Decode(a.prints[position].WSQ)
	if err != nil {
		return nil, err
	}
	return finger.Annotate(img)
}

func (c *Checker) plainPicture(ctx context.Context, data []byte) ([]byte, error) {
	raster, err := c.Decoder.Gray(ctx, data)
	if err != nil {
		return nil, err
	}
	var out bytes.Buffer
	err = (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&out, raster.Gray)
	return out.Bytes(), err
}
