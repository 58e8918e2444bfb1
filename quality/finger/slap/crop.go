package slap

import (
	"image"
	"math"
	"math/cmplx"
	"slices"
)

// crop returns one fingertip upright, with the other fingers and whatever lies beyond the image painted as paper.
func (s *skin) crop(img *image.Gray, f finger, pads []pad) *image.Gray {
	lean := nearestSquare(f.lean)
	b, back := f.tipBox(lean), cmplx.Conj(lean.upright())
	left, top := math.Floor((b.left-cropMargin)*cell), math.Floor((b.top-cropMargin)*cell)
	out := image.NewGray(image.Rect(0, 0, int((b.right+cropMargin)*cell-left), int((b.bottom+cropMargin)*cell-top)))
	others := s.cellsOfOthers(f, pads)
	width, height := float64(img.Rect.Dx()), float64(img.Rect.Dy())
	for row := range out.Rect.Dy() {
		line := out.Pix[row*out.Stride:][:out.Stride]
		for col := range line {
			from := complex(left+float64(col)+0.5, top+float64(row)+0.5) * back
			x, y := real(from), imag(from)
			if x < 0 || y < 0 || x >= width || y >= height || others[s.cellAt(int(x), int(y))] {
				line[col] = s.paper
			} else {
				line[col] = sample(img, x-0.5, y-0.5)
			}
		}
	}
	return out
}

// nearestSquare rounds a slight lean to a quarter turn, which keeps the pixels as they were captured.
func nearestSquare(d direction) direction {
	if square := math.Round(float64(d)/(math.Pi/2)) * math.Pi / 2; math.Abs(float64(d)-square) < minTurn {
		return direction(square)
	}
	return d
}

// tipBox frames the last joint. A crease may have cut its pad short, or the pad may run on into the next joint.
func (f finger) tipBox(lean direction) box {
	tip := f.pads[0].box(lean)
	length := min(max(tip.bottom-tip.top, shortestTip*tip.width()), longestTip*tip.width(), maxTipLength)
	limit := tip.top + length
	tip.bottom = min(tip.bottom, limit)
	for _, p := range f.pads[1:] {
		if rest := boxOf(p.places, lean, limit); rest.width() > 0 {
			tip = box{min(tip.left, rest.left), max(tip.right, rest.right), tip.top, max(tip.bottom, rest.bottom)}
		}
	}
	return tip
}

// cellsOfOthers marks the pads that are not this finger's, and the fringe of bare cells around them.
// Even a sliver of a neighbour could make two prints look like one finger.
func (s *skin) cellsOfOthers(f finger, pads []pad) []bool {
	foreign := make([]float64, len(s.present))
	for _, p := range pads {
		if !slices.ContainsFunc(f.pads, func(own pad) bool { return own.cells[0] == p.cells[0] }) {
			for _, i := range p.cells {
				foreign[i] = 1
			}
		}
	}
	others := make([]bool, len(foreign))
	for i, near := range blur(s, slices.Clone(foreign), fringe) {
		others[i] = foreign[i] > 0 || near > 0 && !s.present[i]
	}
	return others
}

// sample interpolates with the Catmull-Rom spline, which keeps the contrast of ridges where a bilinear one dulls it.
func sample(img *image.Gray, x, y float64) uint8 {
	col, row := int(x+1)-1, int(y+1)-1
	across, down := catmullRom(x-float64(col)), catmullRom(y-float64(row))
	lastCol, lastRow := img.Rect.Dx()-1, img.Rect.Dy()-1
	c0, c1, c2, c3 := max(col-1, 0), max(col, 0), min(col+1, lastCol), min(col+2, lastCol)
	sum := 0.5
	for k, weight := range down {
		p := img.Pix[min(max(row-1+k, 0), lastRow)*img.Stride:]
		sum += weight * (across[0]*float64(p[c0]) + across[1]*float64(p[c1]) + across[2]*float64(p[c2]) + across[3]*float64(p[c3]))
	}
	return uint8(min(max(int(sum), 0), math.MaxUint8))
}

func catmullRom(t float64) [4]float64 {
	return [4]float64{t * (t*(1-t/2) - 0.5), 1 + t*t*(1.5*t-2.5), t * (0.5 + t*(2-1.5*t)), t * t * (t - 1) / 2}
}
