package measure

import (
	"cmp"
	"math"
	"slices"

	"ficha/cmd/ficha-vision/internal/mesh"
	"ficha/cmd/ficha-vision/internal/pixels"
	"ficha/internal/portrait"
)

// Each sign of a head covering is divided by the value at which it becomes telling.
const (
	// A brim is wider than brimWidth, and overhangs the outline brimReach above and below it. Full hair is round, and does not.
	brimWidth, brimReach, tellingOverhang = 3, 0.7, 0.8
	// tellingDye is the share of the crown in colours that hair does not grow in.
	tellingDye = 0.25
	// tellingPattern is the spread of tint at equal brightness. Hair has one pigment, so its tint follows its brightness.
	tellingPattern = 0.45
	// A scarf or hood leaves no narrowing at the neck, and hides its skin.
	tellingWaist, tellingNeck = 2.8, 0.6
	// A cap hides the forehead, and has none of the strands of a fringe.
	tellingForehead, strandContrast = 0.8, 0.015
)

// Hair is no bluer, greener or redder than these tints, under a light in which skin has its usual one.
const (
	bluestHair, greenestHair, reddestHair = -0.15, -0.2, 0.25
	// blondFrom is the warmth from which a tint towards green is only yellow.
	blondFrom = 0.15
	// surePerson keeps the background out of the crown.
	surePerson     = 0.9
	brightnessBins = 6
	crownStride    = 5
	minCrownPixels = 40
)

// headCovering is the strongest sign of one, where 1 is telling. No model that we have knows hair from cloth.
func (f *subject) headCovering() {
	crown := f.crown()
	var strongest float64
	for _, sign := range []float64{f.brim(), f.dye(crown), f.pattern(crown), f.wrap(), f.cap()} {
		if sign > strongest { // A sign that is out of the frame is not a number.
			strongest = sign
		}
	}
	f.set(portrait.HeadCovering, strongest)
}

// widthAt returns the width of the person's outline at a height.
func (f *subject) widthAt(y float64) (width float64) {
	const step, widest = 0.04, 3
	for _, direction := range []float64{-1, 1} {
		for x := 0.0; x < widest && f.Person.Covers(f.axes.At(direction*x, y)); x += step {
			width += step
		}
	}
	return width
}

func (f *subject) brim() (overhang float64) {
	for y := -1.7; y < -0.1; y += 0.1 {
		if width := f.widthAt(y); width > brimWidth {
			overhang = max(overhang, width-max(f.widthAt(y-brimReach), f.widthAt(y+brimReach)))
		}
	}
	return overhang / tellingOverhang
}

// crown samples the colours of the person above the forehead.
func (f *subject) crown() (colours []rgb) {
	if f.grosslyCast {
		return nil
	}
	width := f.Close.Width
	for i := range f.Close.Inside(f.axes.Box(-0.95, -1.7, 0.95, -0.7)) {
		if i%width%crownStride != 1 || i/width%crownStride != 1 || i+width+1 >= len(f.luma) {
			continue
		}
		at := f.Close.Centre(i)
		if outwards := f.axes.Locate(at); f.Person.At(at) > surePerson && f.Person.At(f.axes.At(1.12*outwards.X, outwards.Y-0.15)) > surePerson {
			colours = append(colours, meanColour(f.Close, i-width-1, i-width, i-width+1, i-1, i, i+1, i+width-1, i+width, i+width+1))
		}
	}
	if len(colours) < minCrownPixels {
		return nil
	}
	return colours
}

func (f *subject) dye(crown []rgb) float64 {
	light := f.skin.tint().Sub(usualSkin)
	var dyed float64
	for _, c := range crown {
		t := c.tint()
		if t.X < bluestHair+min(0, light.X) || t.Y > reddestHair+max(0, light.Y) || t.Y < greenestHair+min(0, light.Y) && t.X < blondFrom {
			dyed++
		}
	}
	return dyed / float64(len(crown)) / tellingDye
}

func (f *subject) pattern(crown []rgb) float64 {
	// Uneven lights, often of different colours, paint a pattern on any hair.
	if crown == nil || f.measures[portrait.SideLight] > evenLight {
		return 0
	}
	slices.SortFunc(crown, func(a, b rgb) int { return cmp.Compare(a.luma(), b.luma()) })
	var strays []float64
	for bin := range slices.Chunk(crown, len(crown)/brightnessBins+1) {
		tints, mean := make([]pixels.Point, len(bin)), pixels.Point{}
		for i, c := range bin {
			tints[i] = c.tint()
			mean = mean.Add(tints[i].Times(1 / float64(len(bin))))
		}
		for _, t := range tints {
			strays = append(strays, t.Sub(mean).Length())
		}
	}
	slices.Sort(strays)
	return strays[len(strays)*3/4] / tellingPattern
}

func (f *subject) wrap() float64 {
	chin, waist := f.at(mesh.Chin).Y, math.Inf(1)
	for y := 0.8; y < chin; y += 0.1 {
		waist = min(waist, f.widthAt(y))
	}
	return min(waist/tellingWaist, f.shareOf(f.axes.Box(-0.45, chin+0.1, 0.45, chin+0.4), f.offSkinTint)/tellingNeck)
}

func (f *subject) cap() float64 {
	forehead := f.axes.Box(-0.55, -1, 0.55, -0.65)
	var steps, levels histogram
	for i := range f.Close.Inside(forehead) {
		steps.add(byte(difference(f.luma[max(i-1, 0)], f.luma[min(i+1, len(f.luma)-1)])))
		levels.add(f.luma[i])
	}
	strands := max(0, steps.quantile(0.5)-1) / (levels.quantile(0.5) + noiseFloor)
	return min(f.shareOf(forehead, f.notSkin)/tellingForehead, strandContrast/strands)
}
