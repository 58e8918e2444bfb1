package main

import (
	"context"
	"fmt"
	"image"

	"golang.org/x/image/draw"

	"ficha/capture"
	"ficha/capture/fmr"
	"ficha/internal/lang"
	"ficha/internal/loose"
	"ficha/quality"
	"ficha/quality/finger"
	"ficha/quality/finger/minutiae"
)

const (
	matchDPI                        = 500
	lowestMatchDPI, highestMatchDPI = 200, 4000
)

// namedPrint has findings if it cannot be compared.
type namedPrint struct {
	name     string
	template *minutiae.Template
	findings []quality.Finding
}

// readPrints returns the print in an image, or those in a minutiae record.
func readPrints(ctx context.Context, decoder capture.Decoder, path string, dpi int) ([]namedPrint, error) {
	data, err := loose.ReadFile(path, capture.MaxBytes)
	if err != nil {
		return nil, err
	}
	if data = capture.FromBase64(data); fmr.Is(data) {
		return printsOfRecord(path, data), nil
	}
	raster, err := decoder.Gray(ctx, data)
	if finding, bad := quality.FileFinding(capture.Slot(path), err); bad {
		return []namedPrint{{name: path, findings: []quality.Finding{finding}}}, nil
	}
	if err != nil {
		return nil, err
	}
	return []namedPrint{newNamedPrint(path, minutiae.Extract(atMatchDPI(raster, dpi)))}, nil
}

// atMatchDPI also enlarges a coarse print. That is never done to one that is delivered, but it lets one be compared.
func atMatchDPI(raster *capture.Raster, dpi int) *image.Gray {
	img := finger.At500(raster, dpi)
	stated := int(finger.CutOut(img, raster, dpi).Source.RecordDPI)
	if stated < lowestMatchDPI || stated >= matchDPI {
		return img
	}
	size := img.Rect.Size().Mul(matchDPI).Div(stated)
	if size.X*size.Y > capture.MaxPixels {
		return img
	}
	enlarged := image.NewGray(image.Rectangle{Max: size})
	draw.CatmullRom.Scale(enlarged, enlarged.Rect, img, img.Rect, draw.Src, nil)
	return enlarged
}

// printsOfRecord names the views of a record that has several as FILE#1, FILE#2 and so on.
func printsOfRecord(path string, data []byte) (prints []namedPrint) {
	record, err := fmr.Decode(data)
	if err != nil {
		return []namedPrint{{name: path, findings: []quality.Finding{{
			Code: string(capture.Unreadable), Severity: quality.Error, Subject: path,
			Message: lang.T("The minutiae record cannot be read: %v.", "Não é possível ler o registro de minúcias: %v.").Fill(lang.Of(err)),
			Advice:  lang.T("Export it again, or give the image.", "Exporte-o de novo, ou informe a imagem."),
		}}}}
	}
	if len(record.Views) == 0 {
		return []namedPrint{newNamedPrint(path, &minutiae.Template{})}
	}
	for i, view := range record.Views {
		name := path
		if len(record.Views) > 1 {
			name = fmt.Sprintf("%s#%d", path, i+1)
		}
		prints = append(prints, newNamedPrint(name, minutiae.FromView(view)))
	}
	return prints
}

func newNamedPrint(name string, template *minutiae.Template) namedPrint {
	p := namedPrint{name: name, template: template}
	if count := len(template.Minutiae); !template.Matchable() {
		p.findings = []quality.Finding{{
			Code: "finger.few_minutiae", Severity: quality.Error, Subject: name, Measured: new(float64(count)),
			Message: lang.T("The print has too few minutiae to be compared: %d.", "A impressão tem poucas minúcias para ser comparada: %d.").Fill(count),
			Advice:  lang.T("Capture the finger again, or give the right resolution with --dpi.", "Capture o dedo de novo, ou informe a resolução certa com --dpi."),
		}}
	}
	return p
}
