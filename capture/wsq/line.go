package wsq

// line filters along one row. It holds the bank's two input sequences, with margins for their mirror images.
type line struct {
	inputs  [2][]float32
	terms   [2][]term
	padded  []float32
	margins []margin
}

// margin is a place in line.padded that reflects another.
type margin struct {
	to, from int
	sign     float32
}

func newLine(ws *workspace, fb *filterBank, width int) *line {
	longer := halfLength(width, low)
	stride := longer + 2*fb.reach
	l := &line{padded: ws.samples(2 * stride), margins: make([]margin, 0, 4*fb.reach+1)}
	clear(l.padded)
	for half := range l.inputs {
		start, n := half*stride+fb.reach, halfLength(width, half)
		l.inputs[half] = l.padded[start : start+n]
		for i := -fb.reach; i < longer+fb.reach; i++ {
			if i == 0 {
				i = n
			}
			if at, sign := fb.mirror(half, i, width); sign != 0 && i < longer+fb.reach {
				l.margins = append(l.margins, margin{start + i, start + at, sign})
			}
		}
		l.terms[half] = make([]term, len(fb.taps[half]))
		for i, t := range fb.taps[half] {
			l.terms[half][i] = term{l.padded[t.source*stride+fb.reach+t.shift:][:n], t.weight}
		}
	}
	return l
}

// filter makes the bank's two outputs from the inputs. It skips an output that is nil.
func (l *line) filter(first, second []float32) {
	for _, m := range l.margins {
		l.padded[m.to] = m.sign * l.padded[m.from]
	}
	weigh(first, l.terms[0])
	weigh(second, l.terms[1])
}
