package cardpdf

import (
	"slices"
	"strings"
	"sync"

	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/sfnt"

	"ficha/internal/brazil"
)

// Type sizes are in points.
const (
	mmPerPoint   = 25.4 / 72
	smallestType = 4.3
	typeStep     = 0.1
	leading      = 1.14
	ascent       = 0.9
	smallestGap  = 0.35 // mm between items
	largestGap   = 2.3
	labelHeight  = 1.7

	slightlySmaller = 0.82
	leadingItemType = 5.6 // The leading item goes below this only after the others have.
)

var labelStyle = style{medium, 3.9, grey}

type style struct {
	face   string
	size   float64
	colour colour
}

func (st style) lineHeight() float64 { return st.size * mmPerPoint * leading }

// item is a text under its label.
type item struct {
	label, text string
	style
	// isName shortens the text to initials, where any other is cut.
	isName bool
	// leads makes it the last to be set smaller.
	leads bool
}

// line writes on a baseline. anchor is the share of the text that lies left of x.
func (s sheet) line(text string, st style, x, baseline, anchor float64) {
	s.SetFont(st.face, "", st.size)
	s.SetTextColor(st.colour.r, st.colour.g, st.colour.b)
	s.Text(x-anchor*s.GetStringWidth(text), baseline, text)
}

// stack sets items one below another. Until they fit the box, the tallest is set smaller and, as a last resort, shortened.
func (s sheet) stack(b box, items ...item) {
	items = slices.DeleteFunc(items, func(it item) bool { return strings.TrimSpace(it.text) == "" })
	for i := range items {
		items[i].label, items[i].text = printable(items[i].label), printable(items[i].text)
		s.avoidBreaks(&items[i], b.w)
	}
	spare := s.spare(b, items)
	for ; spare < 0 && s.reduce(items, b.w); spare = s.spare(b, items) {
	}
	y := b.y
	for _, it := range items {
		if it.label != "" {
			s.line(s.wrap(it.label, labelStyle, b.w)[0], labelStyle, b.x, y+ascent*labelStyle.size*mmPerPoint, 0)
			y += labelHeight
		}
		for _, line := range s.wrap(it.text, it.style, b.w) {
			s.line(line, it.style, b.x, y+ascent*it.size*mmPerPoint, 0)
			y += it.lineHeight()
		}
		y += min(smallestGap+spare/float64(len(items)), largestGap)
	}
}

// avoidBreaks prefers slightly smaller type to a second line, and any smaller type to breaking a number in two.
func (s sheet) avoidBreaks(it *item, width float64) {
	for st := it.style; st.size >= max(slightlySmaller*it.size, smallestType); st.size -= typeStep {
		if len(s.wrap(it.text, st, width)) == 1 {
			it.style = st
			return
		}
	}
	for word := range strings.FieldsSeq(it.text) {
		for it.size > smallestType && len(s.wrap(word, it.style, width)) > 1 {
			it.size -= typeStep
		}
	}
}

func (s sheet) spare(b box, items []item) float64 {
	spare := b.h + smallestGap
	for _, it := range items {
		spare -= s.height(it, b.w) + smallestGap
		if it.label != "" {
			spare -= labelHeight
		}
	}
	return spare
}

func (s sheet) height(it item, width float64) float64 {
	return float64(len(s.wrap(it.text, it.style, width))) * it.lineHeight()
}

// reduce takes one step, and reports false if there is none left.
func (s sheet) reduce(items []item, width float64) bool {
	tallest := func(eligible func(item) bool) (found *item) {
		for i, it := range items {
			if eligible(it) && (found == nil || s.height(it, width) > s.height(*found, width)) {
				found = &items[i]
			}
		}
		return found
	}
	wraps := func(it item) bool { return len(s.wrap(it.text, it.style, width)) > 1 }
	it := tallest(func(it item) bool {
		return it.size > smallestType && wraps(it) && (!it.leads || it.size > leadingItemType)
	})
	if it == nil {
		it = tallest(func(it item) bool { return it.size > smallestType && !it.leads })
	}
	if it == nil {
		it = tallest(func(it item) bool { return it.size > smallestType })
	}
	if it != nil {
		it.size -= typeStep
		return true
	}
	if it = tallest(wraps); it != nil {
		it.text = shortened(*it)
	}
	return it != nil
}

func shortened(it item) string {
	const longestParticle = 3 // DE, DA, DOS
	words := strings.Fields(it.text)
	for i := len(words) - 2; it.isName && i > 0; i-- {
		if letters := []rune(words[i]); len(letters) > longestParticle {
			words[i] = string(letters[:1]) + "."
			return strings.Join(words, " ")
		}
	}
	if it.isName && len(words) > 2 {
		return strings.Join(slices.Delete(words, len(words)-2, len(words)-1), " ")
	}
	letters := []rune(strings.TrimSuffix(it.text, "…"))
	return strings.TrimSpace(string(letters[:len(letters)-1])) + "…"
}

// wrap breaks text at spaces, and within a word only if it is wider than a line.
func (s sheet) wrap(text string, st style, width float64) (lines []string) {
	s.SetFont(st.face, "", st.size)
	start, lastSpace, used := 0, -1, 0.0
	for i, r := range text {
		if r == ' ' {
			lastSpace = i
		}
		if used += s.GetStringWidth(string(r)); used <= width || r == ' ' || i == start {
			continue
		}
		end, next := i, i
		if lastSpace > start {
			end, next = lastSpace, lastSpace+1
		}
		lines, start = append(lines, text[start:end]), next
		used = s.GetStringWidth(text[start:i] + string(r))
	}
	return append(lines, text[start:])
}

var typeface = sync.OnceValues(func() (*sfnt.Font, error) { return sfnt.Parse(goregular.TTF) })

// printable spells a letter that the typeface lacks without its accents, and drops what is left over.
func printable(text string) string {
	font, err := typeface()
	has := func(r rune) bool {
		if err != nil || r < ' ' || r > 0xFFFF {
			return false
		}
		glyph, _ := font.GlyphIndex(nil, r)
		return glyph != 0
	}
	var out strings.Builder
	for _, r := range strings.Join(strings.Fields(text), " ") {
		spelled := string(r)
		if !has(r) {
			spelled = brazil.ASCII(spelled)
		}
		for _, letter := range spelled {
			if has(letter) {
				out.WriteRune(letter)
			}
		}
	}
	return out.String()
}
