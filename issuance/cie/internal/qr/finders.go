package qr

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"github.com/makiuchi-d/gozxing"
	"github.com/makiuchi-d/gozxing/qrcode/detector"
)

// finder is a candidate for one of the three large squares.
type finder struct {
	centre point
	module float64 // pixels
}

// findFinders scans every row for runs of 1:1:3:1:1, and returns the candidates that most rows cross.
func findFinders(dark *gozxing.BitMatrix) []finder {
	if dark == nil {
		return nil
	}
	confirmer := detector.NewFinderPatternFinder(dark, nil)
	for y, hits := 0, 0; y < dark.GetHeight() && hits < maxHits; y++ {
		runs, inDark := make([]int, 5), false
		for x := 0; x <= dark.GetWidth(); x++ {
			if now := x < dark.GetWidth() && dark.Get(x, y); now != inDark {
				if inDark && detector.FinderPatternFinder_foundPatternCross(runs) && confirmer.HandlePossibleCenter(runs, y, x) {
					hits++
				}
				copy(runs, runs[1:])
				runs[4], inDark = 0, now
			}
			runs[4]++
		}
	}
	found := confirmer.GetPossibleCenters()
	slices.SortStableFunc(found, func(a, b *detector.FinderPattern) int { return b.GetCount() - a.GetCount() })
	var finders []finder
	for _, f := range found[:min(len(found), maxFinders)] {
		finders = append(finders, finder{complex(f.GetX(), f.GetY()), f.GetEstimatedModuleSize()})
	}
	return finders
}

// triple is three finders that may belong to one code, each with its own axes.
type triple struct {
	topLeft, topRight, bottomLeft frame
	likeness                      float64
}

// frame is a finder's centre, and the steps of one module to the right and down from it.
type frame struct{ centre, right, down point }

// triples returns the sets of three finders that look most like the corners of a code.
func triples(p *picture, finders []finder) []triple {
	var all []triple
	for _, corner := range finders {
		for _, a := range finders {
			for _, b := range finders {
				if !formsCorner(corner, a, b) {
					continue
				}
				right, down := unit(a.centre-corner.centre), unit(b.centre-corner.centre)
				t := triple{likeness: 1}
				for f, out := range map[finder]*frame{corner: &t.topLeft, a: &t.topRight, b: &t.bottomLeft} {
					var likeness float64
					*out, likeness = fitFrame(p, f, right, down)
					t.likeness = min(t.likeness, likeness)
				}
				if t.likeness >= minLikeness {
					all = append(all, t)
				}
			}
		}
	}
	slices.SortStableFunc(all, func(a, b triple) int { return cmp.Compare(b.likeness, a.likeness) })
	for i, t := range all {
		if i == maxTriples || t.likeness < rivalLikeness*all[0].likeness {
			return all[:i]
		}
	}
	return all
}

func formsCorner(corner, a, b finder) bool {
	const fewestModulesApart = 8
	right, down := a.centre-corner.centre, b.centre-corner.centre
	short, long := min(cmplx.Abs(right), cmplx.Abs(down)), max(cmplx.Abs(right), cmplx.Abs(down))
	if short < fewestModulesApart*corner.module || long > maxSideRatio*short ||
		max(corner.module, a.module, b.module) > maxSizeRatio*min(corner.module, a.module, b.module) {
		return false
	}
	turn := unit(down) / unit(right)
	return imag(turn) > 0 && math.Abs(real(turn)) < maxCosine
}

func unit(v point) point { return v / complex(cmplx.Abs(v), 0) }

func scale(v point, by float64) point { return complex(real(v)*by, imag(v)*by) }

// fitFrame moves, stretches and shears an ideal finder until it best matches the picture.
func fitFrame(p *picture, f finder, right, down point) (frame, float64) {
	// A row crosses a turned square obliquely, and so overstates its size.
	size := f.module * max(math.Abs(real(right)), math.Abs(imag(right)))
	const reach = 3 // The handles sit on the outer ring, so that one step moves each part about as far.
	handles := []point{f.centre, scale(right, reach*size), scale(down, reach*size)}
	likeness := climb(handles, size/2, size*finestStep, func() float64 {
		return finderOutline.correlation(p, func(m point) point {
			return handles[0] + scale(handles[1], real(m)/reach) + scale(handles[2], imag(m)/reach)
		})
	})
	return frame{handles[0], handles[1] / reach, handles[2] / reach}, likeness
}

// climb moves each handle in ever smaller steps while the score rises, and returns the best score.
func climb(handles []point, step, finest float64, score func() float64) float64 {
	best := score()
	for range maxClimbs {
		before := best
		for i := range handles {
			for _, direction := range []point{1, -1, 1i, -1i} {
				was := handles[i]
				handles[i] += scale(direction, step)
				if s := score(); s > best {
					best = s
				} else {
					handles[i] = was
				}
			}
		}
		if best == before {
			if step /= 2; step < finest {
				break
			}
		}
	}
	return best
}
