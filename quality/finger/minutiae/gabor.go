package minutiae

import (
	"math"
	"sync"

	"ficha/quality/finger/minutiae/internal/kernel"
)

// enhance filters each cell with the complex Gabor filter that suits its ridges.
func (c *canvas) enhance() {
	bank := filters()
	for _, s := range c.inked {
		i, shape := s.cell, 0
		for shape < len(straightnessFor) && c.straightness[i] >= straightnessFor[shape] {
			shape++
		}
		kernel.Filter(c.even, c.odd, c.ridges, s.sample, c.stride, bank.tunedFor(c.normal[i], c.frequency[i], shape))
	}
}

// envelope is the standard deviations of a filter across and along the ridges, in pixels.
type envelope struct{ across, along float64 }

const (
	bankNormals     = 32
	bankFrequencies = 10
)

type filterBank struct {
	broad [bankNormals][]kernel.Tap
	tuned [len(tunedEnvelopes)][bankFrequencies][bankNormals][]kernel.Tap
}

var filters = sync.OnceValue(newFilterBank)

const frequencyStep = (maxFrequency - minFrequency) / (bankFrequencies - 1)

func newFilterBank() *filterBank {
	bank := new(filterBank)
	for n := range bankNormals {
		normal := (float64(n) + 0.5) * math.Pi / bankNormals
		bank.broad[n] = gaborTaps(normal, usualFrequency, broadEnvelope)
		for shape, e := range tunedEnvelopes {
			for f := range bankFrequencies {
				bank.tuned[shape][f][n] = gaborTaps(normal, minFrequency+float64(f)*frequencyStep, e)
			}
		}
	}
	return bank
}

func (b *filterBank) broadFor(normal uint8) []kernel.Tap { return b.broad[normal/(256/bankNormals)] }

func (b *filterBank) tunedFor(normal uint8, frequency float32, shape int) []kernel.Tap {
	return b.tuned[shape][int((frequency-minFrequency)/frequencyStep+0.5)][normal/(256/bankNormals)]
}

// gaborTaps returns a filter that passes its own wave at full amplitude. It takes every other pixel,
// as on a chessboard, which the band-passed print allows.
func gaborTaps(normal, frequency float64, e envelope) []kernel.Tap {
	var taps []kernel.Tap
	var weights [][2]float64
	var gain float64
	sin, cos := math.Sincos(normal)
	for dy := 0; dy <= kernel.Reach; dy++ {
		for dx := -kernel.Reach; dx <= kernel.Reach; dx++ {
			across, along := float64(dx)*cos+float64(dy)*sin, float64(dy)*cos-float64(dx)*sin
			spread := across*across/(e.across*e.across) + along*along/(e.along*e.along)
			if (dx+dy)%2 != 0 || dy == 0 && dx < 0 || spread > envelopeReach*envelopeReach {
				continue
			}
			w := math.Exp(-spread / 2)
			if dx == 0 && dy == 0 {
				w /= 2
			}
			odd, even := math.Sincos(frequency * across)
			taps, weights = append(taps, kernel.Tap{DX: int16(dx), DY: int16(dy)}), append(weights, [2]float64{w * even, -w * odd})
			gain += w
		}
	}
	for i, w := range weights {
		taps[i].Even, taps[i].Odd = int16(math.Round(kernel.One*w[0]/gain)), int16(math.Round(kernel.One*w[1]/gain))
	}
	return taps
}
