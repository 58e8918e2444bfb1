package cin

import (
	"bytes"
	"context"
	"image"
	"image/jpeg"
	"slices"
	"strconv"

	"codeberg.org/go-pdf/fpdf"

	"ficha/capture"
)

// Images are the files that a proof shows. Any may be empty.
type Images struct {
	// Face is embedded as it is if it is a JPEG, as the paper card's photo is.
	Face []byte
	// Signature and Finger are shown in grey, and may be in any format that package capture reads, such as PNG and WSQ.
	Signature, Finger []byte
}

const (
	// proofPixelsPerMM is the resolution, about 250 dpi, below which a picture is not shrunk.
	proofPixelsPerMM = 10
	proofJPEGQuality = 85
)

// frame is a place on the page, in millimetres.
type frame struct{ x, y, width, height float64 }

// photo must be drawn before other pictures, since its width cannot be changed.
func (s *sheet) photo(f frame, file []byte) {
	if config, err := jpeg.DecodeConfig(bytes.NewReader(file)); err == nil {
		s.place(f, file, config.Width, config.Height)
	} else {
		s.grey(f, file)
	}
}

func (s *sheet) grey(f frame, file []byte) {
	if len(file) == 0 {
		return
	}
	raster, err := capture.Decoder{}.Gray(context.Background(), file)
	if err != nil {
		s.pdf.SetError(err)
		return
	}
	size := raster.Rect.Size()
	step := max(1, int(max(float64(size.X)/f.width, float64(size.Y)/f.height)/proofPixelsPerMM))
	width := (size.X + step - 1) / step
	// The PDF library orders images by width alone, so a tie would give different bytes from run to run.
	for slices.Contains(s.imageWidths, width) {
		width++
	}
	small := shrink(raster.Gray, step, width)
	var encoded bytes.Buffer
	s.pdf.SetError(jpeg.Encode(&encoded, small, &jpeg.Options{Quality: proofJPEGQuality}))
	s.place(f, encoded.Bytes(), width, small.Rect.Dy())
}

// shrink averages squares of step pixels into an image of the given width, and repeats the edge beyond the source.
func shrink(source *image.Gray, step, width int) *image.Gray {
	size := source.Rect.Size()
	small := image.NewGray(image.Rect(0, 0, width, (size.Y+step-1)/step))
	columns := make([]int, width*step)
	for y := range small.Rect.Dy() {
		clear(columns)
		for dy := range step {
			for x, level := range source.Pix[min(y*step+dy, size.Y-1)*source.Stride:][:size.X] {
				columns[x] += int(level)
			}
		}
		for x := size.X; x < len(columns); x++ {
			columns[x] = columns[size.X-1]
		}
		for x := range width {
			sum := 0
			for _, column := range columns[x*step:][:step] {
				sum += column
			}
			small.Pix[y*width+x] = uint8(sum / (step * step))
		}
	}
	return small
}

// place centres a JPEG in the frame, as large as fits.
func (s *sheet) place(f frame, file []byte, pixelsWide, pixelsHigh int) {
	name, options := strconv.Itoa(len(s.imageWidths)), fpdf.ImageOptions{ImageType: "JPEG"}
	s.imageWidths = append(s.imageWidths, pixelsWide)
	s.pdf.RegisterImageOptionsReader(name, options, bytes.NewReader(file))
	scale := min(f.width/float64(pixelsWide), f.height/float64(pixelsHigh))
	width, height := scale*float64(pixelsWide), scale*float64(pixelsHigh)
	s.pdf.ImageOptions(name, f.x+(f.width-width)/2, f.y+(f.height-height)/2, width, height, false, options, 0, "")
}
