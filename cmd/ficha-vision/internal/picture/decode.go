package picture

import (
	"image"

	"gocv.io/x/gocv"

	"ficha/capture"
	"ficha/cmd/ficha-vision/internal/icc"
	"ficha/internal/lang"
)

var (
	errDamaged = &capture.Error{
		Fault:   capture.Unreadable,
		Message: lang.T("The image is damaged or cut short.", "A imagem está corrompida ou incompleta."),
		Advice:  lang.T("Capture it again, or send the whole file.", "Capture novamente ou envie o arquivo inteiro."),
	}
	errUnsupported = &capture.Error{
		Fault:   capture.Unsupported,
		Message: lang.T("The photo is in a format, or a variant of one, that cannot be read.", "A foto está em um formato, ou em uma variante, que não pode ser lido."),
		Advice:  lang.T("Save it as an ordinary JPEG or PNG.", "Salve-a como JPEG ou PNG comum."),
	}
)

// stored is a photo's pixels in sRGB, laid out as in its file.
type stored struct {
	mat gocv.Mat
	// size is the file's, which is reduction times that of mat.
	size      image.Point
	reduction int
	// quantisation is a JPEG file's mean step at low frequencies, and 0 for other formats.
	quantisation float64
}

// Decode reads a photo. A JPEG file of more than maxPixels is decoded at half its size. A bad file gives a *capture.Error.
func Decode(data []byte, maxPixels int) (*Picture, error) {
	header, err := capture.Probe(data)
	if err != nil {
		return nil, err
	}
	makeRoomFor(header.Width * header.Height)
	var s stored
	switch header.Format {
	case capture.JPEG:
		s, err = decodeJPEG(data, maxPixels)
	case capture.HEIC:
		s, err = decodeHEIC(data)
	case capture.PNG, capture.JPEG2000, capture.WebP, capture.BMP, capture.TIFF, capture.PGM:
		s, err = decodeOther(data)
	default:
		err = errUnsupported
	}
	if err != nil {
		return nil, err
	}
	if header.Format == capture.HEIC || header.Format == capture.TIFF {
		header.Orientation = 0 // Their decoders have applied it.
	}
	if profile, inks := icc.Find(data, header.Format), s.mat; inks.Channels() == 4 {
		defer inks.Close()
		s.mat = newMat(inks.Cols(), inks.Rows(), 3)
		inksToSRGB(s.mat.DataPtrUint8(), inks.DataPtrUint8(), profile)
	} else {
		toSRGB(s.mat.DataPtrUint8(), profile)
	}
	return &Picture{stored: s, levels: []gocv.Mat{s.mat}, turn: exifOrientations[max(header.Orientation, 0)]}, nil
}

// decodeOther reads PNG, JPEG 2000, WebP, BMP, TIFF and PNM with OpenCV.
func decodeOther(data []byte) (stored, error) {
	decoded, err := gocv.IMDecode(data, gocv.IMReadUnchanged)
	if err != nil {
		return stored{}, errDamaged
	}
	if decoded.Empty() {
		_ = decoded.Close()
		return stored{}, errDamaged
	}
	s := stored{mat: decoded, size: image.Pt(decoded.Cols(), decoded.Rows()), reduction: 1}
	channels := decoded.Channels()
	switch depth := decoded.Type() & 7; depth {
	case gocv.MatTypeCV8U:
	case gocv.MatTypeCV16U:
		decoded.ConvertToWithParams(&s.mat, gocv.MatTypeCV8U, 255/fullScale(decoded), 0)
	default:
		_ = decoded.Close()
		return stored{}, errUnsupported
	}
	order := [3]int{2, 1, 0}
	if channels < 3 {
		order = [3]int{}
	}
	from := s.mat
	if channels != 3 {
		defer from.Close()
		s.mat = newMat(s.size.X, s.size.Y, 3)
	}
	flatten(s.mat.DataPtrUint8(), from.DataPtrUint8(), channels, order)
	return s, nil
}

// fullScale returns the white of a 16-bit matrix. JPEG 2000 leaves samples of 10 or 12 bits unscaled.
func fullScale(m gocv.Mat) float32 {
	samples, _ := m.DataPtrUint16() // The caller has checked the type.
	var seen uint16
	for _, v := range samples {
		seen |= v
	}
	for _, white := range []uint16{1<<10 - 1, 1<<12 - 1} {
		if seen <= white {
			return float32(white)
		}
	}
	return 1<<16 - 1
}

// flatten picks red, green and blue from pixels of some channels, and lays them on white if the last one is alpha.
func flatten(rgb, from []byte, channels int, order [3]int) {
	for ; len(rgb) >= 3; rgb, from = rgb[3:], from[channels:] {
		rgb[0], rgb[1], rgb[2] = from[order[0]], from[order[1]], from[order[2]]
		if alpha := int(from[channels-1]); channels%2 == 0 && alpha < 255 {
			for c := range 3 {
				rgb[c] = byte(255 - ((255-int(rgb[c]))*alpha+127)/255)
			}
		}
	}
}
