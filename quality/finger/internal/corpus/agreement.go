package corpus

import "math"

// HeldOut is the sensor that the built-in score model never saw.
const HeldOut = "fvc2004_db2_b"

// Agreement pairs estimates with the true values.
type Agreement [][2]float64

// MeanError is the mean absolute difference.
func (a Agreement) MeanError() (mean float64) {
	for _, pair := range a {
		mean += math.Abs(pair[0]-pair[1]) / float64(len(a))
	}
	return mean
}

// Correlation is Pearson's r.
func (a Agreement) Correlation() float64 {
	var x, y, xx, yy, xy float64
	for _, p := range a {
		x, y, xx, yy, xy = x+p[0], y+p[1], xx+p[0]*p[0], yy+p[1]*p[1], xy+p[0]*p[1]
	}
	n := float64(len(a))
	return (n*xy - x*y) / math.Sqrt((n*xx-x*x)*(n*yy-y*y))
}
