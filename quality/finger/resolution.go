package finger

import (
	"math"

	"ficha/capture"
	"ficha/internal/lang"
	"ficha/quality"
)

// statedDPI returns the first resolution that means something: the enclosing record's, the kiosk's or the file's. Without one it is 0.
func statedDPI(source capture.Picture, kioskDPI int) float64 {
	for _, dpi := range []float64{source.RecordDPI, float64(kioskDPI), fileDPI(source)} {
		if dpi = meaning(dpi); dpi != 0 {
			return dpi
		}
	}
	return 0
}

func fileDPI(source capture.Picture) float64 {
	if source.Format == capture.WSQ && source.DPI == placeholderPPI {
		return 0
	}
	return source.DPI
}

// meaning rounds a resolution, to 500 if it is near enough and to 0 if it is no scanner's.
func meaning(dpi float64) float64 {
	dpi = math.Round(dpi)
	switch {
	case math.Abs(dpi-deliveredDPI) <= dpiTolerance*deliveredDPI:
		return deliveredDPI
	case dpi > highestScreenDPI && dpi <= highestScannerDPI:
		return dpi
	}
	return 0
}

// resolutionFinding weighs the stated resolution against the spacing of the ridges. It returns false if there is nothing to say.
// The severity is Error only if the print cannot be brought to 500 dpi.
func (s *scan) resolutionFinding(o Options) (quality.Finding, bool) {
	if s.statedDPI > 0 && s.statedDPI < deliveredDPI {
		return statedTooCoarse.finding(quality.Error, s.statedDPI).Against(s.statedDPI, atLeast(deliveredDPI, "dpi")), true
	}
	if !s.hasRidges() {
		return quality.Finding{}, false
	}
	spacing, least, most := s.print.Spacing, o.Limits.MinSpacingPx, o.Limits.MaxSpacingPx
	if o.Child {
		least = o.Limits.MinChildSpacingPx
	}
	limit := lang.T("%g to %g pixels between ridges", "de %g a %g pixels entre as cristas").Fill(least, most)
	unstated, doubtful := s.statedDPI == 0, spacing < least*spacingDoubt
	switch {
	// A coarse scan makes the whole finger small, and not only its ridges.
	case spacing < least/spacingDoubt, unstated && spacing < least, unstated && spacing < least*smallFingerDoubt && s.area() < leastArea(spacing, o) && !o.Partial:
		return ridgesTooFine.finding(quality.Error).Against(spacing, limit), true
	case spacing > most:
		return ridgesTooWide.finding(quality.Error).Against(spacing, limit), true
	case spacing < least:
		return ridgesRatherFine.finding(quality.Review).Against(spacing, limit), true
	case unstated && doubtful:
		return resolutionDoubtful.finding(quality.Warning).Against(spacing, limit), true
	case unstated && s.shrunkFrom == 0:
		return resolutionUnstated.finding(quality.Warning).Against(spacing, limit), true
	}
	return quality.Finding{}, false
}
