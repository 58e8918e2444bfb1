package main

import (
	"errors"
	"image"
	"image/png"
	"runtime"
	"time"

	"github.com/gen2brain/go-fitz"

	"ficha/cmd/ficha-pdf/internal/mupdf"
	"ficha/internal/pdfscan"
	"ficha/internal/pngdpi"
)

// storeBelow is how many bytes of pixels a file may send uncompressed, which is several times faster.
const storeBelow = 60 << 20

// sendPages judges every page before it draws any, so that a refusal comes quickly.
func sendPages(engine *mupdf.Engine, data []byte, b *budget, out *parent) error {
	pages, err := admit(data)
	if err != nil {
		return err
	}
	engine.Open(data)
	frames, err := findScans(engine, pages)
	if err != nil {
		return err
	}
	room := storeBelow
	for number, frame := range frames {
		b.grant(pdfscan.TimePerMegapixel * time.Duration(frame.Work) / 1e6)
		drawn, err := engine.Draw(number, frame)
		if err != nil {
			return err
		}
		img, size := greyIfItIs(drawn)
		level := png.BestSpeed
		if size <= room {
			level, room = png.NoCompression, room-size
		}
		file, err := pngdpi.Encode(img, frame.DPI, level)
		if err != nil {
			return err
		}
		runtime.GC() // The pixels make room for the message.
		if err := out.send(pdfscan.Message{PNG: file, DPI: frame.DPI}); err != nil {
			return err
		}
	}
	return nil
}

// admit returns the number of pages of a file that is within our limits.
func admit(data []byte) (pages int, err error) {
	doc, err := fitz.NewFromMemory(data)
	switch {
	case errors.Is(err, fitz.ErrNeedsPassword):
		return 0, pdfscan.Encrypted()
	case err != nil:
		return 0, pdfscan.Broken()
	}
	defer doc.Close()
	if pages = doc.NumPage(); pages > pdfscan.MaxPages {
		return 0, pdfscan.TooManyPages(pages)
	}
	for number := range pages {
		points, err := doc.Bound(number)
		if err != nil {
			return 0, pdfscan.Broken()
		}
		if inches := max(points.Dx(), points.Dy()) / 72; inches > pdfscan.MaxInches {
			return 0, pdfscan.PageTooLarge(inches)
		}
	}
	return pages, nil
}

func findScans(engine *mupdf.Engine, pages int) ([]pdfscan.Frame, error) {
	frames, work := make([]pdfscan.Frame, pages), 0
	for number := range frames {
		trace, page, err := engine.Trace(number)
		if err == nil {
			frames[number], err = pdfscan.FindScan(trace, page)
		}
		if err != nil {
			return nil, err
		}
		if work += frames[number].Work; work > pdfscan.MaxPixels {
			return nil, pdfscan.TooManyPixels()
		}
	}
	return frames, nil
}

// greyIfItIs reuses the memory of img, and also returns the bytes that its pixels need.
func greyIfItIs(img *image.RGBA) (image.Image, int) {
	pix, count := img.Pix, len(img.Pix)/4
	for i := 0; i < len(pix); i += 4 {
		if pix[i] != pix[i+1] || pix[i] != pix[i+2] {
			return img, 3 * count
		}
	}
	for i := range count {
		pix[i] = pix[4*i]
	}
	return &image.Gray{Pix: pix[:count], Stride: img.Rect.Dx(), Rect: img.Rect}, count
}
