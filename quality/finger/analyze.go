package finger

import (
	"context"
	"image"
	"math"

	"ficha/quality"
	"ficha/quality/finger/internal/estimate"
	"ficha/quality/finger/internal/iso"
	"ficha/quality/finger/minutiae"
)

// The names of our own measures. Those of ISO/IEC 29794-4 are in package iso.
const (
	measureScore     = "nfiq2_estimate"
	measureNFIQ2     = "nfiq2"
	measureMinutiae  = "minutiae"
	measureArea      = "area_mm2"
	measureSpacing   = "ridge_spacing_px"
	measureInk       = "ink"
	measureContrast  = "ridge_contrast"
	measureOffCentre = "off_centre"
	measureDPI       = "stated_dpi"
)

// analyze measures one view of a scan, and judges both.
func analyze(ctx context.Context, s *scan, v view, o Options) (Analysis, error) {
	if err := ctx.Err(); err != nil {
		return Analysis{}, err
	}
	measures, template := measure(s, v, o)
	findings, notAssessed := judge(s, measures, o)
	if o.NFIQ2 != "" {
		score, scored, err := runNFIQ2(ctx, o.NFIQ2, v.Gray)
		switch {
		case err != nil:
			return Analysis{}, err
		case scored:
			measures[measureNFIQ2] = score
		default:
			notAssessed = append(notAssessed, codeNFIQ2)
		}
	}
	for i := range findings {
		findings[i].Subject = string(o.Slot)
	}
	return Analysis{Result: quality.NewResult(measures, notAssessed, findings), Template: template}, nil
}

// measure takes the operator's measures from the scan, since the white that pads a delivered image would sway them, and the rest from the view.
func measure(s *scan, v view, o Options) (map[string]float64, *minutiae.Template) {
	var template *minutiae.Template
	if !s.blank(o) {
		template = minutiae.Extract(v.Gray)
	}
	standard := iso.Measure(v.Gray, estimate.Places(template))
	measures := standard.Named()
	measures[measureScore] = 0
	if s.statedDPI > 0 {
		measures[measureDPI] = s.statedDPI
	}
	if !s.hasRidges() {
		return measures, template
	}
	measures[measureScore] = math.Round(min(estimate.Score(estimate.Describe(standard, v.print, template)), ceiling(s.print.Purity)))
	measures[measureArea] = s.area()
	measures[measureSpacing] = hundredths(s.print.Spacing)
	measures[measureInk] = hundredths(s.print.Ink)
	measures[measureContrast] = s.print.Contrast
	measures[measureOffCentre] = hundredths(offCentre(s.print.Centre, s.Rect.Size()))
	return measures, template
}

// ceiling keeps down the score of an image that is mostly something else than ridges. NFIQ 2 takes any image for a finger.
func ceiling(purity float64) float64 {
	if purity < doubtfulPurity {
		return 100 * purity
	}
	return 100
}

// offCentre is the larger of a point's distances from the middle, each as a share of that side.
func offCentre(p, size image.Point) float64 {
	return max(math.Abs(float64(p.X)/float64(size.X)-0.5), math.Abs(float64(p.Y)/float64(size.Y)-0.5))
}

func hundredths(v float64) float64 { return math.Round(100*v) / 100 }
