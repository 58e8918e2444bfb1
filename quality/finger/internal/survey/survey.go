// Package survey finds the print in an image of any resolution and polarity, and describes it in an operator's terms.
package survey

import "image"

// Print is what a survey finds. Lengths and areas are in the image's pixels.
type Print struct {
	// Contact is the area that the finger touched, and Ridged the part of it with clear ridges.
	Contact, Ridged int
	// Featureless is set if the image shows nothing at all, print or not.
	Featureless bool
	// Mark is what a finger left where no print is Found.
	Mark Mark
	// Centre is the centroid of the contact or, without any, the middle of the image.
	Centre image.Point
	// Purity is the share of all that is textured in the image that is ridges. It is small in a photograph of someone in a striped shirt.
	Purity float64
	// Spacing is the median distance between ridges.
	Spacing float64
	Tone

	cells grid
}

// Of surveys an image whose origin is (0, 0). Inverting the image changes nothing but the Tone.
func Of(img *image.Gray) *Print {
	p := &Print{cells: readGrid(img), Featureless: true, Centre: img.Rect.Max.Div(2)}
	p.look(img, 1, longestPeriod)
	if !p.Found() && !p.Featureless {
		p.look(img, fineStep, fineSpacing)
	}
	if !p.Found() {
		p.findMark()
	}
	p.Tone = p.cells.tone(img)
	return p
}

// Found reports whether there are enough ridges to call the image a print.
func (p *Print) Found() bool { return p.Ridged >= leastRidged*side*side && p.Purity >= leastPurity }

func (p *Print) look(img *image.Gray, step, coarsest float32) {
	p.cells.findRidges(img, step, coarsest)
	p.Purity = p.cells.markTextured()
	p.cells.findContact()
	p.sumUp()
}

func (p *Print) sumUp() {
	var corners image.Point
	var spacings []float32
	contact := 0
	for i, c := range p.cells.all {
		p.Featureless = p.Featureless && c.deviation < featureDeviation
		if !c.contact {
			continue
		}
		contact++
		corners = corners.Add(p.cells.bounds(i).Min)
		if c.ridged {
			spacings = append(spacings, c.spacing)
		}
	}
	if len(spacings) == 0 {
		return
	}
	p.Contact, p.Ridged = contact*side*side, len(spacings)*side*side
	p.Centre = corners.Div(contact).Add(image.Pt(side/2, side/2))
	p.Spacing = float64(median(spacings))
}

// Grade says how clear the ridges of a cell are.
type Grade int

// The grades.
const (
	Clear Grade = iota
	// Weak ridges have a direction but do not repeat, as at a core, a crease or a dry patch.
	Weak
	Lost
)

// Cell is one square of the contact.
type Cell struct {
	Square image.Rectangle
	Grade  Grade
	// Mean and Deviation are of its grey levels, and Grain is the gradient over the deviation.
	Mean, Deviation, Grain float64
	// Coherence says how well its gradients agree, and Regularity how well its profile repeats. Both are 1 for a perfect wave.
	Coherence, Regularity float64
}

// Cells yields the contact.
func (p *Print) Cells(yield func(Cell) bool) {
	for i, c := range p.cells.all {
		grade := Lost
		switch {
		case c.ridged:
			grade = Clear
		case c.coherence >= weakCoherence:
			grade = Weak
		}
		if c.contact && !yield(Cell{p.cells.bounds(i), grade,
			float64(c.mean), float64(c.deviation), float64(c.grain), float64(c.coherence), float64(c.regularity)}) {
			return
		}
	}
}
