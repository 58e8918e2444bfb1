package minutiae

import "math/bits"

const (
	// A descriptor samples a disc of the grid that is centred on its minutia and turned with it.
	gridSpacing = 16
	gridRadius  = 4
	planes      = 8
)

// descriptor describes a minutia's surroundings, whatever its place and direction. Each word has a bit for each sample.
type descriptor struct {
	inside uint64
	// flow codes the ridges' angle in 16 steps, so that the bits in which two codes differ count the steps between them.
	flow [planes]uint64
	// neighbours marks the samples near another minutia, in the two planes nearest its relative direction.
	neighbours [planes]uint64
}

// samples lists the points of the disc, and sampleBit finds one by its row and column.
var samples, sampleBit = func() (list []vector, bit [2*gridRadius + 1][2*gridRadius + 1]uint64) {
	for y := -gridRadius; y <= gridRadius; y++ {
		for x := -gridRadius; x <= gridRadius; x++ {
			if x*x+y*y <= gridRadius*gridRadius+2 {
				bit[y+gridRadius][x+gridRadius] = 1 << len(list)
				list = append(list, vector{float32(x * gridSpacing), float32(y * gridSpacing)})
			}
		}
	}
	return list, bit
}()

func (m *model) describe(index int) (d descriptor) {
	p := m.points[index]
	axis := unit[p.direction]
	for bit, offset := range samples {
		w, _ := m.ridges.at(p.at.plus(offset.turned(axis)))
		if w.clarity == 0 {
			continue
		}
		d.inside |= 1 << bit
		step := (w.normal - 2*p.direction + 8) / 16
		for plane := range uint8(planes) {
			d.flow[plane] |= uint64((step+plane)/planes&1) << bit
		}
	}
	const reach = (gridRadius + 1) * gridSpacing
	for i, q := range m.points {
		if offset := q.at.minus(p.at); i != index && offset.squared() < reach*reach {
			near, plane := samplesNear(offset.seenFrom(axis)), (q.direction-p.direction)/(256/planes)
			d.neighbours[plane] |= near
			d.neighbours[(plane+1)%planes] |= near
		}
	}
	return d
}

func samplesNear(p vector) (near uint64) {
	col, row := int(p.x/gridSpacing+gridRadius+1)-1, int(p.y/gridSpacing+gridRadius+1)-1
	for y := max(row, 0); y <= min(row+1, 2*gridRadius); y++ {
		for x := max(col, 0); x <= min(col+1, 2*gridRadius); x++ {
			sample := vector{float32(x - gridRadius), float32(y - gridRadius)}.times(gridSpacing)
			if sample.minus(p).squared() < neighbourReach*neighbourReach {
				near |= sampleBit[y][x]
			}
		}
	}
	return near
}

// likeness is higher for surroundings that are more alike. It returns false for those that clearly differ.
func (d *descriptor) likeness(e *descriptor) (float32, bool) {
	shared := d.inside & e.inside
	count, steps := bits.OnesCount64(shared), 0
	for plane := range planes {
		steps += bits.OnesCount64((d.flow[plane] ^ e.flow[plane]) & shared)
	}
	if count < minSharedSamples || steps > maxFlowSteps*count {
		return 0, false
	}
	both, either := 0, 0
	for plane := range planes {
		both += bits.OnesCount64(d.neighbours[plane] & e.neighbours[plane] & shared)
		either += bits.OnesCount64((d.neighbours[plane] | e.neighbours[plane]) & shared)
	}
	return 2*float32(both)/(float32(both+either)+diceFloor) - flowPenalty*float32(steps)/float32(count), true
}
