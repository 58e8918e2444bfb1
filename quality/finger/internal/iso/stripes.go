package iso

import (
	"math"
	"math/bits"

	"ficha/quality/finger/internal/kernel"
)

// stripes has a bit for each place across a window, set on a ridge.
type stripes uint32

// findStripes fits a line to the profile: ridges are the places darker than the line.
func findStripes(profile *[block]int32) (s stripes, line [block]float64) {
	const middle, spread = (block + 1) / 2.0, block * (block*block - 1) / 12.0
	var sum, moment int32
	for i, v := range profile {
		sum += v
		moment += v * int32(i+1)
	}
	slope := (float64(moment) - middle*float64(sum)) / spread / kernel.Lines
	intercept := float64(sum)/(block*kernel.Lines) - slope*middle
	// The standard rounds the fit, so that all processors break ties alike.
	slope, intercept = math.Round(slope*1e10)/1e10, math.Round(intercept*1e10)/1e10
	for i, v := range profile {
		line[i] = float64(float64(i+1)*slope) + intercept
		s |= stripes(math.Float64bits(float64(v)/kernel.Lines-line[i])>>63) << i
	}
	return s, line
}

func (s stripes) ridgeAt(i int) bool { return s>>i&1 == 1 }

// ends appends the last place of each stripe that another follows within the first places.
func (s stripes) ends(dst []int, places int) []int {
	for changes := uint32(s^s>>1) & (1<<(places-1) - 1); changes != 0; changes &= changes - 1 {
		dst = append(dst, bits.TrailingZeros32(changes))
	}
	return dst
}

// plausible reports whether the mean widths of ridges and valleys are those of skin.
func (s stripes) plausible() bool {
	var buffer [block]int
	var widths, counts [2]float64 // of valleys, then ridges
	previous := 0
	for _, end := range s.ends(buffer[:0], block) {
		widths[s>>end&1] += float64(end-previous) / widthUnit
		counts[s>>end&1]++
		previous = end
	}
	valley, ridge := widths[0]*(1/max(counts[0], 1)), widths[1]*(1/max(counts[1], 1))
	return ridge >= narrowestRidge/widthUnit && valley >= narrowestValley/widthUnit && max(ridge, valley) <= widest/widthUnit
}

// clarity is LCS: one less the mean share of ridge and valley pixels that are on the wrong side of the line.
func clarity(w *kernel.Window) float64 {
	s, line := findStripes(&w.Profile)
	if !s.plausible() {
		return 0
	}
	var levels [block]int32
	for i, level := range &line {
		levels[i] = int32(math.Ceil(level))
	}
	var dark [2]int32 // in valleys, then ridges
	for i, count := range w.Darker(&levels) {
		dark[s>>i&1] += count
	}
	ridges := int32(bits.OnesCount32(uint32(s))) * kernel.Lines
	valleys := block*kernel.Lines - ridges
	return 1 - (float64(dark[0])/float64(valleys)+float64(ridges-dark[1])/float64(ridges))/2
}

// addWidthRatios is RVU: the ratios of neighbouring whole stripes. NFIQ 2 leaves out the last place and the first whole stripe,
// and takes the ratios from the far end while it tells ridge from valley at the near one.
func addWidthRatios(h *Histogram, profile *[block]int32) {
	var buffer [block]int
	s, _ := findStripes(profile)
	ends := s.ends(buffer[:0], block-1)
	if len(ends) == 0 {
		return
	}
	invert := s.ridgeAt(ends[0])
	for i := len(ends) - 1; i >= 3; i-- {
		ratio := float64(ends[i]-ends[i-1]) / float64(ends[i-1]-ends[i-2])
		if invert {
			ratio = 1 / ratio
		}
		h.add(ratio)
		invert = !invert
	}
}
