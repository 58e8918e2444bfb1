package card

import (
	"image"
	"math"
	"slices"
)

// view is the overview, levelled and turned one of four ways up.
type view struct {
	// lines holds those that run along each axis.
	lines  [2]lines
	toPage affine
}

// fit is a place for a form in a view.
type fit struct {
	form   form
	view   view
	scale  float64
	offset [2]int
	share  float64
}

// locate returns the form that fits the page best, and the map from its millimetres to the page's pixels.
func locate(page *image.Gray, forms []form) (form, affine, bool) {
	factor := (max(page.Rect.Dx(), page.Rect.Dy()) + overviewSide - 1) / overviewSide
	if factor == 0 || min(page.Rect.Dx(), page.Rect.Dy())/factor < minPageSide {
		return form{}, affine{}, false
	}
	overview := shrink(page, factor)
	angle := skew(overview)
	var best, second fit
	for quarter := range 4 {
		v := level(overview, angle, quarter)
		var here fit
		for _, f := range forms {
			if found := search(v, f); found.share > here.share {
				here = found
			}
		}
		if here.share > best.share {
			best, second = here, best
		} else if here.share > second.share {
			second = here
		}
	}
	if best.share < minFit || best.share-second.share < minLead {
		return form{}, affine{}, false
	}
	at := scaling(float64(factor)).after(best.view.toPage).after(refine(best))
	return best.form, at, math.Abs(at.scaleOf(across)/at.scaleOf(down)-1) <= maxStretch
}

func level(overview *image.Gray, skew float64, quarters int) view {
	width, height := overview.Rect.Dx(), overview.Rect.Dy()
	if quarters%2 == 1 {
		width, height = height, width
	}
	img := white(width, height)
	toPage := turning(skew+float64(quarters)*math.Pi/2, centre(img), centre(overview))
	resample(img, overview, toPage)
	return view{[2]lines{across: findLines(img), down: findLines(transpose(img))}, toPage}
}

// search tries every scale. At each, the two axes choose their offsets apart, which is quick, and then are judged together.
func search(v view, f form) (best fit) {
	var profiles [2][]int32
	for axis := range profiles {
		l := v.lines[1-axis]
		for y := range l.height {
			profiles[axis] = append(profiles[axis], int32(l.count(y, 0, l.width)))
		}
	}
	filling := min(float64(len(profiles[across]))/f.Size[across], float64(len(profiles[down]))/f.Size[down])
	for scale := minFill * filling; scale < maxFill*filling; scale *= scaleStep {
		ys := offsets(profiles[down], f, down, scale)
		for _, x := range offsets(profiles[across], f, across, scale) {
			for _, y := range ys {
				c := fit{form: f, view: v, scale: scale, offset: [2]int{x, y}}
				if c.share = c.shareFound(); c.share > best.share {
					best = c
				}
			}
		}
	}
	return best
}

// offsets returns the places on an axis at which the rules that cross it meet the most lines.
func offsets(profile []int32, f form, axis int, scale float64) (best []int) {
	size := int(f.Size[axis] * scale)
	overhang := max(size/3, size-len(profile))
	votes := make([]int32, len(profile)-size+2*overhang+1)
	for _, r := range f.Rules {
		if r.along() == axis {
			continue
		}
		first, length := int(r.Line[axis]*scale)-overhang, int32(r.Line.extent(1-axis)*scale)
		for i := max(-first, 0); i < min(len(votes), len(profile)-first); i++ {
			votes[i] += min(profile[first+i], length) // A line longer than the rule is no better a sign of it.
		}
	}
	for range offsetsTried {
		peak := slices.Index(votes, slices.Max(votes))
		best = append(best, peak-overhang)
		clear(votes[max(peak-asideDistance, 0):min(peak+asideDistance, len(votes))])
	}
	return best
}

// place returns the pixels at which a rule starts and ends, and the row or column that it lies in.
func (c fit) place(r rule) (from, to, at int) {
	axis := r.along()
	return c.offset[axis] + int(r.Line[axis]*c.scale), c.offset[axis] + int(r.Line[axis+2]*c.scale), c.offset[1-axis] + int(r.Line[1-axis]*c.scale)
}

// shareFound is the share of the rules' length that has a line, less the share that has one just beside it.
func (c fit) shareFound() float64 {
	found, length := 0, 1
	for _, r := range c.form.Rules {
		l := c.view.lines[r.along()]
		from, to, at := c.place(r)
		found += l.count(at, from, to) - (l.count(at-asideDistance, from, to)+l.count(at+asideDistance, from, to))/2
		length += to - from
	}
	return float64(found) / float64(length)
}
