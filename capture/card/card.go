// Package card cuts a scanned ten-print card into its boxes, and draws a blank one to print.
package card

import (
	"context"
	"errors"
	"math"
	"strings"

	"ficha/capture"
	"ficha/internal/lang"
)

// Cut finds the form on a page, whichever way up it was fed, and returns each box that holds a print: upright, without
// printed lines and labels, and at the scan's own resolution. Each Source is a PGM file with that resolution in RecordDPI.
// kioskDPI is 0 if the kiosk does not say. A page without the form gives a *capture.Error.
func Cut(page *capture.Raster, kioskDPI int, layout Layout) (map[capture.Slot]*capture.Raster, error) {
	if layout.forms == nil {
		var err error
		if layout, err = LoadLayout(""); err != nil {
			return nil, err
		}
	}
	f, at, found := locate(page.Gray, layout.forms)
	if !found {
		return nil, notFound(layout)
	}
	dpi := resolution(at.scale()*millimetresPerInch, f.ScaleTolerance, page.Source.RecordDPI, float64(kioskDPI), page.Source.DPI)
	prints := map[capture.Slot]*capture.Raster{}
	for _, slot := range capture.Slots() {
		area, onForm := f.Boxes[slot]
		if !onForm {
			continue
		}
		b := cutBox(page.Gray, at, area)
		if b.onPage < minOnPage {
			return nil, cutOff(slot)
		}
		b.erase(f)
		if b.holdsPrint(dpi) {
			prints[slot] = b.raster(slot, dpi)
		}
	}
	return prints, nil
}

// Read is Cut for a file, which may be a PDF with other pages, such as the back of the card.
func Read(ctx context.Context, decoder capture.Decoder, data []byte, kioskDPI int, layout Layout) (map[capture.Slot]*capture.Raster, error) {
	pictures, err := decoder.Pictures(ctx, data)
	if err != nil {
		return nil, err
	}
	var prints map[capture.Slot]*capture.Raster
	var refusal error
	for _, picture := range pictures {
		page, err := decoder.Decode(ctx, picture)
		if err != nil {
			return nil, err
		}
		found, err := Cut(page, kioskDPI, layout)
		switch {
		case err != nil && (refusal == nil || !errors.Is(err, ErrNoCard)):
			refusal = err
		case len(found) > 0 && len(prints) > 0:
			return nil, severalCards()
		case err == nil && len(prints) == 0:
			prints = found
		}
	}
	if prints == nil {
		return nil, refusal
	}
	return prints, nil
}

// resolution believes the first stated figure that the size of the form bears out, and otherwise measures.
func resolution(measured, tolerance float64, stated ...float64) float64 {
	for _, dpi := range stated {
		if dpi > 0 && math.Abs(measured/dpi-1) <= tolerance {
			return dpi
		}
	}
	if round := 100 * math.Round(measured/100); math.Abs(measured/round-1) <= roundDPI {
		return round
	}
	return math.Round(measured)
}

// ErrNoCard matches the error for a page on which no form of the layout was found.
var ErrNoCard = errors.New("no ten-print card was found")

type noCardError struct{ fault *capture.Error }

func (e noCardError) Error() string   { return e.fault.Error() }
func (e noCardError) Unwrap() []error { return []error{e.fault, ErrNoCard} }

func notFound(layout Layout) error {
	var names []string
	for _, f := range layout.forms {
		names = append(names, f.Name)
	}
	return noCardError{&capture.Error{
		Fault: capture.Unsupported,
		Message: lang.T("No ten-print card of a known layout (%s) was found on the page.",
			"Nenhuma ficha decadactilar de modelo conhecido (%s) foi encontrada na página.").Fill(strings.Join(names, ", ")),
		Advice: lang.T("Scan the whole card, flat and straight, or supply a layout file for this form.",
			"Digitalize a ficha inteira, plana e reta, ou forneça um arquivo de modelo para este formulário."),
	}}
}

func cutOff(slot capture.Slot) error {
	return &capture.Error{
		Fault:   capture.Unreadable,
		Message: lang.T("The scan cuts off the card's box for %s.", "A digitalização corta o campo %s da ficha.").Fill(slot),
		Advice:  lang.T("Scan the whole card again.", "Digitalize de novo a ficha inteira."),
	}
}

func severalCards() error {
	return &capture.Error{
		Fault:   capture.Unsupported,
		Message: lang.T("The file holds more than one card with prints.", "O arquivo contém mais de uma ficha com impressões."),
		Advice:  lang.T("Send only this applicant's card.", "Envie apenas a ficha deste requerente."),
	}
}
