package slap

import (
	"image"
	"math"
	"math/cmplx"
	"slices"
)

// crop returns one fingertip upright, with the other fingers and whatever lies beyond the image painted as paper.
func (s *skin) crop(img *image.Gray, fingers []finger, which int) *image.Gray {
	f := fingers[which]
	lean := nearestSquare(f.lean)
	b, back := f.tipBox(lean), cmplx.Conj(lean.upright())
	left, top := math.Floor((b.left-cropMargin)*cell), math.Floor((b.top-cropMargin)*cell)
	out := image.NewGray(image.Rect(0, 0, int((b.right+cropMargin)*cell-left), int((b.bottom+cropMargin)*cell-top)))
	others := s.cellsOfOthers(fingers, which)
	width, height := float64(img.Rect.Dx()), float64(img.Rect.Dy())
	for row := range out.Rect.Dy() {
		line := out.Pix[row*out.Stride:][:out.Stride]
		for col := range line {
			from := complex(left+float64(col)+0.5, top+float64(row)+0.5) * back
			x, y := real(from), imag(from)
			if x < 0 || y < 0 || x >= width || y >= height || others[(int(y)/cell+1)*s.cols+int(x)/cell+1] {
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
	tip := boxOf(f.pads[0].places, lean, math.Inf(1))
	length := min(max(tip.bottom-tip.top, shortestTip*tip.width()), longestTip*tip.width(), maxTipLength)
	var places []complex128
	for _, p := range f.pads {
		places = slices.Concat(places, p.places)
	}
	return boxOf(places, lean, tip.top+length)
}

// cellsOfOthers marks the other fingers' cells, and the fringe of bare cells around them.
func (s *skin) cellsOfOthers(fingers []finger, which int) []bool {
	others := make([]bool, len(s.present))
	for i, f := range fingers {
		if i == which {
			continue
		}
		for _, p := range f.pads {
			for _, c := range p.cells {
				others[c] = true
				for _, next := range s.beside(c) {
					others[next] = others[next] || !s.present[next]
				}
			}
		}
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
