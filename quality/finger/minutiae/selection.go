package minutiae

import (
	"math"
	"slices"
)

// selectMinutiae keeps the spirals that can be believed, the best first.
func (c *canvas) selectMinutiae(spirals []spiral) []Minutia {
	weighNeighbours(spirals)
	found := make([]Minutia, 0, len(spirals))
	for _, s := range spirals {
		quality := c.quality(s)
		if s.cancelled || c.depth[s.cell] < minDepth || quality < minQuality {
			continue
		}
		found = append(found, Minutia{
			X: c.origin.X + int(s.at.x), Y: c.origin.Y + int(s.at.y),
			Angle: -s.direction, Type: c.typeOf(s), Quality: uint8(math.Ceil(100 * float64(quality))),
		})
	}
	slices.SortStableFunc(found, betterFirst)
	return slices.Clone(found[:min(len(found), maxMinutiae)])
}

// weighNeighbours cancels close pairs that point opposite ways, as a break, a pore or a speck makes them,
// and measures how crowded the others are.
func weighNeighbours(spirals []spiral) {
	for i := range spirals {
		a := &spirals[i]
		for j := i + 1; j < len(spirals) && spirals[j].at.y < a.at.y+crowdRadius+cell; j++ {
			b := &spirals[j]
			distance := a.at.minus(b.at).length()
			if distance >= crowdRadius {
				continue
			}
			nearness := 1 - distance/crowdRadius
			a.crowd += nearness
			b.crowd += nearness
			if distance < cancelRadius && !a.cancelled && !b.cancelled && unit[a.direction-b.direction].x < 0 {
				a.cancelled, b.cancelled = true, true
			}
		}
	}
}

func (c *canvas) quality(s spiral) float32 {
	inside := ramp(float32(c.depth[s.cell]), 0, fullDepth)
	return ramp(c.around[s.cell], qualityLow, qualityHigh) * inside / (1 + crowdPenalty*s.crowd)
}

// typeOf looks at the line that starts at a spiral: a dark one is a ridge that ends, a light one parts two branches.
func (c *canvas) typeOf(s spiral) Type {
	brightness := 0
	for step := float32(typeProbeFrom); step <= typeProbeTo; step++ {
		p := s.at.plus(unit[s.direction].times(step))
		brightness += int(c.even[int(p.y+0.5)*c.stride+int(p.x+0.5)])
	}
	if brightness < 0 {
		return Ending
	}
	return Bifurcation
}
