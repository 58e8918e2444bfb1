package minutiae

import "math"

// evidence is what two prints show once a pairing has laid one over the other.
// Its sums count a sample in full where both prints are clear and an anchor is near.
type evidence struct {
	// odds is the pairing's own.
	odds float32
	// unpaired counts the minutiae that the other print should show and does not.
	unpaired float32
	// area counts the samples of ridges that the prints share, and crossing those where the ridges run different ways.
	area, crossing float32
	// inPhase counts the samples where ridge lies on ridge, less those where it lies on valley.
	inPhase float32
	// inStep counts the neighbouring samples with the same number of ridges between them in both prints,
	// which holds even where the warp is a little off.
	inStep float32
	// blind says that the ridges of a print are unknown, so that they can neither vouch nor deny.
	blind bool
}

// total lets the ridges vouch for the minutiae: a chance pairing seldom keeps the ridges between them in step.
func (e evidence) total() float32 {
	support := baseSupport + e.inStep/(e.area+areaFloor)
	if e.blind {
		support = blindSupport
	}
	return e.odds*support + inPhaseWeight*e.inPhase + inStepWeight*e.inStep - crossingCost*e.crossing - unpairedCost*e.unpaired
}

func weigh(a, b *model, p pairing) evidence {
	e := evidence{odds: p.odds, blind: a.guessed || b.guessed}
	var reversed [maxMinutiae]anchor
	for i, n := range p.anchors {
		reversed[i] = anchor{n.to, n.from, vector{n.turn.x, -n.turn.y}, n.b, n.a}
	}
	e.unpaired = countUnpaired(a, b, p.anchors) + countUnpaired(b, a, reversed[:len(p.anchors)])
	e.addRidges(&a.ridges, &b.ridges, p.anchors)
	return e
}

func countUnpaired(a, b *model, anchors []anchor) (count float32) {
	var paired [maxMinutiae]bool
	for _, n := range anchors {
		paired[n.a] = true
	}
	for i, p := range a.points {
		if paired[i] {
			continue
		}
		if sure := sureness(p.at, anchors); sure > 0 {
			there, _ := b.ridges.at(warpAt(p.at, anchors).to)
			count += sure * p.trust * there.trust()
		}
	}
	return count
}

// sureness falls from 1 at an anchor to 0 where the warp is only a guess.
func sureness(p vector, anchors []anchor) float32 {
	nearest := float32(math.MaxFloat32)
	for i := range anchors {
		if d := anchors[i].from.minus(p).squared(); d < nearest {
			nearest = d
		}
	}
	if nearest > maxWarpReach*maxWarpReach {
		return 0
	}
	return 1 / (1 + nearest/(warpReach*warpReach))
}

// lag is how far the second print's wave runs ahead of the first's at a sample, along the first's normal.
type lag struct {
	phase, normal uint8
	weight        float32
}

const (
	// Ridges are sampled at every other cell, and one warp serves a tile of two by two samples.
	sampleCells = 2
	tileSamples = 2
	tileCells   = sampleCells * tileSamples
)

func (e *evidence) addRidges(a, b *ridgeMap, anchors []anchor) {
	// lags holds one row of tiles, with the samples above it and an empty column to its left.
	var lags [1 + tileSamples][1 + maxMapCells/sampleCells + tileSamples]lag
	for top := 0; top < a.rows; top += tileCells {
		lags[0] = lags[tileSamples]
		clear(lags[1:])
		for left := 0; left < a.cols; left += tileCells {
			centre := a.centre(left+sampleCells/2, top+sampleCells/2)
			sure := sureness(centre, anchors)
			if sure == 0 {
				continue
			}
			w := warpAt(centre, anchors)
			for row := top; row < min(top+tileCells, a.rows); row += sampleCells {
				for col := left; col < min(left+tileCells, a.cols); col += sampleCells {
					there, offset := b.at(w.to.plus(w.stretch(a.centre(col, row).minus(centre))))
					l := e.addSample(a.waves[row*a.cols+col], there, offset, w, sure)
					y, x := 1+(row-top)/sampleCells, 1+col/sampleCells
					lags[y][x] = l
					e.inStep += l.agreement(lags[y-1][x]) + l.agreement(lags[y][x-1])
				}
			}
		}
	}
}

// addSample compares a wave with the one that it lands on, at an offset from that one's centre.
func (e *evidence) addSample(here, there wave, offset vector, w warp, sure float32) lag {
	weight := sure * here.trust() * there.trust()
	if weight == 0 {
		return lag{}
	}
	ridge, normal := w.stretch(unit[here.normal/2+quarterTurn]), unit[there.normal/2]
	e.area += weight
	e.crossing += weight * min(abs(normal.dot(ridge))/crossingSine, maxCrossing)
	if here.frequency == 0 || there.frequency == 0 {
		return lag{}
	}
	phase := there.phase + uint8(int(float32(there.frequency)*(frequencyUnit/turnUnit)*offset.dot(normal)))
	if normal.cross(ridge) < 0 {
		phase = -phase
	}
	e.inPhase += weight * unit[phase-here.phase].x
	return lag{phase - here.phase, here.normal, weight}
}

func (l lag) agreement(other lag) float32 {
	if other.weight == 0 {
		return 0
	}
	if opposed(l.normal, other.normal) {
		other.phase = -other.phase
	}
	return min(l.weight, other.weight) * unit[l.phase-other.phase].x
}
