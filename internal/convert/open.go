package convert

import (
	"context"
	"errors"
	"fmt"

	"ficha/capture"
	"ficha/capture/an2"
	"ficha/capture/facerecord"
	"ficha/capture/fir"
	"ficha/capture/fmr"
	"ficha/internal/lang"
)

// Kinds of impression, as ISO and ANSI/NIST both number them.
const (
	inkedPlain        = 2
	inkedRolled       = 3
	unknownImpression = 29
)

var (
	slapCodes       = map[capture.Slot]uint8{capture.SlapRight: 13, capture.SlapLeft: 14, capture.SlapThumbs: 15}
	annotationCodes = map[capture.Reason]uint8{capture.Amputated: fir.Amputated, capture.UnableToPrint: fir.Unusable}
)

// positionOf returns the code of a print's slot, and 0 for no slot.
func positionOf(slot capture.Slot) uint8 {
	if position, finger := slot.Finger(); finger {
		return uint8(position)
	}
	return slapCodes[slot]
}

func slotOf(position uint8) capture.Slot {
	for _, slot := range capture.Slots() {
		if isPrint(slot) && positionOf(slot) == position {
			return slot
		}
	}
	return noSlot
}

// open takes a file apart, whatever its format.
func (c Converter) open(ctx context.Context, data []byte) (found contents, err error) {
	data = capture.FromBase64(data)
	switch capture.Sniff(data) {
	case capture.ANSINIST:
		return c.openTransaction(data)
	case capture.MinutiaeRecord:
		record, err := fmr.Decode(data)
		return contents{minutiae: &record}, blame(err)
	case capture.FingerRecord:
		return openFingerRecord(data)
	case capture.FaceRecord:
		if found.portrait, err = facerecord.Decode(data); err != nil {
			return found, blame(err)
		}
	}
	pictures, err := c.Decoder.Pictures(ctx, data)
	for i, p := range pictures {
		name := string(p.Slot)
		if name == "" {
			name = fmt.Sprint("page-", i+1)
		}
		found.items = append(found.items, item{p, name, unknownImpression})
	}
	return found, err
}

// blame turns a record parser's complaint into a fault of the file.
func blame(err error) error {
	if err == nil {
		return nil
	}
	fault := capture.Unreadable
	if errors.Is(err, errors.ErrUnsupported) {
		fault = capture.Unsupported
	}
	return &capture.Error{
		Fault: fault, Message: lang.T("The file cannot be read: %v.", "Não é possível ler o arquivo: %v.").Fill(lang.Of(err)),
		Advice: lang.T("Export it again.", "Exporte-o de novo."),
	}
}

// add appends an image of a record. One with a damaged header is kept too: only converting it fails.
func (c *contents) add(name string, slot capture.Slot, img an2.Image) {
	header, err := capture.Probe(img.Data)
	if err != nil {
		header = capture.Header{Width: img.Width, Height: img.Height}
	}
	picture := capture.Picture{Header: header, Data: img.Data, RecordDPI: float64(img.DPI), Slot: slot}
	c.items = append(c.items, item{picture, name, img.Impression})
}

func (c Converter) openTransaction(data []byte) (contents, error) {
	t, err := an2.Decode(data, c.Mapping)
	if err != nil {
		return contents{}, err
	}
	found := contents{header: t, fields: t.Fields, unavailable: t.Unavailable}
	for _, slot := range capture.Slots() {
		if img, filled := t.Captures[slot]; filled {
			found.add(string(slot), slot, img)
		}
	}
	for i, r := range t.Rest.Records {
		if r.Image.Data != nil {
			found.add(fmt.Sprint("other-", i+1), noSlot, r.Image)
		}
	}
	return found, nil
}

// noSlot marks an image that is known to belong in none, unlike one whose slot is merely not stated.
const noSlot capture.Slot = "other"

func openFingerRecord(data []byte) (found contents, err error) {
	record, err := fir.Decode(data)
	if err != nil {
		return found, blame(err)
	}
	views := map[capture.Slot]int{}
	for _, img := range record.Images {
		file, err := img.File()
		if err != nil {
			return found, blame(err)
		}
		slot := slotOf(img.Position)
		name := string(slot)
		if views[slot]++; views[slot] > 1 {
			name = fmt.Sprintf("%s-view-%d", slot, views[slot])
		}
		found.add(name, slot, an2.Image{Data: file, DPI: img.DPI, Width: img.Width, Height: img.Height, Impression: img.Impression})
		for _, a := range img.Annotations {
			for reason, code := range annotationCodes {
				if p := capture.Position(a.Position); a.Code == code && p >= capture.FirstFinger && p <= capture.LastFinger {
					found.unavailable = append(found.unavailable, capture.Unavailable{Position: p, Reason: reason})
				}
			}
		}
	}
	return found, nil
}
