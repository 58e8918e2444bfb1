package fmr

import (
	"cmp"
	"math"
	"slices"

	"ficha/capture/internal/iso"
	"ficha/internal/lang"
)

const (
	maxMinutiae       = 255
	maxViewsPerFinger = 16
	minPerCentimetre  = 99
	// endingOnSkeleton says that a ridge ending is placed where the ridge's skeleton ends.
	endingOnSkeleton = 1
)

// Encode writes an ISO/IEC 19794-2:2011 record. A view holds 255 minutiae at most, so of more it keeps the best.
func Encode(record Record) ([]byte, error) {
	if len(record.Views) > maxViews {
		return nil, lang.Errorf("a minutiae record holds at most %d views", "um registro de minúcias comporta no máximo %d vistas", maxViews)
	}
	var body []byte
	var seen [math.MaxUint8 + 1]int
	for _, v := range record.Views {
		if err := v.validate(); err != nil {
			return nil, err
		}
		if seen[v.Position] == maxViewsPerFinger {
			return nil, lang.Errorf("a minutiae record holds at most %d views of one finger",
				"um registro de minúcias comporta no máximo %d vistas de um dedo", maxViewsPerFinger)
		}
		body = iso.AppendBlock(body, v.representation(seen[v.Position]))
		seen[v.Position]++
	}
	out := iso.Append([]byte(magic+version2011), 4, header2011+len(body))
	out = append(iso.Append(out, 2, len(record.Views)), 0) // no certificates
	return append(out, body...), nil
}

func (v View) validate() error {
	for _, dpi := range []int{v.DPI, cmp.Or(v.VerticalDPI, v.DPI)} {
		if n := iso.PerCentimetre(dpi); n < minPerCentimetre || n > math.MaxUint16 {
			return lang.Errorf("a minutiae record cannot state %d dpi", "um registro de minúcias não pode declarar %d dpi", dpi)
		}
	}
	if !fits(v.Width, v.Height) {
		return lang.Errorf("a minutiae record cannot describe an image of %dx%d",
			"um registro de minúcias não pode descrever uma imagem de %dx%d", v.Width, v.Height)
	}
	for _, m := range v.Minutiae {
		if !fits(m.X, m.Y) || m.Type > Bifurcation {
			return lang.Errorf("a minutia's place or type is out of range", "a posição ou o tipo de uma minúcia está fora do intervalo")
		}
	}
	return nil
}

func fits(x, y int) bool { return min(x, y) >= 0 && max(x, y) <= coordinateMax }

func (v View) representation(number int) []byte {
	out := append(iso.StartRepresentation(v.Quality), v.Position, byte(number))
	out = iso.Append(out, 2, iso.PerCentimetre(v.DPI))
	out = iso.Append(out, 2, iso.PerCentimetre(cmp.Or(v.VerticalDPI, v.DPI)))
	out = iso.Append(iso.Append(append(out, v.Impression), 2, v.Width), 2, v.Height)
	minutiae := best(v.Minutiae)
	out = append(out, minutiaBytes<<4|endingOnSkeleton, byte(len(minutiae)))
	for _, m := range minutiae {
		out = iso.Append(iso.Append(out, 2, int(m.Type)<<typeShift|m.X), 2, m.Y)
		out = append(out, m.Angle, byte(iso.Score(int(m.Quality))))
	}
	return iso.Append(out, 2, 0) // no extended data
}

func best(minutiae []Minutia) []Minutia {
	if len(minutiae) <= maxMinutiae {
		return minutiae
	}
	byQuality := func(a, b Minutia) int { return cmp.Compare(b.Quality, a.Quality) }
	return slices.SortedStableFunc(slices.Values(minutiae), byQuality)[:maxMinutiae]
}
