package cardpdf

import (
	"bytes"
	"image"
	"image/draw"
	_ "image/jpeg" // for Artwork
	"image/png"
	"time"

	"codeberg.org/go-pdf/fpdf"
	"golang.org/x/image/font/gofont/gobold"
	"golang.org/x/image/font/gofont/gomedium"
	"golang.org/x/image/font/gofont/goregular"

	"ficha/internal/lang"
	"ficha/issuance/cie/internal/qr"
)

const maxArtworkPixels = 4 << 20

// The typefaces.
const regular, medium, bold = "regular", "medium", "bold"

type colour struct{ r, g, b int }

var (
	navy, green, gold = colour{16, 48, 92}, colour{0, 140, 84}, colour{255, 203, 46}
	ink, grey, rule   = colour{24, 28, 36}, colour{88, 98, 114}, colour{196, 204, 216}
	white, mist       = colour{255, 255, 255}, colour{234, 239, 246}
)

type box struct{ x, y, w, h float64 }

// part returns a box within b, given in shares of its sides.
func (b box) part(x, y, w, h float64) box { return box{b.x + x*b.w, b.y + y*b.h, w * b.w, h * b.h} }

// sheet is a PDF being drawn. It keeps its first error until it is written.
type sheet struct{ *fpdf.Fpdf }

func newSheet(date time.Time) sheet {
	s := sheet{fpdf.NewCustom(&fpdf.InitType{UnitStr: "mm", Size: fpdf.SizeType{Wd: cardWidth, Ht: cardHeight}})}
	s.SetAutoPageBreak(false, 0)
	s.SetCatalogSort(true)
	s.SetCreationDate(date)
	s.SetModificationDate(date)
	s.SetTitle("Carteira de Identificação Estudantil", true)
	s.SetLang("pt-BR")
	// fpdf writes into the bytes of a font as it subsets it.
	s.AddUTF8FontFromBytes(regular, "", bytes.Clone(goregular.TTF))
	s.AddUTF8FontFromBytes(medium, "", bytes.Clone(gomedium.TTF))
	s.AddUTF8FontFromBytes(bold, "", bytes.Clone(gobold.TTF))
	return s
}

func (s sheet) fill(b box, c colour) {
	s.SetFillColor(c.r, c.g, c.b)
	s.Rect(b.x, b.y, b.w, b.h, "F")
}

// picture centres an image in a box, as large as it fits.
func (s sheet) picture(name, format string, data []byte, b box) {
	if data == nil {
		return
	}
	options := fpdf.ImageOptions{ImageType: format}
	info := s.RegisterImageOptionsReader(name, options, bytes.NewReader(data))
	if !s.Ok() {
		return
	}
	scale := min(b.w/info.Width(), b.h/info.Height())
	w, h := scale*info.Width(), scale*info.Height()
	s.ImageOptions(name, b.x+(b.w-w)/2, b.y+(b.h-h)/2, w, h, false, options, 0, "")
}

// code draws a symbol as one path, since separate rectangles leave hairlines between them when rendered.
func (s sheet) code(symbol qr.Symbol, b box) {
	s.SetFillColor(0, 0, 0)
	module := b.w / float64(len(symbol))
	for y, row := range symbol {
		for x := 0; x < len(row); x++ {
			start := x
			for x < len(row) && row[x] {
				x++
			}
			if x > start {
				left, right, top := b.x+float64(start)*module, b.x+float64(x)*module, b.y+float64(y)*module
				s.MoveTo(left, top)
				s.LineTo(right, top)
				s.LineTo(right, top+module)
				s.LineTo(left, top+module)
				s.ClosePath()
			}
		}
	}
	s.DrawPath("F")
}

// Artwork turns a PNG or JPEG into the kind of PNG that can be embedded. It returns nil for no data.
func Artwork(data []byte) ([]byte, error) {
	if len(data) == 0 {
		return nil, nil
	}
	unusable := lang.Errorf("give a PNG or JPEG of up to 4 megapixels", "informe um PNG ou JPEG de até 4 megapixels")
	if header, _, err := image.DecodeConfig(bytes.NewReader(data)); err != nil || header.Width*header.Height > maxArtworkPixels {
		return nil, unusable
	}
	source, _, err := image.Decode(bytes.NewReader(data))
	if err != nil {
		return nil, unusable
	}
	plain := image.NewNRGBA(source.Bounds())
	draw.Draw(plain, plain.Rect, source, plain.Rect.Min, draw.Src)
	var out bytes.Buffer
	err = png.Encode(&out, plain)
	return out.Bytes(), err
}
