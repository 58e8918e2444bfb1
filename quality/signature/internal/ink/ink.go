// Package ink separates handwriting from the paper and from what is printed on it, and measures it.
package ink

import "image"

// Writing is the handwriting in a picture. Without any, Opacity is nil and only Rules and Clutter are set.
type Writing struct {
	// Opacity is the ink alone, from 0 to 255, cropped to Box.
	Opacity *image.Gray
	Box     image.Rectangle
	// Rules counts the printed lines that were taken out.
	Rules int
	// Pieces counts the separate marks.
	Pieces int
	// Contrast is how much darker than the paper the ink is, from 0 to 1.
	Contrast float64
	// Pen is the width of a stroke in pixels, and Breadth the extent across the writing in pen widths.
	Pen, Breadth float64
	// Fill is the share of Box that is ink, and Layers the mean number of strokes that a line across the writing meets.
	Fill, Layers float64
	// Clutter is the share of Box where the background is not plain.
	Clutter float64
	Edges   Edges
}

// Find looks for handwriting in a picture of about 300 dpi.
func Find(img *image.Gray) Writing {
	img = darkOnLight(img)
	paper := estimatePaper(img)
	page := withoutFrame(darkness(img, paper))
	if isCrowded(page) {
		return Writing{Clutter: 1}
	}
	rules := eraseRules(page)
	marks := handwriting(withoutPrint(withoutShadowTips(findMarks(page), page.Rect.Size()), rules))
	if len(marks) == 0 {
		return Writing{Rules: rules.count()}
	}
	w := measure(page, marks)
	w.Rules, w.Clutter, w.Edges = rules.count(), paper.clutter(w.Box), edgesOf(w, page.Rect)
	return w
}
