package ink

import (
	"cmp"
	"image"
	"math"
	"slices"
)

// withoutPrint leaves out what belongs to the form: a box's corners and all outside it, or the caption under a line.
func withoutPrint(marks []*mark, f form) []*mark {
	if len(f.level) == 0 {
		return marks
	}
	byOffset := func(a, b rule) int { return cmp.Compare(a.offset, b.offset) }
	first, last := slices.MinFunc(f.level, byOffset), slices.MaxFunc(f.level, byOffset)
	below := func(m *mark) float64 { return float64(m.box.Min.Y) - last.at(m.box.Min.X) }
	marks = slices.DeleteFunc(marks, f.isRemnant)
	if len(f.upright) >= 2 {
		nearSide, farSide := slices.MinFunc(f.upright, byOffset), slices.MaxFunc(f.upright, byOffset)
		return slices.DeleteFunc(marks, func(m *mark) bool {
			return below(m) > 0 || float64(m.box.Max.Y) < first.at(m.box.Min.X) ||
				float64(m.box.Max.X) < nearSide.at(m.box.Min.Y) || float64(m.box.Min.X) > farSide.at(m.box.Min.Y)
		})
	}
	rest := slices.DeleteFunc(slices.Clone(marks), func(m *mark) bool {
		return below(m) > 0 && below(m) <= maxCaptionDrift && m.box.Dy() <= maxCaptionHeight
	})
	if len(marks)-len(rest) >= minCaptionMarks {
		return rest
	}
	return marks
}

// isRemnant reports whether a mark is a corner of the box, or a crumb that lies on a level rule.
func (f form) isRemnant(m *mark) bool {
	for _, r := range f.level {
		y := int(r.at(m.box.Min.X))
		if m.box.Min.Y >= y-r.thickness-1 && m.box.Max.Y <= y+r.thickness+2 {
			return true
		}
		for _, side := range f.upright {
			corner := image.Pt(int(side.at(y)), y)
			if m.box.In(image.Rectangle{corner, corner}.Inset(-cornerReach)) {
				return true
			}
		}
	}
	return false
}

// handwriting starts from the largest stroke and takes in the marks that go with it, which leaves out dust and smudges.
func handwriting(marks []*mark) []*mark {
	marks = slices.DeleteFunc(marks, func(m *mark) bool { return m.area < minMarkArea })
	if !slices.ContainsFunc(marks, func(m *mark) bool { return m.length() >= minStrokeLength }) {
		return nil
	}
	main := slices.MaxFunc(marks, func(a, b *mark) int { return cmp.Compare(a.area*int(a.darkest), b.area*int(b.darkest)) })
	pen := penWidth(main)
	marks = slices.DeleteFunc(marks, func(m *mark) bool {
		return m != main && (float64(m.darkest) < minMarkDarkness*float64(main.darkest) || math.Sqrt(float64(m.area)) < dotPens*pen)
	})
	isStroke := func(m *mark) bool { return float64(m.length()) >= strokePens*pen }
	var kept []*mark
	var box image.Rectangle
	take := func(belongs func(*mark) bool) bool {
		before := len(kept)
		marks = slices.DeleteFunc(marks, func(m *mark) bool {
			if belongs(m) {
				kept = append(kept, m)
				return true
			}
			return false
		})
		for _, m := range kept[before:] {
			box = box.Union(m.box)
		}
		return len(kept) > before
	}
	near := func(m *mark, reach float64) bool { return m.box.Overlaps(box.Inset(-int(reach * float64(box.Dy())))) }

	take(func(m *mark) bool {
		return m == main || isStroke(m) && float64(m.area) >= majorAreaShare*float64(main.area)
	})
	for range maxGrowth {
		if !take(func(m *mark) bool { return isStroke(m) && near(m, strokeReach) }) {
			break
		}
	}
	dust := dustArea(slices.DeleteFunc(slices.Clone(marks), func(m *mark) bool { return isStroke(m) || near(m, dotReach) }))
	take(func(m *mark) bool { return near(m, dotReach) && m.area > dust })
	return kept
}

func dustArea(specks []*mark) int {
	if len(specks) < minDustMarks {
		return 0
	}
	var areas histogram
	for _, m := range specks {
		areas.add(uint8(min(m.area, math.MaxUint8)))
	}
	return areas.percentile(dustPercentile)
}

func withoutShadowTips(marks []*mark, page image.Point) []*mark {
	inside := image.Rectangle{Max: page}.Inset(1)
	return slices.DeleteFunc(marks, func(m *mark) bool {
		return !m.box.In(inside) && m.darkest <= maxTipDarkness && float64(m.area) >= minTipFill*float64(m.box.Dx()*m.box.Dy())
	})
}

// penWidth is twice the area over the length of the outline.
func penWidth(m *mark) float64 {
	// Counting the sides of pixels overstates an outline by 4/π on average.
	sides, above := 0, 0
	for _, r := range m.runs {
		sides += 2 + 2*r.length()
		for m.runs[above].y < r.y-1 || m.runs[above].y < r.y && m.runs[above].to <= r.from {
			above++
		}
		for j := above; m.runs[j].y < r.y && m.runs[j].from < r.to; j++ {
			sides -= 2 * (min(r.to, m.runs[j].to) - max(r.from, m.runs[j].from))
		}
	}
	return 2 * float64(m.area) / (float64(sides) * math.Pi / 4)
}
