package main

import (
	"context"
	"errors"
	"fmt"
	"image"
	"time"

	"ficha/capture"
	"ficha/capture/card"
	"ficha/internal/convert"
	"ficha/internal/lang"
	"ficha/internal/native"
	"ficha/internal/stack"
	"ficha/quality/face"
)

func init() {
	register("convert", "Convert an image, record, PDF or enrollment folder to another format.", &convertCommand{})
}

type convertCommand struct {
	In  string `arg:"" help:"A file of any format that ficha reads, or an enrollment folder."`
	Out string `arg:"" help:"A name that ends in .wsq, .png, .pgm, .jpg, .fmr, .fir, .der or .an2, or a new folder."`

	DPI         int     `help:"The image's resolution, if its header lacks it or is wrong." placeholder:"N"`
	Slot        string  `help:"Which of several images to take, or what a lone one shows: face, finger-3, slap-left, card..." placeholder:"SLOT"`
	BitRate     float64 `help:"Bits per pixel of WSQ. The default, 0.75, compresses about 15 to 1." placeholder:"RATE"`
	CardLayout  string  `help:"The ten-print card's layout: fd-258, a4 or a file. The default tries the first two." placeholder:"LAYOUT"`
	Origin      string  `help:"The sending agency of a transaction." placeholder:"NAME"`
	Destination string  `help:"The receiving agency of a transaction." placeholder:"NAME"`
	stack.MappingFlag
}

func (c *convertCommand) Run(ctx context.Context, out *output) error {
	tools := native.Open(1)
	defer tools.Close()
	converter, err := c.converter(tools)
	if err != nil {
		return err
	}
	outcome, err := converter.Convert(ctx, c.In, c.Out)
	if fault, blamed := errors.AsType[*capture.Error](err); blamed {
		out.note("%s: %v", "%s: %v", c.In, lang.Of(err))
		if out.json {
			problem := convert.Problem{Code: fault.Fault, Message: fault.Message.Get(out.lang), Advice: fault.Advice.Get(out.lang)}
			return errors.Join(errRejected, out.jsonLine(map[string]any{"file": c.In, "error": problem}))
		}
		return errRejected
	}
	if err != nil {
		return fmt.Errorf("%s: %w", c.In, err)
	}
	notes := []string{}
	for _, note := range outcome.Notes {
		notes = append(notes, printable(note.Get(out.lang)))
	}
	if out.json {
		return out.jsonLine(map[string]any{"file": c.In, "written": outcome.Written, "notes": notes})
	}
	for _, note := range notes {
		out.note("%s", "%s", note)
	}
	for _, path := range outcome.Written {
		out.say("%s", "%s", path)
	}
	return nil
}

func (c *convertCommand) converter(tools *native.Tools) (convert.Converter, error) {
	slot, known := capture.ParseSlot(c.Slot)
	if c.Slot != "" && !known {
		return convert.Converter{}, lang.Errorf("--slot is face, finger-0 to finger-10, slap-right, slap-left, slap-thumbs, signature or card, not %q",
			"--slot é face, finger-0 a finger-10, slap-right, slap-left, slap-thumbs, signature ou card, não %q", c.Slot)
	}
	if c.DPI < 0 || c.DPI > 10000 {
		return convert.Converter{}, lang.Errorf("--dpi is from 1 to 10000", "--dpi vai de 1 a 10000")
	}
	mapping, mappingErr := c.Mapping()
	layout, layoutErr := card.LoadLayout(c.CardLayout)
	return convert.Converter{
		Decoder: tools.Decoder, Mapping: mapping, Layout: layout, DPI: c.DPI, Slot: slot, BitRate: c.BitRate,
		Colour: func(ctx context.Context, data []byte) (*image.RGBA, error) {
			return face.DecodeColour(ctx, tools.Vision, data)
		},
		Today: time.Now(), Origin: c.Origin, Destination: c.Destination,
	}, errors.Join(mappingErr, layoutErr)
}
