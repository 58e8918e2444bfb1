package survey

import (
	"image"
	"math"
)

// Tone describes the grey levels of a print.
type Tone struct {
	Ink, Contrast                                                                 float64
	Margin, Flat, Skew, Fine, Slope, Paper, Dark, Light, Mean, P25, P50, P75, All float64
}

func (g *grid) tone(img *image.Gray) (t Tone) {
	var counts [256]float64
	var n, sum, dev, nr float64
	var f2, f3, rm float64
	for i, c := range g.all {
		if !c.contact {
			continue
		}
		b := g.bounds(i)
		var m3 float64
		for y := b.Min.Y; y < b.Max.Y; y += toneStep {
			for x := b.Min.X; x < b.Max.X; x += toneStep {
				v := img.Pix[y*img.Stride+x]
				counts[v]++
				n++
				sum += float64(v)
				if c.ridged {
					d := (float64(v) - float64(c.mean)) / float64(c.deviation)
					m3 += d * d * d / 64
					if x > 2 && y > 2 && x+2 < img.Rect.Max.X && y+2 < img.Rect.Max.Y {
						ax, ay := int(math.Round(float64(-c.acrossY*2.4))), int(math.Round(float64(c.acrossX*2.4)))
						o := ay*img.Stride + ax
						e := (2*float64(v) - float64(img.Pix[y*img.Stride+x+o]) - float64(img.Pix[y*img.Stride+x-o])) / float64(c.deviation)
						f2 += e * e
						f3 += e * e * e
					}
				}
			}
		}
		if c.ridged {
			nr++
			dev += float64(c.deviation)
			rm += float64(c.mean)
			t.Skew += m3
		}
	}
	if nr == 0 {
		return t
	}
	t.Skew /= nr
	dev /= nr
	rm /= nr
	t.Fine = f3 / (nr * 64) / math.Pow(f2/(nr*64), 1.5)
	var cum float64
	for v, k := range counts {
		if cum <= toneTail*n {
			t.Dark = float64(v)
		}
		if cum <= (1-toneTail)*n {
			t.Light = float64(v)
		}
		cum += k
	}
	t.Mean = sum / n
	t.Contrast = t.Light - t.Dark
	t.Ink = (t.Light - t.Mean) / t.Contrast
	var flats []float32
	var buffer [8]int
	var sxy, sxx, syy, md, mm, k float64
	for i, c := range g.all {
		near := c.contact
		for _, j := range g.neighbours(buffer[:0], i) {
			near = near || g.all[j].contact
		}
		if !near {
			continue
		}
		if !c.contact && float64(c.deviation) < texturedShare*dev {
			flats = append(flats, c.mean)
		}
		d, m := float64(c.deviation), float64(c.mean)
		k++
		md += d
		mm += m
		sxy += d * m
		sxx += d * d
		syy += m * m
	}
	t.Slope = -(sxy - md*mm/k) / math.Sqrt((sxx-md*md/k)*(syy-mm*mm/k))
	t.Flat = float64(len(flats))
	if len(flats) > 0 {
		t.Paper = float64(median(flats))
		t.Margin = (t.Paper - rm) / dev
		pos := func(v float32) float64 { return (float64(v) - t.Dark) / t.Contrast }
		t.P25, t.P50, t.P75 = pos(flats[len(flats)/4]), pos(flats[len(flats)/2]), pos(flats[len(flats)*3/4])
		flats = flats[:0]
		for _, c := range g.all {
			if !c.contact {
				flats = append(flats, c.mean)
			}
		}
		t.All = pos(median(flats))
	}
	return t
}
