package survey

import (
	"image"
	"slices"
)

// Tone describes the grey levels of a print.
type Tone struct {
	// Inverted is set for light ridges on a dark background. The rest means nothing then.
	Inverted bool
	// Ink is the share of the contact that is dark: little for a dry finger, nearly all for a wet one.
	Ink float64
	// Contrast is the usual number of grey levels between ridge and valley.
	Contrast float64
}

func (g *grid) tone(img *image.Gray) Tone {
	var darks, lights, contrasts, means []float32
	for i := range g.all {
		c := &g.all[i]
		if c.contact {
			means = append(means, c.mean)
		}
		if c.contact && c.ridged {
			c.darkest, c.lightest = extremes(img, g.bounds(i))
			darks, lights = append(darks, c.darkest), append(lights, c.lightest)
			contrasts = append(contrasts, c.lightest-c.darkest)
		}
	}
	if len(darks) == 0 {
		return Tone{}
	}
	ink, valley := quantile(darks, inkQuantile), quantile(lights, 1-inkQuantile)
	contrast, limit := median(contrasts), float32(invertedLevel)
	if contrast >= saturatedContrast {
		limit = invertedSaturatedLevel
	}
	return Tone{
		Inverted: g.backgroundLevel() < limit,
		Ink:      float64(min(max((valley-quantile(means, contactQuantile))/max(valley-ink, 1), 0), 1)),
		Contrast: float64(contrast),
	}
}

func extremes(img *image.Gray, square image.Rectangle) (darkest, lightest float32) {
	low, high := uint8(255), uint8(0)
	for y := square.Min.Y; y < square.Max.Y; y += toneStep {
		row := img.Pix[img.PixOffset(square.Min.X, y):][:side]
		for x := 0; x < side; x += toneStep {
			low, high = min(low, row[x]), max(high, row[x])
		}
	}
	return float32(low), float32(high)
}

// backgroundLevel places the bare glass or paper on the scale of the ridges beside it: 1 at their lightest, -1 at their darkest.
// Valleys have the colour of the background, so this tells the polarity. It is 0 where there is no background to see.
func (g *grid) backgroundLevel() float32 {
	var levels []float32
	for i, bare := range g.all {
		if bare.contact || bare.textured {
			continue
		}
		var above, span float32
		column, row := i%g.columns, i/g.columns
		for y := max(row-backgroundReach, 0); y <= min(row+backgroundReach, g.rows-1); y++ {
			for x := max(column-backgroundReach, 0); x <= min(column+backgroundReach, g.columns-1); x++ {
				if c := &g.all[y*g.columns+x]; c.lightest > c.darkest {
					above, span = above+2*bare.mean-c.lightest-c.darkest, span+c.lightest-c.darkest
				}
			}
		}
		if span > 0 {
			levels = append(levels, above/span)
		}
	}
	if len(levels) < leastBackground {
		return 0
	}
	// Shadows and smudges darken a background more often than anything lightens it, so its lighter half decides.
	return (median(levels) + quantile(levels, 0.75)) / 2
}

// quantile reorders values, of which there must be some.
func quantile(values []float32, share float32) float32 {
	slices.Sort(values)
	return values[int(share*float32(len(values)-1)+0.5)]
}

func median(values []float32) float32 { return quantile(values, 0.5) }
