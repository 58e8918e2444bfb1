package minutiae

import (
	"cmp"
	"math"
	"slices"

	"ficha/capture"
	"ficha/capture/fmr"
)

const (
	dpi               = 500
	unknownImpression = 29
)

// View returns the minutiae for an ISO/IEC 19794-2 record. The print's quality and the kind of impression
// are marked unknown, for the caller to fill in.
func (t *Template) View(position capture.Position) fmr.View {
	v := fmr.View{Position: uint8(position), Impression: unknownImpression, Width: t.Width, Height: t.Height, DPI: dpi, Quality: fmr.NoQuality}
	for _, m := range t.Minutiae {
		v.Minutiae = append(v.Minutiae, fmr.Minutia(m))
	}
	return v
}

// FromView makes a template of a record's minutiae, brought to 500 dpi. Such a template knows nothing of the ridges
// between them, so it matches less surely than one from Extract.
func FromView(v fmr.View) *Template {
	across := cmp.Or(v.DPI, dpi)
	down := cmp.Or(v.VerticalDPI, across)
	scale := func(pixels, from int) int { return int(math.Round(float64(pixels) * dpi / float64(from))) }
	t := &Template{Width: scale(v.Width, across), Height: scale(v.Height, down)}
	for _, m := range v.Minutiae {
		m.X, m.Y = scale(m.X, across), scale(m.Y, down)
		// Some writers put 0 where they mean that they have no quality to give.
		if m.Quality == 0 || m.Quality > 100 {
			m.Quality = assumedQuality
		}
		if m.Type > Bifurcation {
			m.Type = Other
		}
		t.Minutiae = append(t.Minutiae, Minutia(m))
	}
	slices.SortStableFunc(t.Minutiae, betterFirst)
	t.Minutiae = t.Minutiae[:min(len(t.Minutiae), maxMinutiae)]
	return t
}

func betterFirst(a, b Minutia) int { return cmp.Compare(b.Quality, a.Quality) }
