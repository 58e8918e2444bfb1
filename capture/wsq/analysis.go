package wsq

import "image"

// frameOf finds the shift and scale that bring an image's pixels within 128 of zero.
func frameOf(img *image.Gray) *frame {
	fr := &frame{width: img.Rect.Dx(), height: img.Rect.Dy()}
	total, darkest, lightest := int64(0), uint8(255), uint8(0)
	for y := range fr.height {
		sum, lo, hi := survey(img.Pix[y*img.Stride:][:fr.width])
		total, darkest, lightest = total+int64(sum), min(darkest, lo), max(lightest, hi)
	}
	mean := float64(total) / float64(fr.width*fr.height)
	fr.mean = scaled16(mean)
	fr.scale = scaled16(max(mean-float64(darkest), float64(lightest)-mean, 1) / 128)
	return fr
}

// analyze fills the tree with the wavelet transform of an image.
func analyze(ws *workspace, t *tree, img *image.Gray, fr *frame) {
	t.root.samples = ws.samples(t.root.size())
	for y := range fr.height {
		fromPixels(t.root.row(y), img.Pix[y*img.Stride:][:fr.width], 1/fr.scale.value(), fr.mean.value())
	}
	split(ws, t.root, t.root.parts[high][high])
}

// split fills the parts of a band, and theirs in turn, except for one that is never sent.
func split(ws *workspace, b, unsent *band) {
	if !b.isSplit() || b.size() == 0 {
		return
	}
	fb := standardAnalysis
	l, filtered, terms := newLine(ws, fb, b.width), ws.samples(b.width), make([]term, len(fb.taps[low]))
	if b.width == 1 {
		l.margins = constantMargins(l, fb)
	}
	for half, parts := range b.parts {
		for _, part := range parts {
			if part != unsent {
				part.samples = ws.samples(part.size())
			}
		}
		for y := range parts[low].height {
			for i, t := range fb.taps[half] {
				terms[i] = term{b.row(reflect(2*(y+t.shift)+t.source, b.height)), t.weight}
			}
			weigh(filtered, terms[:len(fb.taps[half])])
			deinterleave(l.inputs[0], l.inputs[1], filtered)
			if parts[high] == unsent {
				l.filter(parts[low].row(y), nil)
			} else {
				l.filter(parts[low].row(y), parts[high].row(y))
			}
		}
		for _, part := range parts {
			split(ws, part, nil)
		}
	}
}

// constantMargins repeat a line's only sample, whose mirror images fall on odd places as well as even ones.
func constantMargins(l *line, fb *filterBank) []margin {
	margins := make([]margin, len(l.padded))
	for i := range margins {
		margins[i] = margin{to: i, from: fb.reach, sign: 1}
	}
	return margins
}
