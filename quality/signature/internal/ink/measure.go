package ink

import (
	"image"
	"math"
)

func measure(page *image.Gray, marks []*mark) Writing {
	var box image.Rectangle
	var shades histogram
	var pen float64
	for _, m := range marks {
		box, pen = box.Union(m.box), pen+penWidth(m)*float64(m.area)
		for _, r := range m.runs {
			for _, v := range r.pixels(page) {
				shades.add(v)
			}
		}
	}
	core, area := max(shades.percentile(contrastPercentile), 1), float64(shades.total)
	w := Writing{
		Opacity: opacity(page, marks, box, core), Box: box.Add(page.Rect.Min), Pieces: len(marks),
		Contrast: float64(core) / 255, Pen: pen / area, Fill: area / float64(box.Dx()*box.Dy()),
	}
	w.Breadth, w.Layers = breadth(marks)/w.Pen, layers(w.Opacity, marks, box)
	return w
}

// opacity copies the marks alone, with the core of the strokes fully opaque.
func opacity(page *image.Gray, marks []*mark, box image.Rectangle, core int) *image.Gray {
	img := image.NewGray(image.Rectangle{Max: box.Size()})
	for _, m := range marks {
		for _, r := range m.runs {
			dst := rowOf(img, r.y-box.Min.Y)[r.from-box.Min.X:]
			for x, v := range r.pixels(page) {
				dst[x] = uint8(min(int(v)*255/core, 255))
			}
		}
	}
	return img
}

// breadth is the width of the uniform band whose spread equals the ink's in its narrowest direction.
func breadth(marks []*mark) float64 {
	var n, sx, sy, xx, xy, yy float64
	for _, m := range marks {
		for _, r := range m.runs {
			k, x, y := float64(r.length()), float64(r.from+r.to)/2, float64(r.y)
			n, sx, sy = n+k, sx+k*x, sy+k*y
			xx, xy, yy = xx+k*(x*x+k*k/12), xy+k*x*y, yy+k*(y*y+1.0/12)
		}
	}
	xx, xy, yy = (xx-sx*sx/n)/n, (xy-sx*sy/n)/n, (yy-sy*sy/n)/n
	return math.Sqrt(12 * max((xx+yy)/2-math.Hypot((xx-yy)/2, xy), 0))
}

// layers counts down the columns and along the rows, and takes the lesser, so a signature may lie either way.
func layers(ink *image.Gray, marks []*mark, box image.Rectangle) float64 {
	down, along := 0, 0
	for _, m := range marks {
		along += len(m.runs)
		for _, r := range m.runs {
			for x := r.from; x < r.to; x++ {
				if r.y == box.Min.Y || rowOf(ink, r.y-1-box.Min.Y)[x-box.Min.X] == 0 {
					down++
				}
			}
		}
	}
	return min(float64(down)/float64(box.Dx()), float64(along)/float64(box.Dy()))
}
