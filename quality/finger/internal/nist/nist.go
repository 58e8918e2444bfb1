// Package nist runs NIST's nfiq2 program and reads its tables.
package nist

import (
	"bytes"
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"image"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"time"

	"ficha/internal/lang"
)

// Score is the column of the program's output that holds the unified score.
const Score = "QualityScore"

// Row is one line of a table of measures: the name in its first column, and those of its other columns that hold numbers.
type Row struct {
	Name   string
	Values map[string]float64
}

// ReadTable reads comma-separated values under a line of column names.
func ReadTable(r io.Reader) ([]Row, error) {
	reader := csv.NewReader(r)
	reader.FieldsPerRecord, reader.LazyQuotes = -1, true
	lines, err := reader.ReadAll()
	if err != nil || len(lines) == 0 {
		return nil, err
	}
	var rows []Row
	for _, line := range lines[1:] {
		row := Row{Name: line[0], Values: map[string]float64{}}
		for i, field := range line[:min(len(line), len(lines[0]))] {
			if v, err := strconv.ParseFloat(field, 64); err == nil {
				row.Values[lines[0][i]] = v
			}
		}
		rows = append(rows, row)
	}
	return rows, nil
}

// Run returns a row for each 500 dpi image. That of an image which the program declines has no Score.
// The program reads only files, so the images lie in a private temporary folder while it runs.
func Run(ctx context.Context, program string, images ...*image.Gray) ([]Row, error) {
	rows, err := run(ctx, program, images)
	if err != nil {
		return nil, lang.Errorf("%s gave no NFIQ 2 score (%v): name NIST's nfiq2 program, installed with its model, or name none",
			"%s não deu a nota NFIQ 2 (%v): indique o programa nfiq2 do NIST, instalado com seu modelo, ou não indique nenhum", program, err)
	}
	return rows, nil
}

func run(ctx context.Context, program string, images []*image.Gray) ([]Row, error) {
	dir, err := os.MkdirTemp("", "ficha-nfiq2-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)

	// With -F it takes a file that states no resolution for 500 dpi, without asking. With -v it prints a table even for one image.
	args := []string{"-F", "-v"}
	for i, img := range images {
		args = append(args, filepath.Join(dir, strconv.Itoa(i)+".pgm"))
		if err := os.WriteFile(args[len(args)-1], pgm(img), 0o600); err != nil {
			return nil, err
		}
	}
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Env, cmd.WaitDelay = append(os.Environ(), "OPENCV_FOR_THREADS_NUM=1"), time.Second
	out, err := cmd.Output()
	if err != nil {
		return nil, errors.Join(ctx.Err(), err)
	}
	rows, err := ReadTable(bytes.NewReader(out))
	if header, _, _ := bytes.Cut(out, []byte("\n")); err != nil || len(rows) != len(images) || !bytes.Contains(header, []byte(Score)) {
		return nil, lang.Errorf("it did not print a table of scores", "ele não imprimiu uma tabela de notas")
	}
	return rows, nil
}

func pgm(img *image.Gray) []byte {
	size := img.Rect.Size()
	data := fmt.Appendf(make([]byte, 0, size.X*size.Y+32), "P5\n%d %d\n255\n", size.X, size.Y)
	for y := range size.Y {
		data = append(data, img.Pix[y*img.Stride:][:size.X]...)
	}
	return data
}
