// Ficha-vision measures photos for ficha, which starts it and talks to it over a pipe. It holds all the native image code.
package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"runtime/debug"

	goface "github.com/Kagami/go-face"

	"ficha/capture"
	"ficha/cmd/ficha-vision/internal/models"
	"ficha/cmd/ficha-vision/internal/picture"
	"ficha/cmd/ficha-vision/internal/pixels"
	"ficha/cmd/ficha-vision/internal/studio"
	"ficha/internal/child"
	"ficha/internal/portrait"
)

// Go's heap holds only a few megabytes between requests, so at the default rate it would be collected twice for each.
const (
	gcPercent   = 400
	goHeapLimit = 64 << 20
)

func main() {
	debug.SetGCPercent(gcPercent)
	debug.SetMemoryLimit(goHeapLimit)
	if err := run(); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(2)
	}
}

func run() error {
	dir, err := models.Find()
	if err != nil {
		return err
	}
	s := &server{models: dir}
	if s.studio, err = studio.Open(dir); err != nil {
		return err
	}
	return child.Serve(map[string]child.Handler{
		portrait.OpMeasure: s.measure,
		portrait.OpGray:    decodeTo(pixels.RGB.Luma),
		portrait.OpColour:  decodeTo(func(p pixels.RGB) []byte { return p.Pix }),
	})
}

type server struct {
	models string
	studio *studio.Studio
	// recognizer is loaded on first use: it takes longer than all the rest, and a check alone does not need it.
	recognizer *goface.Recognizer
}

var errNoFile = errors.New("a request must carry one file")

func (s *server) measure(head json.RawMessage, files [][]byte) (any, [][]byte, error) {
	var request portrait.Request
	if err := json.Unmarshal(head, &request); err != nil || len(files) != 1 {
		return nil, nil, errors.Join(errNoFile, err)
	}
	sitting, err := s.studio.Measure(files[0], request.Geometry)
	if err != nil {
		return blame(err)
	}
	defer sitting.Close()

	report, parts := &sitting.Report, make([][]byte, portrait.Parts)
	alone := len(report.Faces) == 1 && report.Fitted
	if request.Renditions && alone && report.Crop.Deliverable() {
		parts[portrait.PartPaper], parts[portrait.PartCard], parts[portrait.PartDigital], err = sitting.Renditions()
	}
	if request.Descriptor && alone && err == nil {
		report.Descriptor, err = s.describe(sitting)
	}
	if request.Preview && err == nil {
		parts[portrait.PartPreview], err = sitting.Preview()
	}
	return report, parts, err
}

// describe returns go-face's descriptor, or nothing for a face that dlib cannot find.
func (s *server) describe(sitting *studio.Sitting) ([]float32, error) {
	chip, err := sitting.Chip()
	if err == nil && s.recognizer == nil {
		s.recognizer, err = goface.NewRecognizer(s.models)
	}
	if err != nil {
		return nil, err
	}
	faces, err := s.recognizer.Recognize(chip)
	if err == nil && len(faces) == 0 {
		// The slower detector also finds faces that are dark, turned or partly covered.
		faces, err = s.recognizer.RecognizeCNN(chip)
	}
	if len(faces) == 0 {
		return nil, err
	}
	largest := faces[0]
	for _, f := range faces {
		if f.Rectangle.Dx() > largest.Rectangle.Dx() {
			largest = f
		}
	}
	return largest.Descriptor[:], nil
}

func decodeTo(bytesOf func(pixels.RGB) []byte) child.Handler {
	return func(_ json.RawMessage, files [][]byte) (any, [][]byte, error) {
		if len(files) != 1 {
			return nil, nil, errNoFile
		}
		photo, err := picture.Decode(files[0], capture.MaxPixels)
		if err != nil {
			return blame(err)
		}
		defer photo.Close()
		bounds := photo.Bounds()
		return portrait.Decoded{Size: bounds.Max}, [][]byte{bytesOf(photo.Cut(bounds, bounds.Max).RGB)}, nil
	}
}

// blame puts a fault of the file in the reply, and leaves any other error as one of the system.
func blame(err error) (any, [][]byte, error) {
	if fault, ok := errors.AsType[*capture.Error](err); ok {
		return portrait.Decoded{Fault: fault}, nil, nil
	}
	return nil, nil, err
}
