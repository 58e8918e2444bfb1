package cin

import (
	"bytes"
	"compress/zlib"
	"encoding/json"
	"strings"
	"sync"

	"codeberg.org/go-pdf/fpdf"
	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/gobold"
	"golang.org/x/image/font/gofont/gomono"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"golang.org/x/text/encoding/charmap"

	"ficha/internal/brazil"
)

// typeface is embedded in two ways. Its Windows-1252 part is cut and compressed once, which makes it nearly free.
// The whole font costs milliseconds in every document, so it is added only for a text that needs other letters.
type typeface struct {
	name    string
	ttf     []byte
	parsed  func() *sfnt.Font
	western func() (definition, compressed []byte)
}

var (
	regular = newTypeface("GoRegular", goregular.TTF)
	bold    = newTypeface("GoBold", gobold.TTF)
	mono    = newTypeface("GoMono", gomono.TTF)
)

func newTypeface(name string, ttf []byte) *typeface {
	t := &typeface{name: name, ttf: ttf}
	t.parsed = sync.OnceValue(func() *sfnt.Font {
		parsed, err := sfnt.Parse(ttf)
		if err != nil {
			panic(err) // The fonts are part of the program, and the tests draw with each.
		}
		return parsed
	})
	t.western = sync.OnceValues(t.cutWestern)
	return t
}

// glyphSpace is the size of the em in a PDF's font metrics.
const glyphSpace = 1000

func (t *typeface) cutWestern() (definition, compressed []byte) {
	var letters []rune
	widths := make([]int, 256)
	for code := ' '; int(code) < len(widths); code++ {
		r := charmap.Windows1252.DecodeByte(byte(code))
		if glyph := t.glyph(r); glyph != 0 {
			advance, _ := t.parsed().GlyphAdvance(nil, glyph, fixed.I(glyphSpace), font.HintingNone)
			letters, widths[code] = append(letters, r), advance.Round()
		}
	}
	// The library writes into the font that it cuts.
	cut := fpdf.UTF8CutFont(bytes.Clone(t.ttf), string(letters))
	var packed bytes.Buffer
	packer := zlib.NewWriter(&packed)
	_, _ = packer.Write(cut) // A bytes.Buffer takes everything.
	_ = packer.Close()
	definition, _ = json.Marshal(map[string]any{
		"Tp": "TrueType", "Name": "FICHAW+" + t.name, "Desc": t.descriptor(), "Cw": widths, "Enc": "cp1252", "File": t.name + ".z", "OriginalSize": len(cut),
	})
	return definition, packed.Bytes()
}

func (t *typeface) descriptor() fpdf.FontDescType {
	const stemWidth = 80
	metrics, _ := t.parsed().Metrics(nil, fixed.I(glyphSpace), font.HintingNone)
	bounds, _ := t.parsed().Bounds(nil, fixed.I(glyphSpace), font.HintingNone)
	d := fpdf.FontDescType{Ascent: metrics.Ascent.Round(), Descent: -metrics.Descent.Round(), CapHeight: metrics.CapHeight.Round(), Flags: fpdf.FontFlagNonsymbolic, StemV: stemWidth}
	d.FontBBox.Xmin, d.FontBBox.Ymin, d.FontBBox.Xmax, d.FontBBox.Ymax = bounds.Min.X.Floor(), -bounds.Max.Y.Ceil(), bounds.Max.X.Ceil(), -bounds.Min.Y.Floor()
	return d
}

func (t *typeface) glyph(r rune) sfnt.GlyphIndex {
	glyph, _ := t.parsed().GlyphIndex(nil, r)
	return glyph
}

// drawable replaces what the font lacks: a letter by its nearest in A to Z, and anything else by a question mark.
func (t *typeface) drawable(text string) string {
	var out strings.Builder
	for _, r := range text {
		if t.glyph(r) != 0 {
			out.WriteRune(r)
		} else if plain := brazil.ASCII(string(r)); length(plain) == len(plain) {
			out.WriteString(plain)
		} else {
			out.WriteByte('?')
		}
	}
	return out.String()
}

// use selects the style, in the embedding that has the text's letters, and returns the text in that one's encoding.
func (s *sheet) use(st style, text string) string {
	family := st.font.name
	encoded, err := charmap.Windows1252.NewEncoder().String(text)
	if err != nil {
		family, encoded = family+"Whole", st.font.drawable(text)
	}
	if !s.fonts[family] && err != nil {
		s.pdf.AddUTF8FontFromBytes(family, "", bytes.Clone(st.font.ttf))
	} else if !s.fonts[family] {
		definition, compressed := st.font.western()
		s.pdf.AddFontFromBytes(family, "", definition, compressed)
	}
	s.fonts[family] = true
	s.pdf.SetFont(family, "", st.size)
	s.pdf.SetTextColor(st.grey, st.grey, st.grey)
	return encoded
}
