package ink

import (
	"image"
	"slices"
)

// Edges says how the ink meets the edges of the picture.
type Edges struct {
	// Sides counts the edges where it leaves no margin, and Contacts the places where it touches one.
	Sides, Contacts int
	// Crossings are the contacts where a stroke keeps its full width, as one that was cut does.
	Crossings int
}

// axes reads a picture in any direction: along a line, and across it.
type axes struct {
	pix                  []uint8
	origin, step, stride int
	length, depth        int
}

func (a axes) at(along, across int) *uint8 { return &a.pix[a.origin+along*a.step+across*a.stride] }

func (a axes) inked(along, across int) bool {
	return across >= 0 && across < a.depth && *a.at(along, across) > 0
}

// The sides of a picture.
const (
	top = iota
	left
	bottom
	right
)

// sidesOf returns axes that run along each side and look inward.
func sidesOf(img *image.Gray) [4]axes {
	w, h, s := img.Rect.Dx(), img.Rect.Dy(), img.Stride
	return [4]axes{
		top: {img.Pix, 0, 1, s, w, h}, bottom: {img.Pix, (h - 1) * s, 1, -s, w, h},
		left: {img.Pix, 0, s, 1, h, w}, right: {img.Pix, w - 1, s, -1, h, w},
	}
}

// span is a half-open interval.
type span struct{ from, to int }

func (s span) length() int { return s.to - s.from }

// contacts returns the stretches of ink on the very edge.
func (a axes) contacts() (spans []span) {
	for i := range a.length {
		switch {
		case !a.inked(i, 0):
		case len(spans) > 0 && i-spans[len(spans)-1].to < minContactGap:
			spans[len(spans)-1].to = i + 1
		default:
			spans = append(spans, span{i, i + 1})
		}
	}
	return spans
}

// withoutFrame crops a pad's border, or the dark rim of a scan.
func withoutFrame(page *image.Gray) *image.Gray {
	var depths [4]int
	for side, a := range sidesOf(page) {
		for _, s := range a.contacts() {
			share := minFrameShare
			if s.from == 0 || s.to == a.length {
				share = minWedgeShare
			}
			if s.length() >= max(int(share*float64(a.length)), minFrameLength) {
				depths[side] = max(depths[side], a.bandDepth(s))
			}
		}
	}
	r := page.Rect
	inside := image.Rectangle{r.Min.Add(image.Pt(depths[left], depths[top])), r.Max.Sub(image.Pt(depths[right], depths[bottom]))}
	if inside.Empty() {
		return page
	}
	return page.SubImage(inside).(*image.Gray)
}

// bandDepth is the greatest depth that the ink keeps up over a stretch wider than the strokes that run into it.
func (a axes) bandDepth(s span) (deepest int) {
	depths := make([]int, s.length())
	for i := range depths {
		for depths[i] <= 2*maxReach && a.inked(s.from+i, depths[i]) {
			depths[i]++
		}
	}
	const stretch = minFrameLength / 2
	for i := range len(depths) - stretch {
		deepest = max(deepest, slices.Min(depths[i:i+stretch]))
	}
	// A wedge goes on deepening over the last stretch.
	return deepest + 1
}

func edgesOf(w Writing, page image.Rectangle) (e Edges) {
	gaps := [4]int{top: w.Box.Min.Y - page.Min.Y, left: w.Box.Min.X - page.Min.X, bottom: page.Max.Y - w.Box.Max.Y, right: page.Max.X - w.Box.Max.X}
	for side, a := range sidesOf(w.Opacity) {
		// Trimming keeps a fringe that is too pale to count as ink here.
		if gaps[side] <= max(trimFringe, int(trimShare*float64(a.depth))) {
			e.Sides++
		}
		if gaps[side] > 0 {
			continue
		}
		for _, s := range a.contacts() {
			e.Contacts++
			if a.depth > crossingDepth && float64(a.weight(s, 0)) >= minCrossingShare*float64(a.weight(s, crossingDepth)) {
				e.Crossings++
			}
		}
	}
	return e
}

// weight sums the stretches of ink that overlap a span, at some depth.
func (a axes) weight(s span, depth int) (sum int) {
	for s.from > 0 && a.inked(s.from, depth) {
		s.from--
	}
	for s.to < a.length && a.inked(s.to-1, depth) {
		s.to++
	}
	for i := s.from; i < s.to; i++ {
		sum += int(*a.at(i, depth))
	}
	return sum
}
