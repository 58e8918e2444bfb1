package studio

import (
	"errors"
	"image"
	"math"

	"ficha/cmd/ficha-vision/internal/picture"
	"ficha/cmd/ficha-vision/internal/pixels"
	"ficha/internal/portrait"
)

const (
	previewSide    = 1000
	previewQuality = 90
	// padBand is the share of the picture's height, from the top, whose sides give the colour of the padding.
	padBand = 0.3
)

// qualities are the JPEG qualities that are tried, each with the typical size of a portrait's file, against that at 90.
var qualities = []struct {
	quality int
	size    float64
}{
	{100, 3.6}, {99, 3.05}, {98, 2.4}, {97, 2.0}, {96, 1.73}, {95, 1.5}, {94, 1.36}, {93, 1.22}, {92, 1.1}, {90, 1}, {88, 0.9},
	{85, 0.78}, {80, 0.66}, {75, 0.57}, {65, 0.47}, {50, 0.38}, {30, 0.28}, {15, 0.19}, {5, 0.1},
}

// The places in qualities at which the searches begin.
const firstPaper, firstCard, firstDigital = 3, 2, 0

// Renditions returns the paper, card and digital portraits as JPEG files.
func (s *Sitting) Renditions() (paper, card, digital []byte, err error) {
	printed := s.photo.Cut(s.Report.Crop.Print, s.Report.Crop.PrintSize).RGB
	paper, paperErr := encodeWithin(printed, false, portrait.MaxPrintBytes, firstPaper)
	card, cardErr := encodeWithin(printed, true, portrait.MaxPrintBytes, firstCard)
	digital, digitalErr := encodeWithin(s.square(), false, portrait.MaxDigitalBytes, firstDigital)
	return paper, card, digital, errors.Join(paperErr, cardErr, digitalErr)
}

// encodeWithin returns the best file that fits. Each size predicts which quality to try next, so it takes one or two tries.
func encodeWithin(p pixels.RGB, grey bool, maxBytes, first int) (best []byte, err error) {
	// Every quality before low is too large; that at high fits.
	low, high := 0, len(qualities)
	for try := first; try < high; {
		file, err := picture.JPEG{Quality: qualities[try].quality, DPI: portrait.PrintDPI, Grey: grey}.Encode(p)
		if err != nil {
			return nil, err
		}
		if len(file) <= maxBytes {
			best, high = file, try
		} else {
			low = try + 1
		}
		room := qualities[try].size * float64(maxBytes) / float64(len(file))
		for try = low; try < min(high, len(qualities)-1) && qualities[try].size > room; {
			try++
		}
	}
	if best == nil {
		return nil, errors.New("the portrait does not fit its size limit at any quality")
	}
	return best, nil
}

// square cuts the digital portrait. Where the photo is too narrow for it, the sides are filled with the background's colour.
func (s *Sitting) square() pixels.RGB {
	whole := s.Report.Crop.Digital
	side := min(whole.Dx(), portrait.BestDigitalSide)
	scaled := func(n int) int { return int(math.Round(float64(n*side) / float64(whole.Dx()))) }
	seen := whole.Intersect(s.photo.Bounds())
	left, right := scaled(seen.Min.X-whole.Min.X), scaled(seen.Max.X-whole.Min.X)
	middle := s.photo.Cut(seen, image.Pt(right-left, side)).RGB
	if middle.Width == side {
		return middle
	}
	padded, fill := pixels.RGB{Width: side, Height: side, Pix: make([]byte, 3*side*side)}, sideColour(middle)
	for i := range padded.Pix {
		padded.Pix[i] = fill[i%3]
	}
	for y := range side {
		copy(padded.Pix[3*(y*side+left):], middle.Pix[3*y*middle.Width:][:3*middle.Width])
	}
	return padded
}

func sideColour(p pixels.RGB) (mean [3]byte) {
	rows := int(padBand * float64(p.Height))
	for c := range mean {
		sum := 0
		for y := range rows {
			sum += int(p.Pix[3*y*p.Width+c]) + int(p.Pix[3*((y+1)*p.Width-1)+c])
		}
		mean[c] = byte(sum / (2 * rows))
	}
	return mean
}

// Preview returns the upright photo as a JPEG file of a size for a screen.
func (s *Sitting) Preview() ([]byte, error) {
	size := s.Report.Size
	view := s.photo.View(s.photo.Bounds(), min(1, previewSide/float64(max(size.X, size.Y))))
	return picture.JPEG{Quality: previewQuality, DPI: portrait.PrintDPI}.Encode(view.RGB)
}

// dlib's detector finds faces from 80 pixels wide, and its descriptor is taken on a face of about 100.
const (
	chipSide = 184
	// chipSpan is the chip's side, in distances between the eyes.
	chipSpan    = 3.6
	chipQuality = 98
	// usualChin is the usual distance from the eyes to the chin, which sizes a turned face better than its eyes do.
	usualChin  = 1.9
	chipCentre = 0.45
)

// Chip returns a small, level JPEG file of the face, which costs go-face far less than the whole photo.
func (s *Sitting) Chip() ([]byte, error) {
	axes := s.sight.Face.Axes()
	span := max(axes.Right.Length(), s.Report.Measures[portrait.EyesToChin]/usualChin) * chipSpan
	return picture.JPEG{Quality: chipQuality, DPI: portrait.PrintDPI}.Encode(s.photo.Sample(pixels.Centred(axes.At(0, chipCentre), axes.Right, span, chipSide), chipSide))
}
