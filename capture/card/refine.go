package card

import (
	"math"
	"slices"
)

// sighting says where, on one axis of the view, a point of the form was seen.
type sighting struct {
	onForm point
	seen   float64
}

// refine measures each rule at intervals, and fits the map from the form to the view to a fraction of a pixel.
// It lets the axes differ in scale and angle, as they do after a sheet feeder.
func refine(c fit) affine {
	var sightings [2][]sighting
	for _, r := range c.form.Rules {
		axis := r.along()
		from, to, at := c.place(r)
		for x := from + probeLength/2; x+probeLength/2 <= to; x += probeLength {
			if seen, found := c.view.lines[axis].probe(x, at, r.Width*c.scale); found {
				var p point
				p[axis], p[1-axis] = float64(x-c.offset[axis])/c.scale, r.Line[1-axis]
				sightings[1-axis] = append(sightings[1-axis], sighting{p, seen})
			}
		}
	}
	a := scaling(c.scale)
	for axis := range a {
		a[axis][2] = float64(c.offset[axis])
		for _, limit := range probeErrors {
			near := slices.DeleteFunc(slices.Clone(sightings[axis]), func(s sighting) bool { return math.Abs(a.apply(s.onForm)[axis]-s.seen) > limit })
			if plane, ok := fitPlane(near); ok {
				a[axis] = plane
			}
		}
	}
	return a
}

// fitPlane is least squares. It fails if the sightings are few or lie on one line.
func fitPlane(sightings []sighting) (plane [3]float64, ok bool) {
	var mean sighting
	for _, s := range sightings {
		n := float64(len(sightings))
		mean = sighting{point{mean.onForm[0] + s.onForm[0]/n, mean.onForm[1] + s.onForm[1]/n}, mean.seen + s.seen/n}
	}
	var xx, xy, yy, xs, ys float64
	for _, s := range sightings {
		x, y, seen := s.onForm[0]-mean.onForm[0], s.onForm[1]-mean.onForm[1], s.seen-mean.seen
		xx, xy, yy, xs, ys = xx+x*x, xy+x*y, yy+y*y, xs+x*seen, ys+y*seen
	}
	determinant := xx*yy - xy*xy
	if len(sightings) < minProbes || determinant < 1 {
		return plane, false
	}
	a, b := (xs*yy-ys*xy)/determinant, (ys*xx-xs*xy)/determinant
	return [3]float64{a, b, mean.seen - a*mean.onForm[0] - b*mean.onForm[1]}, true
}
