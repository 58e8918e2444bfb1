package minutiae

import "math"

// evidence is what the ridges say of a pairing, summed over the area that both prints show.
type evidence struct {
	area, flow, phase, slope, freq, miss float32
	odds                                 float32
	pairs                                int
}

// lag is how far one print's wave runs ahead of the other's at a sample.
type lag struct {
	phase, normal uint8
	weight        float32
}

const (
	sampleStep = 2 // cells between samples
	warpStep   = 2 // samples between fits of the warp
)

func weigh(a, b *model, p pairing) (e evidence) {
	e.odds, e.pairs = p.odds, len(p.anchors)
	const side = maxSide/cell/sampleStep + warpStep + 1
	var rows [warpStep + 1][side]lag
	ra := &a.ridges
	for top := 0; top < ra.rows; top += warpStep * sampleStep {
		rows[0] = rows[warpStep]
		clear(rows[1:])
		for left := 0; left < ra.cols; left += warpStep * sampleStep {
			centre := ra.centre(left+sampleStep/2, top+sampleStep/2)
			var w warp
			var sure float32
			for k := range warpStep * warpStep {
				col, row := left+k%warpStep*sampleStep, top+k/warpStep*sampleStep
				if col >= ra.cols || row >= ra.rows || ra.waves[row*ra.cols+col].clarity == 0 {
					continue
				}
				if sure == 0 {
					w, sure = warpAt(centre, p.anchors), sureness(centre, p.anchors)
				}
				here := ra.waves[row*ra.cols+col]
				there, offset := b.ridges.at(w.to.plus(w.stretch(ra.centre(col, row).minus(centre))))
				if there.clarity == 0 {
					continue
				}
				weight := sure * float32(here.clarity) * float32(there.clarity) / (255 * 255)
				along := w.stretch(unit[here.normal/2+64])
				normal := unit[there.normal/2]
				turn := abs(float32(int8(2*along.angle() + 128 - there.normal)))
				e.area += weight
				e.flow += weight * min(turn/flowTolerance, 2)
				if here.frequency == 0 || there.frequency == 0 {
					continue
				}
				e.freq += weight * abs(float32(here.frequency)-float32(there.frequency)) / 10
				phase := there.phase + uint8(int(float32(there.frequency)*(frequencyUnit/turnUnit)*offset.dot(normal)))
				if normal.cross(along) < 0 {
					phase = -phase
				}
				l := lag{phase - here.phase, here.normal, weight}
				e.phase += weight * unit[l.phase].x
				y, x := 1+k/warpStep, 1+col/sampleStep
				rows[y][x] = l
				e.slope += l.agreement(rows[y-1][x]) + l.agreement(rows[y][x-1])
			}
		}
	}
	var inA, inB [maxMinutiae]bool
	var back [maxMinutiae]anchor
	for i, n := range p.anchors {
		inA[n.a], inB[n.b] = true, true
		back[i] = anchor{from: n.to, to: n.from, turn: vector{n.turn.x, -n.turn.y}}
	}
	e.miss = unpaired(a, b, p.anchors, &inA) + unpaired(b, a, back[:len(p.anchors)], &inB)
	return e
}

func unpaired(a, b *model, anchors []anchor, paired *[maxMinutiae]bool) (sum float32) {
	for i, p := range a.points {
		if !paired[i] {
			there, _ := b.ridges.at(warpAt(p.at, anchors).to)
			sum += p.trust * float32(there.clarity) / 255 * sureness(p.at, anchors)
		}
	}
	return sum
}

func sureness(p vector, anchors []anchor) float32 {
	nearest := float32(math.MaxFloat32)
	for i := range anchors {
		if d := anchors[i].from.minus(p).squared(); d < nearest {
			nearest = d
		}
	}
	return 1 / (1 + nearest/(reachSigma*reachSigma))
}

func (l lag) agreement(other lag) float32 {
	if opposed(l.normal, other.normal) {
		other.phase = -other.phase
	}
	return min(l.weight, other.weight) * unit[l.phase-other.phase].x
}

func (e evidence) total() float32 {
	return wPairs*e.odds + wArea*e.area + wFlow*e.flow + wPhase*e.phase + wSlope*e.slope + wFreq*e.freq + wMiss*e.miss
}
