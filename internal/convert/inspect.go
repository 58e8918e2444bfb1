package convert

import (
	"context"
	"errors"
	"maps"
	"math"
	"time"

	"ficha/capture"
	"ficha/capture/an2"
	"ficha/capture/facerecord"
	"ficha/capture/fir"
	"ficha/capture/fmr"
	"ficha/internal/lang"
)

// Description is what a file holds. Width, Height and DPI are those of its first image or view.
type Description struct {
	File     string         `json:"file"`
	Format   capture.Format `json:"format,omitempty"`
	Standard string         `json:"standard,omitempty"`
	Base64   bool           `json:"base64,omitempty"`
	Bytes    int            `json:"bytes"`
	Width    int            `json:"width,omitempty"`
	Height   int            `json:"height,omitempty"`
	DPI      float64        `json:"dpi,omitempty"`
	// Orientation is EXIF's, if it calls for turning the image.
	Orientation int `json:"orientation,omitempty"`

	Transaction *Header               `json:"transaction,omitempty"`
	Parts       []Part                `json:"parts,omitempty"`
	Unavailable []capture.Unavailable `json:"unavailable_fingers,omitempty"`
	Fields      map[string]string     `json:"fields,omitempty"`
	Pose        *facerecord.Pose      `json:"pose,omitempty"`
	// Landmarks takes an MPEG-4 feature point to x and y.
	Landmarks map[string][2]int `json:"landmarks,omitempty"`
	Error     *Problem          `json:"error,omitempty"`
}

// Header is that of an ANSI/NIST transaction.
type Header struct {
	ID          string `json:"id"`
	Type        string `json:"type"`
	Date        string `json:"date,omitempty"`
	Origin      string `json:"origin"`
	Destination string `json:"destination"`
	Domain      string `json:"domain,omitempty"`
}

// Part is an image in a record, a page of a PDF, a view of minutiae, or a record that was not read.
type Part struct {
	Name     string         `json:"name"`
	Format   capture.Format `json:"format,omitempty"`
	Width    int            `json:"width,omitempty"`
	Height   int            `json:"height,omitempty"`
	DPI      float64        `json:"dpi,omitempty"`
	Minutiae *int           `json:"minutiae,omitempty"`
	Quality  *int           `json:"quality,omitempty"`
	Note     string         `json:"note,omitempty"`
}

// Problem is why a file, or an image in it, cannot be read.
type Problem struct {
	Code    capture.Fault `json:"code"`
	Message string        `json:"message"`
	Advice  string        `json:"advice"`
}

// Inspect describes a file, in one language. A bad file gives a description with an Error; an error is the user's or the system's.
func (c Converter) Inspect(ctx context.Context, path string, l lang.Lang) (Description, error) {
	d := Description{File: path}
	data, err := readFile(path)
	if err == nil {
		err = c.describe(ctx, &d, data, l)
	}
	if fault, blamed := errors.AsType[*capture.Error](err); blamed {
		d.Error, err = &Problem{fault.Fault, fault.Message.Get(l), fault.Advice.Get(l)}, nil
	}
	return d, err
}

func (c Converter) describe(ctx context.Context, d *Description, data []byte, l lang.Lang) (damage error) {
	plain := capture.FromBase64(data)
	d.Bytes, d.Format, d.Base64 = len(data), capture.Sniff(plain), len(plain) != len(data)
	found, err := c.open(ctx, plain)
	if err != nil {
		return err
	}
	d.Unavailable = found.unavailable
	for _, it := range found.items {
		part := Part{Name: it.name, Format: it.Format, Width: it.Width, Height: it.Height, DPI: math.Round(it.DPI)}
		if it.RecordDPI > 0 {
			part.DPI = it.RecordDPI
		}
		if err := intact(ctx, it); err != nil {
			damage, part.Note = err, lang.T("damaged", "danificada").Get(l)
		}
		d.Parts = append(d.Parts, part)
	}
	switch d.Format {
	case capture.ANSINIST:
		d.addTransaction(found.header, l)
	case capture.MinutiaeRecord:
		d.addMinutiae(*found.minutiae)
	case capture.FingerRecord:
		d.addFingerRecord(plain)
	case capture.FaceRecord:
		d.addPortrait(found.portrait)
	}
	if len(d.Parts) > 0 {
		d.Width, d.Height, d.DPI = d.Parts[0].Width, d.Parts[0].Height, d.Parts[0].DPI
	}
	if len(d.Parts) == 1 && d.Parts[0].Format == d.Format {
		if d.Parts = nil; found.items[0].Orientation > 1 {
			d.Orientation = found.items[0].Orientation
		}
	}
	return damage
}

// intact decodes what pure Go can, to find a file that is damaged past its header.
func intact(ctx context.Context, it item) error {
	_, err := capture.Decoder{}.Decode(ctx, it.Picture)
	if fault, ok := errors.AsType[*capture.Error](err); ok && fault.Fault == capture.Unsupported {
		return nil
	}
	return err
}

func (d *Description) addTransaction(t *an2.Transaction, l lang.Lang) {
	d.Standard = "ANSI/NIST-ITL " + t.Rest.Version
	d.Transaction = &Header{ID: t.ID, Type: t.Rest.Kind, Origin: t.Origin, Destination: t.Destination, Domain: t.Rest.Domain}
	if !t.Date.IsZero() {
		d.Transaction.Date = t.Date.Format(time.DateOnly)
	}
	d.Fields = t.Fields
	maps.Copy(d.Fields, t.Rest.Text)
	next := len(t.Captures)
	for _, r := range t.Rest.Records {
		note := lang.T("Type-%d: %v", "Tipo-%d: %v").Fill(r.Type, r.Reason).Get(l)
		if r.Image.Data == nil {
			d.Parts = append(d.Parts, Part{Name: string(noSlot), Note: note})
			continue
		}
		d.Parts[next].Note = note
		next++
	}
}

func (d *Description) addMinutiae(record fmr.Record) {
	d.Standard = record.Standard
	for _, v := range record.Views {
		d.Parts = append(d.Parts, Part{
			Name: string(slotOf(v.Position)), Width: v.Width, Height: v.Height, DPI: float64(v.DPI),
			Minutiae: new(len(v.Minutiae)), Quality: score(v.Quality),
		})
	}
}

func (d *Description) addFingerRecord(data []byte) {
	record, _ := fir.Decode(data) // It has been read once already.
	d.Standard = record.Standard
	for i, img := range record.Images {
		if d.Parts[i].Quality = score(img.Quality); img.Compression <= fir.RawPacked {
			d.Parts[i].Format = "raw"
		}
	}
}

func (d *Description) addPortrait(record facerecord.Record) {
	d.Standard, d.Pose, d.Landmarks = record.Standard, record.Pose, map[string][2]int{}
	for _, l := range record.Landmarks {
		d.Landmarks[l.Point.String()] = [2]int{l.X, l.Y}
	}
}

func score(quality int) *int {
	if quality == fmr.NoQuality {
		return nil
	}
	return &quality
}
