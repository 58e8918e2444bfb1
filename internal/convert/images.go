package convert

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"image"
	"image/jpeg"
	"image/png"
	"math"

	"ficha/capture"
	"ficha/capture/wsq"
	"ficha/internal/pngdpi"
)

const (
	jpegQuality = 95
	// placeholderPPI is what old WSQ encoders wrote, whatever the resolution.
	placeholderPPI = 255
)

// eachImage writes a lone image under the name asked for, and several under that name and their own.
func eachImage(encode func(*job, context.Context, item) ([]byte, error)) func(*job, context.Context) ([]file, error) {
	return func(j *job, ctx context.Context) (files []file, err error) {
		for _, it := range j.items {
			data, err := encode(j, ctx, it)
			if err != nil {
				return nil, j.about(it, err)
			}
			if len(j.items) == 1 {
				return oneFile(data, nil)
			}
			files = append(files, file{"-" + it.name, data})
		}
		return files, nil
	}
}

// dpi is the record's, the user's or the file's, and 0 if none says.
func (c Converter) dpi(it item) int {
	own := it.DPI
	if it.Format == capture.WSQ && own == placeholderPPI {
		own = 0
	}
	return int(math.Round(cmp.Or(it.RecordDPI, float64(c.DPI), own)))
}

func (j *job) grey(ctx context.Context, it item) (*image.Gray, error) {
	raster, err := j.Decoder.Decode(ctx, it.Picture)
	if err != nil {
		return nil, err
	}
	return raster.Gray, nil
}

// wsq never compresses a WSQ a second time, unless a rate is asked for.
func (j *job) wsq(ctx context.Context, it item) ([]byte, error) {
	img, err := j.grey(ctx, it)
	switch {
	case err != nil:
		return nil, err
	case it.Format != capture.WSQ || j.BitRate != 0:
		return wsq.Encode(img, wsq.Options{BitRate: j.BitRate, PPI: j.dpi(it)})
	case j.dpi(it) == 0 || j.dpi(it) == int(it.DPI):
		return it.Data, nil
	}
	return stampWSQ(it.Data, j.dpi(it)), nil
}

func (j *job) pgm(ctx context.Context, it item) ([]byte, error) {
	img, err := j.grey(ctx, it)
	if err != nil {
		return nil, err
	}
	if dpi := j.dpi(it); dpi > 0 {
		j.note("PGM cannot state a resolution; that of %s is %d dpi.", "PGM não registra a resolução; a de %s é %d dpi.", it.label(), dpi)
	}
	return append(fmt.Appendf(nil, "P5\n%d %d\n255\n", img.Rect.Dx(), img.Rect.Dy()), img.Pix...), nil
}

func (j *job) png(ctx context.Context, it item) ([]byte, error) {
	img, err := j.pixels(ctx, it)
	if err != nil {
		return nil, err
	}
	return pngdpi.Encode(img, float64(j.dpi(it)), png.DefaultCompression)
}

// jpeg never compresses an upright JPEG a second time.
func (j *job) jpeg(ctx context.Context, it item) ([]byte, error) {
	if it.Format == capture.JPEG && it.Orientation <= 1 {
		if _, err := j.grey(ctx, it); err != nil || j.dpi(it) == int(math.Round(it.DPI)) {
			return it.Data, err
		}
		return stampJPEG(it.Data, j.dpi(it)), nil
	}
	img, err := j.pixels(ctx, it)
	if err != nil {
		return nil, err
	}
	var out bytes.Buffer
	if err := jpeg.Encode(&out, onWhite(img), &jpeg.Options{Quality: jpegQuality}); err != nil {
		return nil, err
	}
	return stampJPEG(out.Bytes(), j.dpi(it)), nil
}
