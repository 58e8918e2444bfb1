package ink

import (
	"encoding/binary"
	"image"
)

// run is a stretch of ink in one row. Its coordinates, like a mark's, count from the page's own corner.
type run struct {
	y int
	span
}

// mark is a connected piece of ink.
type mark struct {
	runs []run
	box  image.Rectangle
	area int
	// darkest is its darkest pixel.
	darkest uint8
}

func (m *mark) length() int { return max(m.box.Dx(), m.box.Dy()) }

// isCrowded reports a page with far more on it than handwriting, before its marks cost time and memory.
func isCrowded(page *image.Gray) bool {
	var runs []run
	total := 0
	for y := page.Rect.Min.Y; y < page.Rect.Max.Y && total <= maxRuns; y++ {
		runs = appendRuns(runs[:0], rowOf(page, y), y)
		total += len(runs)
	}
	return total > maxRuns
}

// findMarks joins the runs that touch, corners included.
func findMarks(page *image.Gray) []*mark {
	var runs []run
	var parents []int
	root := func(i int) int {
		for ; parents[i] != i; i = parents[i] {
			parents[i] = parents[parents[i]]
		}
		return i
	}
	above := 0
	for y := range page.Rect.Dy() {
		first := len(runs)
		runs = appendRuns(runs, rowOf(page, page.Rect.Min.Y+y), y)
		for i := first; i < len(runs); i++ {
			parents = append(parents, i)
			for above < first && runs[above].to < runs[i].from {
				above++
			}
			for j := above; j < first && runs[j].from <= runs[i].to; j++ {
				parents[root(j)] = root(i)
			}
		}
		above = first
	}
	var marks []*mark
	byRoot := make([]*mark, len(runs))
	for i, r := range runs {
		m := &byRoot[root(i)]
		if *m == nil {
			*m = new(mark)
			marks = append(marks, *m)
		}
		(*m).add(page, r)
	}
	return marks
}

func (m *mark) add(page *image.Gray, r run) {
	m.runs, m.area, m.box = append(m.runs, r), m.area+r.length(), m.box.Union(image.Rect(r.from, r.y, r.to, r.y+1))
	for _, v := range r.pixels(page) {
		m.darkest = max(m.darkest, v)
	}
}

func (r run) pixels(page *image.Gray) []uint8 { return page.Pix[r.y*page.Stride:][r.from:r.to] }

func appendRuns(runs []run, row []uint8, y int) []run {
	for x := 0; x < len(row); x++ {
		for x+8 < len(row) && binary.LittleEndian.Uint64(row[x:]) == 0 {
			x += 8
		}
		start := x
		for x < len(row) && row[x] > 0 {
			x++
		}
		if x > start {
			runs = append(runs, run{y, span{start, x}})
		}
	}
	return runs
}
