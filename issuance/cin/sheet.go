package cin

import (
	"bytes"
	"strings"
	"time"

	"codeberg.org/go-pdf/fpdf"
)

// The page, in millimetres.
const (
	pageWidth, pageHeight = 210.0, 297.0
	margin                = 18.0
	bodyWidth             = pageWidth - 2*margin
	hairline              = 0.2
)

// style is a font, its size in points, a grey level, and the distance between lines in millimetres.
type style struct {
	font    *typeface
	size    float64
	grey    int
	leading float64
}

const ruleGrey = 170

// sheet is an A4 document.
type sheet struct {
	pdf   *fpdf.Fpdf
	fonts map[string]bool
	// imageWidths are those of the images drawn so far, in pixels.
	imageWidths []int
}

func newSheet(title string, created time.Time) *sheet {
	pdf := fpdf.New("P", "mm", "A4", "")
	pdf.SetCatalogSort(true)
	pdf.SetCreationDate(created)
	pdf.SetModificationDate(created)
	pdf.SetTitle(title, true)
	pdf.SetProducer("ficha", false)
	pdf.SetLang("pt-BR")
	pdf.SetCompression(false) // Pictures and fonts come compressed, and the rest is small.
	pdf.SetAutoPageBreak(false, 0)
	pdf.SetLineWidth(hairline)
	pdf.SetDrawColor(ruleGrey, ruleGrey, ruleGrey)
	return &sheet{pdf: pdf, fonts: map[string]bool{}}
}

func (s *sheet) width(st style, text string) float64 {
	return s.pdf.GetStringWidth(s.use(st, text))
}

// text writes one line on the baseline y, in smaller type if it would be wider than room.
func (s *sheet) text(st style, x, y, room float64, text string) {
	if width := s.width(st, text); width > room {
		st.size *= room / width
	}
	s.pdf.Text(x, y, s.use(st, text))
}

func (s *sheet) centred(st style, x, y, room float64, text string) {
	s.text(st, x+max(0, room-s.width(st, text))/2, y, room, text)
}

// flow breaks text at its spaces into lines no wider than room.
func (s *sheet) flow(st style, room float64, text string) (lines []string) {
	for _, word := range strings.Fields(text) {
		if last := len(lines) - 1; last >= 0 && s.width(st, lines[last]+" "+word) <= room {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}

func (s *sheet) rule(x, y, width float64) { s.pdf.Line(x, y, x+width, y) }

func (s *sheet) bytes() ([]byte, error) {
	var out bytes.Buffer
	err := s.pdf.Output(&out)
	return out.Bytes(), err
}
