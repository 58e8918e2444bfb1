package wsq

// codedSubbands is how many of the 64 subbands a file can hold. The other four, the finest diagonal detail, are never sent.
const codedSubbands = 60

// band is a node of the wavelet decomposition. Its samples are contiguous, and nil when all are zero.
type band struct {
	width, height int
	samples       []float32
	// parts are indexed by vertical, then horizontal half. A subband has none.
	parts [2][2]*band
}

// The halves of the spectrum.
const (
	low  = 0
	high = 1
)

func (b *band) row(y int) []float32 { return b.samples[y*b.width : (y+1)*b.width] }
func (b *band) size() int           { return b.width * b.height }
func (b *band) isSplit() bool       { return b.parts[low][low] != nil }

// tree is the decomposition of one image.
type tree struct {
	root *band
	// subbands are in the order of the file.
	subbands []*band
}

// shape says how a band is split: into nothing, or into four shapes in the order of the file.
type shape []shape

var (
	four          = shape{nil, nil, nil, nil}
	sixteen       = shape{four, four, four, four}
	decomposition = shape{{{{four, nil, nil, nil}, four, four, four}, sixteen, sixteen, nil}, four, four, nil}
)

func newTree(width, height int) *tree {
	t := &tree{root: &band{width: width, height: height}}
	t.grow(t.root, decomposition, low, low)
	t.subbands = t.subbands[:codedSubbands]
	return t
}

// grow splits a band. One that came second in its parent has a mirrored spectrum, so its own high half comes first.
func (t *tree) grow(b *band, s shape, firstY, firstX int) {
	if s == nil {
		t.subbands = append(t.subbands, b)
	}
	for i, inner := range s {
		y, x := i/2, i%2
		part := &band{width: halfLength(b.width, x^firstX), height: halfLength(b.height, y^firstY)}
		b.parts[y^firstY][x^firstX] = part
		t.grow(part, inner, y, x)
	}
}

// halfLength gives the odd sample to the low half.
func halfLength(n, half int) int { return (n + 1 - half) / 2 }

// layOut gives the subbands that a file holds their places in one zeroed buffer, in the order of the file.
func (t *tree) layOut(ws *workspace, q *quantizer) []float32 {
	total := 0
	for k, b := range t.subbands {
		if q.holds(k) {
			total += b.size()
		}
	}
	all := ws.samples(total)
	clear(all)
	rest := all
	for k, b := range t.subbands {
		if q.holds(k) && b.size() > 0 {
			b.samples, rest = rest[:b.size()], rest[b.size():]
		}
	}
	return all
}
