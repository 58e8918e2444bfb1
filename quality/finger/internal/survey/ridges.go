package survey

import (
	"image"

	"ficha/quality/finger/internal/kernel"
)

// findRidges marks the cells whose profile repeats as their neighbours' does, which noise and photographs seldom manage.
// Step is the distance between a profile's points, and coarsest the largest spacing that counts.
func (g *grid) findRidges(img *image.Gray, step, coarsest float32) {
	reach := int(step*profileLength/2) + 2
	room := image.Rect(reach, reach, img.Rect.Dx()-reach, img.Rect.Dy()-reach)
	if min(img.Rect.Dx(), img.Rect.Dy()) < 2*reach {
		return
	}
	var s sampler
	for i := range g.all {
		if c := &g.all[i]; c.deviation >= leastDeviation && c.coherence >= leastCoherence {
			centre := g.bounds(i).Min.Add(image.Pt(side/2, side/2))
			centre = image.Pt(min(max(centre.X, room.Min.X), room.Max.X), min(max(centre.Y, room.Min.Y), room.Max.Y))
			period, regularity := repetition(s.profile(img, centre, step*c.acrossX, step*c.acrossY), c.deviation)
			// A profile holds few coarse ridges, so chance repeats it more easily and more is asked of it.
			c.spacing, c.regularity = step*period, regularity
			c.repeats = step*period <= coarsest && regularity >= leastRegularity*max(1, period/coarsePeriod)
		}
	}
	var buffer [8]int
	for i := range g.all {
		c, agreeing := &g.all[i], 0
		if c.ridged = false; !c.repeats {
			continue
		}
		for _, j := range g.neighbours(buffer[:0], i) {
			if o := &g.all[j]; o.repeats && max(o.spacing, c.spacing) <= spacingRatio*min(o.spacing, c.spacing) {
				agreeing++
			}
		}
		c.ridged = agreeing >= leastAgreeing
	}
}

type sampler struct {
	grid    kernel.Grid
	window  kernel.Window
	leveled [profileLength]int64
}

// profile returns the grey levels across the ridges, less their local mean.
func (s *sampler) profile(img *image.Gray, centre image.Point, acrossX, acrossY float32) *[profileLength]int64 {
	const unit = 1 << kernel.Fraction
	dx, dy := int32(acrossX*unit), int32(acrossY*unit)
	for i := range int32(side) {
		s.grid.AcrossX[i], s.grid.AcrossY[i] = i*dx, i*dy
	}
	// The grid counts from a corner nearby, so that its coordinates fit however large the image is.
	corner := image.Pt(max(centre.X-profileLength, 0), max(centre.Y-profileLength, 0))
	centre, size := centre.Sub(corner), img.Rect.Max.Sub(corner)
	var running [profileLength + 1]int32
	for half := range int32(2) {
		for l := range profileLines {
			along := (float32(l) - (profileLines-1)/2.0) * lineStep
			s.grid.AlongX[l] = int32(centre.X)*unit + (half-1)*side*dx - int32(along*float32(dy))
			s.grid.AlongY[l] = int32(centre.Y)*unit + (half-1)*side*dy + int32(along*float32(dx))
		}
		s.window.Sample(&s.grid, profileLines, img.Pix[img.PixOffset(corner.X, corner.Y):], img.Stride, size.X, size.Y)
		for i, v := range &s.window.Profile {
			at := int(half)*side + i
			running[at+1] = running[at] + v
		}
	}
	for i := range s.leveled {
		from := min(max(i-trendSpan/2, 0), profileLength-trendSpan)
		s.leveled[i] = int64(trendSpan*(running[i+1]-running[i]) - (running[from+trendSpan] - running[from]))
	}
	return &s.leveled
}

// repetition returns the first period of a profile's autocorrelation, and its height there, which counts only as far as a trough comes before.
func repetition(profile *[profileLength]int64, deviation float32) (period, regularity float32) {
	energy := correlation(profile, 0)
	var sum int64
	for _, v := range profile {
		sum += max(v, -v)
	}
	if mean := float32(sum) / profileLength; mean*mean <= leastFill*energy || mean < leastSwing*deviation*profileLines*trendSpan {
		return 0, 0
	}
	before, here, trough := energy, correlation(profile, 1), float32(0)
	for lag := 1; lag <= longestPeriod; lag++ {
		after := correlation(profile, lag+1)
		trough = min(trough, here)
		if lag >= shortestPeriod && trough < 0 && here > 0 && here > before && here >= after {
			return float32(lag) + (after-before)/(2*(2*here-before-after)), min(here, -trough*peakPerTrough) / energy
		}
		before, here = here, after
	}
	return 0, 0
}

func correlation(profile *[profileLength]int64, lag int) float32 {
	var sum int64
	shifted := profile[lag:]
	for i, v := range profile[:len(shifted)] {
		sum += v * shifted[i]
	}
	return float32(sum) / float32(len(shifted))
}
