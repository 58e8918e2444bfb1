package iso

import (
	"bytes"
	"image"
)

// run is a stretch of one colour in a row.
type run struct {
	y, from, to int32
	// parent leads to the first run of the same patch.
	parent int32
	dark   bool
}

func (r run) bounds() image.Rectangle {
	return image.Rect(int(r.from), int(r.y), int(r.to), int(r.y)+1)
}

// runs tile a black and white image, row by row. A blurred image has few, so patches are found among them and not among pixels.
type runs struct {
	all   []run
	boxes []image.Rectangle
}

// largestPatch returns the runs of the dark patch with the largest bounding box, its holes filled.
func (r *runs) largestPatch(s *shade) []run {
	r.read(s)
	r.join()
	interior := image.Rect(1, 1, s.width-1, s.height-1)
	for i := range r.all {
		r.all[i].dark = r.all[i].dark || r.boxes[r.root(i)].In(interior)
	}
	r.join()
	largest, most := -1, 0
	for i, box := range r.boxes {
		if area := box.Dx() * box.Dy(); r.all[i].dark && area > most {
			largest, most = i, area
		}
	}
	patch := r.all[:0]
	for _, one := range r.all {
		if int(one.parent) == largest {
			patch = append(patch, one)
		}
	}
	return patch
}

func (r *runs) read(s *shade) {
	r.all = r.all[:0]
	for y := range s.height {
		row := s.row(y)[:s.width]
		for x := 0; x < len(row); {
			length := bytes.IndexByte(row[x:], ^row[x])
			if length < 0 {
				length = len(row) - x
			}
			r.all = append(r.all, run{y: int32(y), from: int32(x), to: int32(x + length), dark: row[x] == 0})
			x += length
		}
	}
}

// join makes patches of the runs of one colour that share a side. Each run's parent becomes its patch's first run, which holds the box.
func (r *runs) join() {
	above := 0
	for i := range r.all {
		one := &r.all[i]
		one.parent = int32(i)
		if i > 0 && one.from > 0 && r.all[i-1].dark == one.dark {
			r.unite(i-1, i)
		}
		for r.all[above].y < one.y-1 || r.all[above].y < one.y && r.all[above].to <= one.from {
			above++
		}
		for j := above; r.all[j].y < one.y && r.all[j].from < one.to; j++ {
			if r.all[j].dark == one.dark {
				r.unite(j, i)
			}
		}
	}
	r.boxes = resized(r.boxes, len(r.all))
	clear(r.boxes)
	for i := range r.all {
		root := r.root(i)
		r.all[i].parent = int32(root)
		r.boxes[root] = r.boxes[root].Union(r.all[i].bounds())
	}
}

func (r *runs) unite(a, b int) {
	a, b = r.root(a), r.root(b)
	r.all[max(a, b)].parent = int32(min(a, b))
}

func (r *runs) root(i int) int {
	for int(r.all[i].parent) != i {
		r.all[i].parent = r.all[r.all[i].parent].parent
		i = int(r.all[i].parent)
	}
	return i
}
