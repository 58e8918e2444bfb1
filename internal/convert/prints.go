package convert

import (
	"context"
	"fmt"
	"image/png"
	"maps"
	"slices"

	"ficha/capture"
	"ficha/capture/fir"
	"ficha/capture/fmr"
	"ficha/internal/lang"
	"ficha/internal/pngdpi"
	"ficha/quality"
	"ficha/quality/finger"
	"ficha/quality/finger/slap"
)

const (
	standardDPI = 500
	// highestScreenDPI is the most that programs write by default, without meaning it.
	highestScreenDPI = 96
)

// label names an image in a message.
func (it item) label() lang.Text {
	if it.Slot == "" {
		return lang.T("the image", "a imagem")
	}
	return lang.Same(it.name)
}

// prints returns the images that are or may be fingerprints, and notes the others.
func (j *job) prints() (prints []item, err error) {
	for _, it := range j.items {
		if it.Slot == "" || isPrint(it.Slot) {
			prints = append(prints, it)
		} else {
			j.leaveOut(it.name)
		}
	}
	if prints == nil {
		return nil, lang.Errorf("there is no fingerprint to convert", "não há impressão digital para converter")
	}
	return prints, nil
}

// analyse refuses a print that cannot be brought to 500 dpi.
func (j *job) analyse(ctx context.Context, raster *capture.Raster) (finger.Analysis, error) {
	a, err := finger.Check(ctx, raster, finger.Options{DPI: j.DPI})
	for _, f := range a.Result.Findings {
		if f.Code == "finger.resolution" && f.Severity == quality.Error {
			return a, &capture.Error{Fault: capture.Unsupported, Message: f.Message, Advice: f.Advice}
		}
	}
	return a, err
}

// storedPrint returns a print as a record must hold it: grey, upright, and with a resolution.
// It takes an unstated one for 500 dpi only if the spacing of the ridges allows.
func (j *job) storedPrint(ctx context.Context, it item) (item, error) {
	raster, err := j.Decoder.Decode(ctx, it.Picture)
	if err != nil {
		return it, err
	}
	dpi := j.dpi(it)
	if dpi <= highestScreenDPI {
		if _, err := j.analyse(ctx, raster); err != nil {
			return it, err
		}
		if finger.At500(raster, 0).Rect != raster.Rect {
			return it, lang.Errorf("the resolution is not stated and seems to be over 500 dpi; give it with --dpi",
				"a resolução não consta e parece passar de 500 dpi; informe-a com --dpi")
		}
		dpi = standardDPI
		j.note("No resolution is stated for %s, which is taken for 500 dpi; --dpi gives another.",
			"Não consta a resolução de %s, tomada por 500 dpi; --dpi informa outra.", it.label())
	}
	it.RecordDPI = float64(dpi)
	if _, allowed := compressions[it.Format]; allowed && it.Orientation <= 1 && (it.Format == capture.JPEG2000 || storedGrey(it)) {
		return it, nil
	}
	it.Header = capture.Header{Format: capture.PNG, Width: raster.Rect.Dx(), Height: raster.Rect.Dy()}
	it.Data, err = pngdpi.Encode(raster.Gray, it.RecordDPI, png.DefaultCompression)
	return it, err
}

var compressions = map[capture.Format]fir.Compression{capture.WSQ: fir.WSQ, capture.JPEG: fir.JPEG, capture.JPEG2000: fir.JPEG2000, capture.PNG: fir.PNG}

func (j *job) fingerRecord(ctx context.Context) ([]file, error) {
	prints, err := j.prints()
	if err != nil {
		return nil, err
	}
	var record fir.Record
	for _, it := range prints {
		if it, err = j.storedPrint(ctx, it); err != nil {
			return nil, j.about(it, err)
		}
		record.Images = append(record.Images, fir.Image{
			Position: positionOf(it.Slot), Impression: it.impression, Width: it.Width, Height: it.Height, DPI: int(it.RecordDPI),
			Quality: fir.NoQuality, Compression: compressions[it.Format], Data: it.Data,
		})
	}
	for _, code := range j.unavailable {
		record.Images[0].Annotations = append(record.Images[0].Annotations, fir.Annotation{Position: uint8(code.Position), Code: annotationCodes[code.Reason]})
	}
	return oneFile(fir.Encode(record))
}

// minutiaeRecord takes a finger from a slap only if there is no single print of it.
func (j *job) minutiaeRecord(ctx context.Context) ([]file, error) {
	if j.minutiae != nil {
		return oneFile(fmr.Encode(*j.minutiae))
	}
	prints, err := j.prints()
	if err != nil {
		return nil, err
	}
	var record fmr.Record
	for _, it := range prints {
		fingers, err := j.fingers(ctx, it)
		if err != nil {
			return nil, j.about(it, err)
		}
		for _, position := range slices.Sorted(maps.Keys(fingers)) {
			a, err := j.analyse(ctx, fingers[position])
			if err != nil {
				return nil, j.about(it, err)
			}
			if a.Template == nil || len(a.Template.Minutiae) == 0 {
				j.note("No minutiae were found in %s.", "Nenhuma minúcia foi encontrada em %s.", it.label())
				continue
			}
			view := a.Template.View(position)
			view.Impression, view.Quality = it.impression, int(a.Result.Measures["nfiq2_estimate"])
			record.Views = append(record.Views, view)
		}
	}
	if record.Views == nil {
		return nil, &capture.Error{
			Fault: capture.Unsupported, Message: lang.T("No minutiae were found.", "Nenhuma minúcia foi encontrada."),
			Advice: lang.T("Check that the image is a fingerprint.", "Confira se a imagem é uma impressão digital."),
		}
	}
	return oneFile(fmr.Encode(record))
}

func (j *job) fingers(ctx context.Context, it item) (map[capture.Position]*capture.Raster, error) {
	single := func(p capture.Position) bool {
		return slices.ContainsFunc(j.items, func(other item) bool { return other.Slot == p.Slot() })
	}
	raster, err := j.Decoder.Decode(ctx, it.Picture)
	if err != nil || it.Slot.Slap() == nil {
		return map[capture.Position]*capture.Raster{capture.Position(positionOf(it.Slot)): raster}, err
	}
	cut, findings := slap.Cut(finger.At500(raster, j.DPI), it.Slot, j.unavailable)
	for _, f := range findings {
		j.note("%s: %v", "%s: %v", it.name, f.Message)
	}
	fingers := map[capture.Position]*capture.Raster{}
	for position, img := range cut {
		if !single(position) {
			fingers[position] = finger.CutOut(img, raster, j.DPI)
		}
	}
	return fingers, nil
}

// about says which of several images an error is about.
func (j *job) about(it item, err error) error {
	if len(j.items) == 1 {
		return err
	}
	return fmt.Errorf("%s: %w", it.name, err)
}

func oneFile(data []byte, err error) ([]file, error) { return []file{{"", data}}, err }
