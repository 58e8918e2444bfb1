package wsq

import "image"

// synthesize undoes the wavelet transform. The last join goes straight to pixels, a row at a time.
func synthesize(ws *workspace, t *tree, fb *filterBank, fr *frame) *image.Gray {
	img := image.NewGray(image.Rect(0, 0, fr.width, fr.height))
	j, row := newJoiner(ws, fb, t.root), ws.samples(fr.width)
	for y := range fr.height {
		j.row(row, y)
		toPixels(img.Pix[y*img.Stride:][:fr.width], row, fr.scale.value(), fr.mean.value())
	}
	return img
}

// joiner makes the rows of a band from its four parts.
type joiner struct {
	*band
	bank      *filterBank
	line      *line
	terms     []term
	even, odd []float32
}

// newJoiner first rebuilds those parts that are themselves split.
func newJoiner(ws *workspace, fb *filterBank, b *band) *joiner {
	for _, parts := range b.parts {
		for _, part := range parts {
			if !part.isSplit() || part.size() == 0 {
				continue
			}
			j := newJoiner(ws, fb, part)
			part.samples = ws.samples(part.size())
			for y := range part.height {
				j.row(part.row(y), y)
			}
		}
	}
	return &joiner{
		band: b, bank: fb, line: newLine(ws, fb, b.width), terms: make([]term, 0, max(len(fb.taps[0]), len(fb.taps[1]))),
		even: ws.samples(halfLength(b.width, 0)), odd: ws.samples(halfLength(b.width, 1)),
	}
}

// row filters down the columns, then along the row.
func (j *joiner) row(dst []float32, y int) {
	for x, input := range j.line.inputs {
		terms := j.terms
		for _, t := range j.bank.taps[y&1] {
			part, at, weight := j.parts[t.source][x], y>>1+t.shift, t.weight
			if at < 0 || at >= part.height {
				var sign float32
				at, sign = j.bank.mirror(t.source, at, j.height)
				weight *= sign
			}
			if part.samples != nil {
				terms = append(terms, term{part.row(at), weight})
			}
		}
		weigh(input, terms)
	}
	j.line.filter(j.even, j.odd)
	interleave(dst, j.even, j.odd)
}
