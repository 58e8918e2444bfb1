package imagefile

import "math"

const centimetresPerInch = 2.54

// nominalDPI are the resolutions that a whole number of pixels per centimetre may stand for.
var nominalDPI = []float64{72, 96, 100, 150, 200, 250, 300, 400, 500, 600, 1000, 1200, 2000, 2400}

// The functions below take the lower of the two axes' resolutions, so as never to claim detail that is not there.

func perInch(x, y float64) float64 { return math.Round(100*min(x, y)) / 100 }

// perCentimetre undoes the writer's rounding: 196 and 197 both mean 500 dpi.
func perCentimetre(x, y float64) float64 {
	stated := min(x, y)
	dpi := stated * centimetresPerInch
	for _, nominal := range nominalDPI {
		if stated == math.Trunc(stated) && math.Abs(dpi-nominal) < centimetresPerInch {
			return nominal
		}
	}
	return math.Round(dpi)
}

func perMetre(x, y float64) float64 { return perCentimetre(x/100, y/100) }

// likelier returns the first resolution, unless it is missing or only a screen default and there is a second.
func likelier(first, second float64) float64 {
	if second > 0 && (first <= 1 || first == 72 || first == 96) {
		return second
	}
	return first
}
