package minutiae

// anchor is a pair of minutiae that are taken to be the same.
type anchor struct {
	from, to vector
	// turn is the unit vector of the angle between their directions.
	turn vector
	a, b uint8
}

// warp is the affine map that carries the skin around one point of a print onto the other print.
type warp struct {
	// to is where the point goes, and x and y are what becomes of the axes.
	to, x, y vector
}

func (w warp) stretch(v vector) vector { return w.x.times(v.x).plus(w.y.times(v.y)) }

// warpAt fits a warp to the anchors by least squares, the nearest weighing most (moving least squares).
// Where they are too few to show how the skin stretched, it stays close to a plain rotation.
func warpAt(p vector, anchors []anchor) warp {
	var total, xx, xy, yy float32
	var from, to, alongX, alongY, turn vector
	for i := range anchors {
		a := &anchors[i]
		u, v := a.from.minus(p), a.to.minus(anchors[0].to)
		w := 1 / (1 + u.squared()/(warpRadius*warpRadius))
		w *= w
		wu := u.times(w)
		total += w
		from, to, turn = from.plus(wu), to.plus(v.times(w)), turn.plus(a.turn.times(w))
		xx, xy, yy = xx+wu.x*u.x, xy+wu.x*u.y, yy+wu.y*u.y
		alongX, alongY = alongX.plus(v.times(wu.x)), alongY.plus(v.times(wu.y))
	}
	k := 1 / total
	from, to = from.times(k), to.times(k)
	xx, xy, yy = xx*k-from.x*from.x, xy*k-from.x*from.y, yy*k-from.y*from.y
	alongX, alongY = alongX.times(k).minus(to.times(from.x)), alongY.times(k).minus(to.times(from.y))

	rotation := vector{alongX.x + alongY.y, alongX.y - alongY.x}.plus(turn.times(k * angleLever))
	rotation = rotation.times(stiffness / (rotation.length() + tiny))
	alongX, alongY = alongX.plus(rotation), alongY.plus(vector{-rotation.y, rotation.x})
	xx, yy = xx+stiffness, yy+stiffness
	k = 1 / (xx*yy - xy*xy)
	w := warp{x: alongX.times(yy * k).minus(alongY.times(xy * k)), y: alongY.times(xx * k).minus(alongX.times(xy * k))}
	w.to = anchors[0].to.plus(to).minus(w.stretch(from))
	return w
}
