package an2

import (
	"bytes"
	"image"
	"image/png"
	"math"
	"strconv"
	"strings"

	"ficha/capture"
	"ficha/capture/internal/iso"
	"ficha/capture/internal/ljpeg"
	"ficha/internal/lang"
)

// standardDPI is the resolution of Type-4 records, unless field 1.012 gives another.
const standardDPI = 500

// imageReader turns image records into plain files.
type imageReader struct {
	header record
	// pixelsLeft bounds what one transaction may make us decompress.
	pixelsLeft int
}

// stored is an image as its record holds it.
type stored struct {
	Image
	raw    bool
	depth  int
	square bool
}

func (ir *imageReader) read(r record) (candidate, error) {
	c := candidate{Skipped: Skipped{Type: r.kind}}
	var s stored
	switch r.kind {
	case typeOldFinger:
		s, c.Position = ir.oldFinger(r)
		c.placeFinger()
	case typeFinger:
		s, c.Position = taggedImage(r), r.number(fieldPosition)
		s.depth, s.Impression = r.number(fieldDepth), uint8(max(r.number(fieldImpression), 0))
		c.placeFinger()
	case typePhoto:
		s = taggedImage(r)
		if s.depth = 24; strings.EqualFold(r.text(fieldColour), "GRAY") {
			s.depth = 8
		}
		c.placePhoto(r)
	default:
		c.Reason = lang.T("this type of record is not read", "este tipo de registro não é lido")
		return c, nil
	}
	if len(s.Data) == 0 {
		c.slot, c.Reason = "", lang.T("it holds no image", "não contém imagem")
		return c, nil
	}
	var err error
	c.Image = s.Image
	if c.Image.Data, err = ir.plainFile(s); err != nil && c.slot != "" {
		return c, broken("%s: %v", "%s: %v", c.slot, lang.Of(err))
	}
	return c, nil
}

func (c *candidate) placeFinger() {
	for slot, position := range slapPositions {
		if c.Position == position {
			c.slot = slot
			return
		}
	}
	switch {
	case c.Position >= 0 && c.Position <= int(capture.LastFinger):
		c.slot = capture.Position(c.Position).Slot()
	case c.Position == plainRightThumb:
		c.slot, c.standIn = capture.Position(1).Slot(), true
	case c.Position == plainLeftThumb:
		c.slot, c.standIn = capture.Position(6).Slot(), true
	default:
		c.Reason = lang.T("position %d has no slot", "a posição %d não tem lugar no cadastro").Fill(c.Position)
	}
}

func (c *candidate) placePhoto(r record) {
	if !strings.EqualFold(r.text(fieldSubject), "FACE") {
		c.Reason = lang.T("the photo is not of a face", "a foto não é de um rosto")
		return
	}
	c.slot, c.standIn = capture.Face, strings.ContainsAny(r.text(fieldPose), "RLA")
}

func (ir *imageReader) oldFinger(r record) (s stored, position int) {
	body := iso.NewReader(r.data)
	body.Skip(1) // IDC
	s.Impression, position = body.Byte(), body.Uint(1)
	body.Skip(6) // five less likely positions, and which resolution the scanner had
	s.Width, s.Height, s.raw = body.Uint(2), body.Uint(2), body.Byte() == 0
	s.Data, s.DPI, s.depth, s.square = body.Bytes(body.Len()), standardDPI, 8, true
	if perMillimetre, err := strconv.ParseFloat(ir.header.text(fieldTransmitted), 64); err == nil && perMillimetre > 0 && perMillimetre < 100 {
		s.DPI = iso.PerInch(int(math.Round(10 * perMillimetre)))
	}
	return s, position
}

func taggedImage(r record) stored {
	x, y := max(r.number(fieldScaleX), 0), max(r.number(fieldScaleY), 0)
	s := stored{
		Image: Image{Data: r.data, Width: max(r.number(fieldWidth), 0), Height: max(r.number(fieldHeight), 0)},
		raw:   strings.EqualFold(r.text(fieldCompression), "NONE"), square: iso.Square(x, y),
	}
	switch r.number(fieldUnit) {
	case unitPerInch:
		s.DPI = min(x, y)
	case unitPerCentimetre:
		s.DPI = iso.PerInch(min(x, y))
	}
	return s
}

// plainFile leaves a compressed image as it is, unless it is a lossless JPEG, which little else can read.
func (ir *imageReader) plainFile(s stored) ([]byte, error) {
	var pixels *image.Gray
	var err error
	switch {
	case !s.square:
		return nil, lang.Errorf("its pixels are not square", "seus pixels não são quadrados")
	case s.raw && s.depth == 24:
		return colourFile(s)
	case s.raw:
		pixels, err = iso.RawGray(s.Data, s.Width, s.Height, s.depth, false)
	case ljpeg.Is(s.Data):
		pixels, err = ljpeg.Decode(s.Data, ir.pixelsLeft)
		if err != nil {
			ir.pixelsLeft = 0
		} else {
			ir.pixelsLeft -= len(pixels.Pix)
		}
	default:
		return s.Data, nil
	}
	if err != nil {
		return nil, err
	}
	return iso.PGM(pixels), nil
}

// colourFile takes raw RGB pixels, each with its three bytes together.
func colourFile(s stored) ([]byte, error) {
	if len(s.Data)%3 != 0 || len(s.Data)/3 != s.Width*s.Height {
		return nil, lang.Errorf("its %d bytes are not a colour image of %dx%d",
			"seus %d bytes não são uma imagem colorida de %dx%d", len(s.Data), s.Width, s.Height)
	}
	img := image.NewRGBA(image.Rect(0, 0, s.Width, s.Height))
	for i := range s.Width * s.Height {
		copy(img.Pix[4*i:], s.Data[3*i:3*i+3])
		img.Pix[4*i+3] = 0xFF
	}
	var file bytes.Buffer
	err := (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&file, img)
	return file.Bytes(), err
}
