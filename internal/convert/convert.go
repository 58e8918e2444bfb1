// Package convert turns files of one format into another, and describes what a file holds.
package convert

import (
	"context"
	"image"
	"os"
	"path/filepath"
	"strings"
	"time"

	"ficha/capture"
	"ficha/capture/an2"
	"ficha/capture/card"
	"ficha/internal/lang"
)

// Converter holds what a conversion may need besides its files.
type Converter struct {
	Decoder capture.Decoder
	// Colour decodes what Go cannot, upright and in sRGB. Without it such images come out grey.
	Colour  func(ctx context.Context, data []byte) (*image.RGBA, error)
	Mapping an2.Mapping
	Layout  card.Layout
	// DPI outranks the resolution in an image's own header, but not that of a record or page.
	DPI int
	// Slot picks one of several images, or says what a lone one shows.
	Slot capture.Slot
	// BitRate is for WSQ, and 0 for the usual rate.
	BitRate float64
	// Today, Origin and Destination go in the header of a new transaction.
	Today               time.Time
	Origin, Destination string
}

// Outcome is what a conversion did.
type Outcome struct {
	Written []string
	// Notes say what was assumed or left out.
	Notes []lang.Text
}

// job is one conversion under way.
type job struct {
	Converter
	contents
	Outcome
}

// file is a file to write. Its suffix goes between the stem and the extension of the path asked for, or inside the folder.
type file struct {
	suffix string
	data   []byte
}

// target is a kind of output.
type target struct {
	make func(*job, context.Context) ([]file, error)
	// bySlot is true for those that store each finger under its position, and so want a card cut up.
	bySlot bool
}

var targets = map[string]target{
	".wsq": {make: eachImage((*job).wsq)}, ".png": {make: eachImage((*job).png)}, ".pgm": {make: eachImage((*job).pgm)},
	".jpg": {make: eachImage((*job).jpeg)}, ".jpeg": {make: eachImage((*job).jpeg)}, ".der": {make: (*job).faceRecord},
	".fmr": {(*job).minutiaeRecord, true}, ".fir": {(*job).fingerRecord, true}, ".an2": {(*job).transaction, true},
	"": {(*job).folder, true},
}

// Convert reads a file or an enrollment folder, and writes what out's extension names, or a folder if it has none.
// It writes nothing unless all can be converted. An error that blames the input is a *capture.Error.
func (c Converter) Convert(ctx context.Context, in, out string) (Outcome, error) {
	extension := strings.ToLower(filepath.Ext(out))
	if info, err := os.Stat(out); err == nil && info.IsDir() {
		extension = ""
	}
	to, known := targets[extension]
	if !known {
		return Outcome{}, lang.Errorf("cannot write %s files; end the name in .wsq, .png, .pgm, .jpg, .fmr, .fir, .der or .an2, or in / for a folder",
			"não é possível gravar arquivos %s; termine o nome em .wsq, .png, .pgm, .jpg, .fmr, .fir, .der ou .an2, ou em / para uma pasta", extension)
	}
	j := &job{Converter: c}
	if err := j.load(ctx, in, to.bySlot); err != nil {
		return Outcome{}, err
	}
	if len(j.items) == 0 && extension != ".fmr" && (!to.bySlot || j.minutiae != nil) {
		return Outcome{}, lang.Errorf("there is no image to convert; ficha inspect shows what the file holds",
			"não há imagem para converter; ficha inspect mostra o que o arquivo contém")
	}
	files, err := to.make(j, ctx)
	if err != nil {
		return Outcome{}, err
	}
	j.Written, err = save(files, in, out, extension == "")
	return j.Outcome, err
}

func (j *job) note(en, pt string, args ...any) {
	j.Notes = append(j.Notes, lang.T(en, pt).Fill(args...))
}

func (j *job) leaveOut(name string) {
	j.note("%s is left out: this format has no place for it.", "%s fica de fora: este formato não tem lugar para isso.", name)
}
