package iso

import (
	"image"
	"math"

	"ficha/quality/finger/internal/kernel"
)

// measureRidges takes the measures that look along the ridges, in the inset blocks. Each of these lies on four plain blocks.
func (w *workspace) measureRidges(m *Measures, img *image.Gray) {
	columns, rows := max(img.Rect.Dx()-2*inset, 0)/block, max(img.Rect.Dy()-2*inset, 0)/block
	w.blocks.markTextured(m.Deviation)
	w.angles = resized(w.angles, columns*rows)
	for i := range w.angles {
		column, row := i%columns, i/columns
		if !w.blocks.allTextured(column, row, 2) {
			continue
		}
		corner := image.Pt(column*block+inset, row*block+inset)
		w.angles[i] = cellAt(img, corner.X, corner.Y).angle()
		sin, cos := math.Sincos(w.angles[i])
		m.Frequency.add(peakShare(&w.turn(img, corner, frequencyView, cos, -sin).Profile))
		m.Clarity.add(clarity(w.turn(img, corner, clarityView, sin, cos)))
		addWidthRatios(&m.Uniformity, &w.turn(img, corner, uniformityView, sin, cos).Profile)
	}
	for row := 1; row < rows-1; row++ {
		for column := 1; column < columns-1; column++ {
			if w.blocks.allTextured(column-1, row-1, 4) {
				addFlow(&m.Flow, w.angles, row*columns+column, columns)
			}
		}
	}
}

// addFlow adds the mean turn from block i to its eight neighbours, unless the ridges run straight.
func addFlow(h *Histogram, angles []float64, i, columns int) {
	var turn float64
	for _, first := range [...]int{i - columns - 1, i - 1, i + columns - 1} {
		for _, neighbour := range angles[first:][:3] {
			turn += math.Abs(angles[i]-neighbour) / 8
		}
	}
	if turn > straightFlow {
		h.add((turn - straightFlow) / (math.Pi/2 - straightFlow))
	}
}

// view says how a measure cuts its window from a turned block.
type view struct {
	// margin is how far around the block the window may read. NFIQ 2 turns about the centre of this square
	// but cuts the window as if the margin were inset, so a wider margin moves the window off centre.
	margin int
	// upright is set if the window's long side runs down the turned block.
	upright bool
}

var (
	clarityView    = view{margin: inset}
	uniformityView = view{margin: 2 * inset}
	frequencyView  = view{margin: 2 * inset, upright: true}
)

// turn samples a block's window at the nearest pixels. The terms of each coordinate are rounded apart, as OpenCV rounds them.
func (w *workspace) turn(img *image.Gray, corner image.Point, v view, sin, cos float64) *kernel.Window {
	square := image.Rectangle{corner, corner.Add(image.Pt(block, block))}.Inset(-v.margin)
	source := square.Intersect(image.Rectangle{Max: img.Rect.Size()})
	const unit, half = 1 << kernel.Fraction, 1 << (kernel.Fraction - 1)
	const firstAcross, firstAlong = inset, inset + (block-kernel.Lines)/2

	columnX, columnY, firstColumn := w.grid.AcrossX[:], w.grid.AcrossY[:], firstAcross
	rowX, rowY, firstRow := w.grid.AlongX[:], w.grid.AlongY[:], firstAlong
	if v.upright {
		columnX, columnY, firstColumn, rowX, rowY, firstRow = rowX, rowY, firstRow, columnX, columnY, firstColumn
	}
	sin, cos = sin*unit, cos*unit
	centre, shift := float64(block/2+v.margin), square.Min.Sub(source.Min).Mul(unit)
	ramp(columnX, cos*float64(firstColumn), cos, 0)
	ramp(columnY, sin*float64(firstColumn), sin, 0)
	ramp(rowX, centre*(unit-cos)-sin*(float64(firstRow)-centre), -sin, int32(half+shift.X))
	ramp(rowY, centre*(unit-sin)+cos*(float64(firstRow)-centre), cos, int32(half+shift.Y))

	w.window.Sample(&w.grid, kernel.Lines, img.Pix[source.Min.Y*img.Stride+source.Min.X:], img.Stride, source.Dx(), source.Dy())
	return &w.window
}

// ramp fills dst with a rounded arithmetic sequence, plus an offset.
func ramp(dst []int32, first, step float64, offset int32) {
	const fraction = 32
	at, by := int64((first+0.5)*(1<<fraction)), int64(step*(1<<fraction))
	for i := range dst {
		dst[i] = int32(at>>fraction) + offset
		at += by
	}
}
