package card

import "image"

// holdsPrint counts patches of ridges or solid ink. It passes over the outer ring, where a neighbouring print may stray.
func (b box) holdsPrint(dpi float64) bool {
	side, patches := max(int(patchSide*dpi/millimetresPerInch), 2), 0
	for y := side; y+2*side <= b.Rect.Dy(); y += side {
		for x := side; x+2*side <= b.Rect.Dx(); x += side {
			if b.printed(image.Pt(x, y), side) {
				patches++
			}
			if patches == minPatches {
				return true
			}
		}
	}
	return false
}

func (b box) printed(corner image.Point, side int) bool {
	pix, sum, inked := b.Pix[b.PixOffset(corner.X, corner.Y):], 0, 0
	for y := range side {
		for _, v := range pix[y*b.Stride:][:side] {
			sum += int(v)
			if int(v) < int(b.paper)-inkContrast {
				inked++
			}
		}
	}
	mean := sum / (side * side)
	if int(b.paper)-mean < ridgeSwing {
		return false
	}
	return float64(inked) >= inkShare*float64(side*side) ||
		max(crossings(pix, side, 1, b.Stride, mean), crossings(pix, side, b.Stride, 1, mean)) >= minCrossings*side
}

// crossings counts the swings from light to dark and back on every line of a patch. Averaging four pixels keeps out the grain.
func crossings(pix []uint8, side, step, nextLine, mean int) (count int) {
	for line := range side {
		last := 0
		for i := line * nextLine; i < line*nextLine+side*step; i += step {
			grey := (int(pix[i]) + int(pix[i+step]) + int(pix[i+nextLine]) + int(pix[i+step+nextLine])) / 4
			if now := (grey - mean) / ridgeSwing; now != 0 {
				if now*last < 0 {
					count++
				}
				last = now
			}
		}
	}
	return count
}
