package minutiae

// guessRidges stands in for the map of a template that has only minutiae. The print is taken to be where minutiae
// lie on several sides, and the ridges to run as those minutiae point.
func guessRidges(points []point) ridgeMap {
	low, high := points[0].at, points[0].at
	for _, p := range points {
		low, high = vector{min(low.x, p.at.x), min(low.y, p.at.y)}, vector{max(high.x, p.at.x), max(high.y, p.at.y)}
	}
	m := ridgeMap{cols: int(min(high.x-low.x, maxSide))/cell + 1, rows: int(min(high.y-low.y, maxSide))/cell + 1}
	m.origin.X, m.origin.Y = int(low.x), int(low.y)
	m.waves = make([]wave, m.cols*m.rows)
	for i := range m.waves {
		centre := m.centre(i%m.cols, i/m.cols)
		var flow, pull vector
		var near float32
		for _, p := range points {
			offset := p.at.minus(centre)
			if d := offset.squared(); d < guessReach*guessReach {
				flow = flow.plus(unit[2*p.direction+halfTurn].times(1 / ((d + guessCore) * (d + guessCore))))
				pull = pull.plus(offset.times(1 / sqrt(d+guessCore)))
				near++
			}
		}
		if pull.length() < guessLopsided*near {
			m.waves[i] = wave{normal: flow.angle(), clarity: guessClarity}
		}
	}
	return m
}
