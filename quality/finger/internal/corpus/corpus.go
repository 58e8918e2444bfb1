// Package corpus reads prints together with NIST's measures of them, for the tests and the trainer.
package corpus

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"image"
	"image/draw"
	"image/png"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// Row is one line of a table of measures: the name in its first column, and those of its other columns that hold numbers.
type Row struct {
	Name   string
	Values map[string]float64
}

// ReadTable reads comma-separated values under a line of column names.
func ReadTable(r io.Reader) ([]Row, error) {
	lines, err := csv.NewReader(r).ReadAll()
	if err != nil || len(lines) == 0 {
		return nil, err
	}
	var rows []Row
	for _, line := range lines[1:] {
		row := Row{Name: line[0], Values: map[string]float64{}}
		for i, field := range line {
			if v, err := strconv.ParseFloat(field, 64); err == nil {
				row.Values[lines[0][i]] = v
			}
		}
		rows = append(rows, row)
	}
	return rows, nil
}

// Print is an image and what NFIQ 2.3 made of it.
type Print struct {
	// Sensor is the name of the image's folder.
	Sensor string
	Row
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
		rows, err := ReadTable(bytes.NewReader(data))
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
