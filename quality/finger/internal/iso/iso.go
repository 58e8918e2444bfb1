// Package iso computes the finger image measures of ISO/IEC 29794-4, as NFIQ 2.3 defines them.
//
// Where NFIQ 2.3 departs from the geometry that one would expect, so does this package, and a comment says so:
// the values are of use only if they can be compared with NIST's.
package iso

import (
	"image"
	"sync"

	"ficha/quality/finger/internal/kernel"
)

// Measures are those of one print.
type Measures struct {
	// Frame is what is left of the image without its white margins. All else is measured inside it.
	Frame image.Rectangle
	// Mean and Deviation are of the grey levels; BlockMean is the mean of the blocks' means.
	Mean, Deviation, BlockMean float64

	// Frequency is FDA, Clarity LCS, Certainty OCL, Flow OF and Uniformity RVU.
	Frequency, Clarity, Certainty, Flow, Uniformity Histogram

	Region   Region
	Minutiae Minutiae
}

// workspace is the memory that measuring needs, kept from one print to the next.
type workspace struct {
	blocks  blocks
	angles  []float64
	touched []bool
	columns []int32
	grid    kernel.Grid
	window  kernel.Window
	shade   shade
	runs    runs
}

var workspaces = sync.Pool{New: func() any { return new(workspace) }}

// Measure measures a 500 dpi print of any size, with dark ridges. Points are the places of its minutiae.
func Measure(img *image.Gray, points []image.Point) *Measures {
	w := workspaces.Get().(*workspace)
	defer workspaces.Put(w)

	m := newMeasures()
	m.Frame = w.frame(img)
	img = img.SubImage(m.Frame).(*image.Gray)
	if m.Frame.Empty() {
		return m
	}
	w.blocks.read(img)
	m.measureGreys(&w.blocks)
	w.measureRidges(m, img)
	m.Region = w.measureRegion(img, m)
	m.Minutiae = measureMinutiae(img, points, m)
	return m
}

func newMeasures() *Measures {
	return &Measures{
		Frequency:  Histogram{edges: &frequencyEdges},
		Clarity:    Histogram{edges: &clarityEdges},
		Certainty:  Histogram{edges: &certaintyEdges},
		Flow:       Histogram{edges: &flowEdges},
		Uniformity: Histogram{edges: &uniformityEdges},
	}
}

// frame leaves out the rows and columns at the edges that are nearly white. An image that is all so is kept whole.
func (w *workspace) frame(img *image.Gray) image.Rectangle {
	size := img.Rect.Size()
	w.columns = resized(w.columns, size.X)
	clear(w.columns)
	inked := image.Rectangle{Min: size}
	for y := range size.Y {
		row := img.Pix[y*img.Stride:][:size.X]
		kernel.Accumulate(w.columns, row)
		if kernel.Sum(row) <= nearWhite*size.X {
			inked.Min.Y, inked.Max.Y = min(inked.Min.Y, y), y+1
		}
	}
	for x, sum := range w.columns {
		if int(sum) <= nearWhite*size.Y {
			inked.Min.X, inked.Max.X = min(inked.Min.X, x), x+1
		}
	}
	if inked.Empty() {
		return img.Rect
	}
	return inked.Add(img.Rect.Min)
}

// resized returns a slice of length n with any content, in the memory of s if it fits.
func resized[T any](s []T, n int) []T {
	if cap(s) < n {
		return make([]T, n)
	}
	return s[:n]
}
