package minutiae

import "math"

// frontier holds the minutiae that a pairing has yet to try.
type frontier struct {
	count int
	at    [maxMinutiae]vector
	index [maxMinutiae]uint8
	// gap is the squared distance to the nearest anchor. Positive floats order as their bits do,
	// and integers find their minimum without a branch.
	gap [maxMinutiae]uint32
}

// reset takes in all the points but one.
func (f *frontier) reset(points []point, except int) {
	f.count = len(points)
	for i := range points {
		f.at[i], f.index[i], f.gap[i] = points[i].at, uint8(i), math.Float32bits(math.MaxFloat32)
	}
	f.remove(except)
}

func (f *frontier) remove(k int) {
	f.count--
	f.at[k], f.index[k], f.gap[k] = f.at[f.count], f.index[f.count], f.gap[f.count]
}

// approach takes account of a new anchor.
func (f *frontier) approach(anchor vector) {
	gap := f.gap[:f.count]
	for k, at := range f.at[:len(gap)] {
		gap[k] = min(gap[k], math.Float32bits(at.minus(anchor).squared()))
	}
}

// takeNearest removes the point nearest to an anchor. The gap is infinite if none is left.
func (f *frontier) takeNearest() (index int, gap float32) {
	if f.count == 0 {
		return 0, float32(math.Inf(1))
	}
	nearest := uint64(math.MaxUint64)
	for k, gap := range f.gap[:f.count] {
		nearest = min(nearest, uint64(gap)<<8|uint64(k))
	}
	k := int(uint8(nearest))
	index, gap = int(f.index[k]), sqrt(math.Float32frombits(f.gap[k]))
	f.remove(k)
	return index, gap
}
