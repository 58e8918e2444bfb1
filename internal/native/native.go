// Package native connects the decoders to the executables that hold native code.
package native

import (
	"context"
	"image"
	"path/filepath"

	"ficha/capture"
	"ficha/capture/pdf"
	"ficha/internal/child"
	"ficha/quality/face"
)

// Tools are the native helpers. No process starts until one is needed.
type Tools struct {
	Decoder capture.Decoder
	Vision  *child.Pool
}

// Open uses the executables beside this one, with up to workers ficha-vision processes.
func Open(workers int) *Tools { return OpenIn(child.Beside(""), workers) }

// OpenIn uses the executables in a folder.
func OpenIn(dir string, workers int) *Tools {
	vision := child.NewPool(filepath.Join(dir, "ficha-vision"), workers)
	return &Tools{Vision: vision, Decoder: capture.Decoder{
		Native: func(ctx context.Context, data []byte) (*image.Gray, error) { return face.DecodeGray(ctx, vision, data) },
		PDF:    pdf.Reader{Path: filepath.Join(dir, "ficha-pdf")}.Pages,
	}}
}

// Close ends the processes.
func (t *Tools) Close() { t.Vision.Close() }
