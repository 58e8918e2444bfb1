// Package crop places a head within ICAO's geometry.
package crop

import (
	"image"
	"math"

	"ficha/internal/portrait"
)

const (
	// A portrait is 3 units wide and 4 high.
	unitsWide, unitsHigh = 3, 4
	// idealLength is the head's share of the height; printed portraits ask for 70 to 80 %.
	idealLength = 0.72
	idealEyes   = 0.43
	// hairMargin and chinMargin are the least room above the hair and under the chin, as shares of the height.
	hairMargin, chinMargin = 0.03, 0.04
	// safety keeps a crop that has the choice this far inside the bounds, so that measuring it again finds it there too.
	safety = 0.015
	// maxPrintUnit keeps 200,000 bytes under ICAO's compression ratio of 15 to 1.
	maxPrintUnit = 280
	// maxSquareLength is the most of the digital portrait's height that the head may take.
	maxSquareLength = 0.85
	sizesTried      = 400
)

// What each shortcoming of a crop costs, against 1 for a head whose length is off by the whole height.
const (
	costOfHairCut  = 2
	costOfNoSafety = 1
	costOfTooSmall = 10
	costOfShort    = 100
)

// Plan chooses the best 3:4 crop that the frame allows. If none fits the geometry, it says what the frame lacks.
func Plan(head portrait.Head, frame image.Point, g portrait.Geometry) portrait.Crop {
	smallest := max(head.Length()/g.HeadLength.Max/unitsHigh, head.Width()/g.HeadWidth.Max/unitsWide)
	largest := max(smallest+1, min(head.Length()/g.HeadLength.Min/unitsHigh, head.Width()/g.HeadWidth.Min/unitsWide))
	largest = min(largest, smallest+float64(frame.Y))
	var best portrait.Crop
	leastCost := math.Inf(1)
	for unit := math.Ceil(smallest); unit <= largest; unit += math.Ceil((largest - smallest) / sizesTried) {
		for _, bounds := range []portrait.Geometry{narrowed(g), g} {
			crop := place(head, frame, bounds, int(unit))
			if cost := costOf(crop, head, g); cost < leastCost {
				best, leastCost = crop, cost
			}
		}
	}
	best.TooNear = unitsWide*smallest > float64(frame.X) || unitsHigh*smallest > float64(frame.Y)
	best.Print = fitInto(best.Print, frame)
	return complete(best, head, frame, g)
}

func narrowed(g portrait.Geometry) portrait.Geometry {
	in := func(s portrait.Span) portrait.Span { return portrait.Span{Min: s.Min + safety, Max: s.Max - safety} }
	return portrait.Geometry{EyesAcross: in(g.EyesAcross), EyesDown: in(g.EyesDown), HeadWidth: in(g.HeadWidth), HeadLength: in(g.HeadLength)}
}

// place puts a crop of one size where the geometry wants it, and as far inside the frame as the geometry allows.
func place(head portrait.Head, frame image.Point, g portrait.Geometry, unit int) (crop portrait.Crop) {
	width, height, eyes := float64(unitsWide*unit), float64(unitsHigh*unit), head.Eyes()
	left := within(eyes.X-width/2, 0, float64(frame.X)-width)
	left = within(left, math.Ceil(eyes.X-g.EyesAcross.Max*width), math.Floor(eyes.X-g.EyesAcross.Min*width))

	top := within(min(eyes.Y-idealEyes*height, head.HairTop-hairMargin*height), 0, float64(frame.Y)-height)
	highest := max(eyes.Y-g.EyesDown.Max*height, head.Chin.Y-(1-chinMargin)*height)
	top = within(top, math.Ceil(highest), math.Floor(min(eyes.Y-g.EyesDown.Min*height, head.Crown.Y)))

	crop.Print = image.Rect(0, 0, unitsWide*unit, unitsHigh*unit).Add(image.Pt(int(left), int(top)))
	crop.Short.Left, crop.Short.Right = float64(max(0, -crop.Print.Min.X)), float64(max(0, crop.Print.Max.X-frame.X))
	crop.Short.Top, crop.Short.Bottom = float64(max(0, -crop.Print.Min.Y)), float64(max(0, crop.Print.Max.Y-frame.Y))
	return crop
}

// within rounds v into a range, or to the middle of one that is empty.
func within(v, low, high float64) float64 {
	if low > high {
		return math.Round((low + high) / 2)
	}
	return math.Round(min(max(v, low), high))
}

func costOf(crop portrait.Crop, head portrait.Head, g portrait.Geometry) float64 {
	height, placement := float64(crop.Print.Dy()), head.In(crop.Print)
	cost := math.Abs(placement.HeadLength-idealLength) + costOfHairCut*max(0, (float64(crop.Print.Min.Y)-head.HairTop)/height+hairMargin)
	if !narrowed(g).Admits(placement) {
		cost += costOfNoSafety
	}
	if !crop.Deliverable() {
		// Among those too small, the largest tells how much closer to come.
		cost += costOfTooSmall * (2 - height/portrait.MinPrintHeight)
	}
	if short := crop.Short.Left + crop.Short.Right + crop.Short.Top + crop.Short.Bottom; short > 0 {
		cost += costOfShort * (1 + short)
	}
	return cost
}

// fitInto shrinks and moves a crop until it lies inside the frame.
func fitInto(r image.Rectangle, frame image.Point) image.Rectangle {
	unit := max(1, min(r.Dy()/unitsHigh, frame.X/unitsWide, frame.Y/unitsHigh))
	size := image.Pt(unitsWide*unit, unitsHigh*unit)
	corner := r.Min.Add(r.Size().Sub(size).Div(2))
	corner = image.Pt(max(0, min(corner.X, frame.X-size.X)), max(0, min(corner.Y, frame.Y-size.Y)))
	return image.Rectangle{Min: corner, Max: corner.Add(size)}
}

// complete adds the size of the printed portrait and the square of the digital one.
func complete(crop portrait.Crop, head portrait.Head, frame image.Point, g portrait.Geometry) portrait.Crop {
	unit := min(crop.Print.Dy()/unitsHigh, maxPrintUnit)
	crop.PrintSize = image.Pt(unitsWide*unit, unitsHigh*unit)

	side := crop.Print.Dy()
	if best := portrait.BestDigitalSide; side < best && best <= min(frame.X, frame.Y) && head.Length() >= g.HeadLength.Min*float64(best) {
		side = best
	}
	// A narrow frame gets a tighter square, and is padded only if the head would not fit in that.
	eyes := head.Eyes()
	room := int(min(eyes.X, float64(frame.X)-eyes.X) / g.EyesAcross.Min)
	if tight := min(frame.X, room); tight < side && head.Length() <= maxSquareLength*float64(tight) {
		side = tight
	}
	size := float64(side)
	left := within(within(eyes.X-size/2, 0, float64(frame.X-side)), eyes.X-g.EyesAcross.Max*size, eyes.X-g.EyesAcross.Min*size)
	aboveHair := max(head.HairTop-hairMargin*size, float64(crop.Print.Min.Y))
	top := max(min(eyes.Y-head.In(crop.Print).EyesDown*size, aboveHair), head.Chin.Y-(1-chinMargin)*size)
	crop.Digital = image.Rect(0, 0, side, side).Add(image.Pt(int(left), int(within(top, 0, float64(frame.Y-side)))))
	return crop
}
