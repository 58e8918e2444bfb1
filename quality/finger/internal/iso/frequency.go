package iso

import "math"

const nyquist = block / 2

// waves holds the cosine and sine of each frequency at each place in a quarter of the window.
var waves = func() (table [nyquist + 1][nyquist / 2][2]float64) {
	for frequency := range table {
		for i := range table[frequency] {
			sin, cos := math.Sincos(2 * math.Pi * float64(frequency*i) / block)
			table[frequency][i] = [2]float64{cos, sin}
		}
	}
	return table
}()

// peakShare is FDA: the share of a profile's spectrum that lies at its strongest frequency.
func peakShare(profile *[block]int32) float64 {
	amplitudes := spectrum(profile)
	peak, total := 1, -amplitudes[nyquist]
	for frequency := 1; frequency <= nyquist; frequency++ {
		total += amplitudes[frequency]
		if amplitudes[frequency] > amplitudes[peak]+roundingNoise {
			peak = frequency
		}
	}
	if peak == 1 || total < roundingNoise {
		return 1
	}
	above := min(peak+1, block-peak-1)
	return (amplitudes[peak] + sideBinWeight*(amplitudes[peak-1]+amplitudes[above])) / total
}

// roundingNoise is an amplitude too small to come from whole pixels.
const roundingNoise = 1e-7

// spectrum returns the amplitudes of the discrete Fourier transform. The waves' symmetries fold the profile to a quarter.
func spectrum(p *[block]int32) (amplitudes [nyquist + 1]float64) {
	const quarter = nyquist / 2
	var folded [2][quarter][2]float64 // for even and odd frequencies
	folded[0][0][0], folded[1][0][0] = float64(p[0]+p[nyquist]), float64(p[0]-p[nyquist])
	for i := 1; i < quarter; i++ {
		a, b, c, d := p[i], p[nyquist-i], p[nyquist+i], p[block-i]
		folded[0][i] = [2]float64{float64(a + b + c + d), float64(a - b + c - d)}
		folded[1][i] = [2]float64{float64(a - b - c + d), float64(a + b - c - d)}
	}
	// At a quarter turn each wave is 1, 0 or -1.
	sum, difference := float64(p[quarter]+p[block-quarter]), float64(p[quarter]-p[block-quarter])
	atQuarter := [4][2]float64{{sum, 0}, {0, difference}, {-sum, 0}, {0, -difference}}
	for frequency := 1; frequency <= nyquist; frequency++ {
		re, im := atQuarter[frequency%4][0], atQuarter[frequency%4][1]
		for i, v := range &folded[frequency%2] {
			re += v[0] * waves[frequency][i][0]
			im += v[1] * waves[frequency][i][1]
		}
		amplitudes[frequency] = math.Sqrt(re*re + im*im)
	}
	return amplitudes
}
