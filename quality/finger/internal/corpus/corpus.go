// Package corpus reads prints together with NIST's measures of them, for the tests and the trainer.
package corpus

import (
	"bytes"
	"fmt"
	"image"
	"image/draw"
	"image/png"
	"os"
	"path/filepath"
	"strings"

	"ficha/quality/finger/internal/nist"
)

// Print is an image and what NFIQ 2.3 made of it.
type Print struct {
	// Sensor is the name of the image's folder.
	Sensor string
	nist.Row
	Image *image.Gray
}

// Score returns NFIQ 2's score, and false if it gave none.
func (p Print) Score() (float64, bool) {
	score, ok := p.Values["UnifiedQualityScore"]
	return score, ok
}

// Read returns the measured prints under corpus/finger.
func Read(dir string) ([]Print, error) {
	tables, err := filepath.Glob(filepath.Join(dir, "fvc", "*.quality.csv"))
	if err != nil {
		return nil, err
	}
	var prints []Print
	for _, table := range append(tables, filepath.Join(dir, "tenprint", "600x640", "quality.csv")) {
		data, err := os.ReadFile(table)
		if err != nil {
			return nil, err
		}
		rows, err := nist.ReadTable(bytes.NewReader(data))
		if err != nil {
			return nil, fmt.Errorf("%s: %w", table, err)
		}
		folder := strings.TrimRight(strings.TrimSuffix(table, "quality.csv"), "./")
		for _, row := range rows {
			img, err := ReadPNG(filepath.Join(folder, row.Name))
			if err != nil {
				return nil, err
			}
			prints = append(prints, Print{filepath.Base(folder), row, img})
		}
	}
	return prints, nil
}

// ReadPNG reads an image in grey.
func ReadPNG(path string) (*image.Gray, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	img, err := png.Decode(bytes.NewReader(data))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if gray, ok := img.(*image.Gray); ok {
		return gray, nil
	}
	gray := image.NewGray(img.Bounds())
	draw.Draw(gray, gray.Rect, img, image.Point{}, draw.Src)
	return gray, nil
}
