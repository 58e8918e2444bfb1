package qr

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"
)

// grid lays a version's modules over a picture.
type grid struct {
	layout
	// corners are the centres of the finders, and of a fourth where there is none: clockwise from the top left.
	corners [4]point
	fit     float64
}

// fitGrids returns the grids that best explain a triple of finders.
func fitGrids(p *picture, t triple, reach float64) []grid {
	// Under perspective, a line's length in modules is its length over the geometric mean of the modules at its ends.
	across, rightDepth := span(t.topLeft.centre, t.topRight.centre, t.topLeft.right, t.topRight.right)
	down, lowDepth := span(t.topLeft.centre, t.bottomLeft.centre, t.topLeft.down, t.bottomLeft.down)
	fourth := scale(scale(t.topRight.centre, rightDepth)+scale(t.bottomLeft.centre, lowDepth)-t.topLeft.centre, 1/(rightDepth+lowDepth-1))
	measured := ((across+down)/2 + 7 - 17) / 4

	var grids []grid
	for version := 1; version <= 40; version++ {
		if math.Abs(float64(version)-measured) <= 1+versionSlack*measured {
			g := grid{layout: layoutOf(version), corners: [4]point{t.topLeft.centre, t.topRight.centre, fourth, t.bottomLeft.centre}}
			g.seekFourthCorner(p, reach)
			grids = append(grids, g)
		}
	}
	slices.SortStableFunc(grids, func(a, b grid) int { return cmp.Compare(b.fit, a.fit) })
	grids = grids[:min(len(grids), maxVersions)]
	for i := range grids {
		grids[i].refine(p)
	}
	return grids
}

// span returns the modules between two finders, and how much farther from the camera the second is.
func span(from, to, stepAtFrom, stepAtTo point) (modules, depth float64) {
	near, far := cmplx.Abs(stepAtFrom), cmplx.Abs(stepAtTo)
	return cmplx.Abs(to-from) / math.Sqrt(near*far), math.Sqrt(near / far)
}

func (g *grid) modulePixels() float64 {
	return cmplx.Abs(g.corners[1]-g.corners[0]) / float64(g.side-7)
}

// projection returns the perspective map from modules to the picture.
func (g *grid) projection() func(point) point {
	c, perModule := g.corners, 1/float64(g.side-7)
	cross := func(a, b point) float64 { return real(a)*imag(b) - imag(a)*real(b) }
	skew, a, b := c[0]-c[1]+c[2]-c[3], c[1]-c[2], c[3]-c[2]
	tiltX, tiltY := cross(skew, b)/cross(a, b), cross(a, skew)/cross(a, b)
	right, down := scale(c[1], 1+tiltX)-c[0], scale(c[3], 1+tiltY)-c[0]
	return func(m point) point {
		u, v := (real(m)-3)*perModule, (imag(m)-3)*perModule
		return scale(c[0]+scale(right, u)+scale(down, v), 1/(1+tiltX*u+tiltY*v))
	}
}

// seekFourthCorner tries every place near the estimate, since the alignment patterns match only within a module.
func (g *grid) seekFourthCorner(p *picture, reach float64) {
	const enough = 6 // The last patterns lie nearest to that corner.
	witnesses := slices.Concat(g.alignments[max(len(g.alignments)-enough, 0):], g.timing)
	steps, step := int(reach*float64(g.side)/cornerStep), cornerStep*g.modulePixels()
	start, best := g.corners[2], g.corners[2]
	g.fit = meanCorrelation(p, witnesses, g.projection())
	for y := -steps; y <= steps; y++ {
		for x := -steps; x <= steps; x++ {
			g.corners[2] = start + scale(complex(float64(x), float64(y)), step)
			if fit := meanCorrelation(p, witnesses, g.projection()); fit > g.fit {
				g.fit, best = fit, g.corners[2]
			}
		}
	}
	g.corners[2] = best
}

func (g *grid) refine(p *picture) {
	all := slices.Concat(g.finders, g.alignments, g.timing)
	module := g.modulePixels()
	g.fit = climb(g.corners[:], module*cornerStep/2, module*finestStep, func() float64 {
		return meanCorrelation(p, all, g.projection())
	})
}
