package card

import (
	"image"
	"image/color"
	"image/draw"
	"math"

	"ficha/capture"
	"ficha/capture/internal/iso"
)

// box is one box of the form, cut out and upright.
type box struct {
	*image.Gray
	// fromForm takes millimetres on the form to pixels of the box.
	fromForm affine
	// middle is in millimetres on the form.
	middle point
	// onPage is the share of the box that was scanned.
	onPage float64
	paper  uint8
}

// cutBox only turns the pixels; it never scales them.
func cutBox(page *image.Gray, at affine, area rect) box {
	img := white(int(area.extent(across)*at.scaleOf(across)), int(area.extent(down)*at.scaleOf(down)))
	middle := point{(area[0] + area[2]) / 2, (area[1] + area[3]) / 2}
	angle := at.angle()
	// A box that is level to within half a pixel is copied as it is.
	if square := math.Round(angle/(math.Pi/2)) * math.Pi / 2; math.Abs(angle-square)*float64(img.Rect.Dx()) < 1 {
		angle = square
	}
	toPage := turning(angle, centre(img), at.apply(middle))
	toPage[0][2], toPage[1][2] = math.Round(toPage[0][2]), math.Round(toPage[1][2])
	outside := resample(img, page, toPage)
	return box{
		Gray: img, middle: middle, fromForm: turning(-angle, toPage.apply(point{}), point{}).after(at),
		onPage: 1 - float64(outside)/float64(len(img.Pix)+1), paper: paperGrey(img),
	}
}

func paperGrey(img *image.Gray) uint8 {
	var counts [256]int
	for _, v := range img.Pix {
		counts[v]++
	}
	grey := 0
	for darker := counts[0]; float64(darker) < paperShare*float64(len(img.Pix)); darker += counts[grey] {
		grey++
	}
	return uint8(grey)
}

// erase covers the form's own ink with blank paper.
func (b box) erase(f form) {
	for _, r := range f.Rules {
		b.cover(r.Line.grown(r.Width/2 + clearance))
	}
	for _, label := range f.Labels {
		b.cover(label)
	}
}

// cover places a long rule by where it passes this box, since the form may be a little sheared.
func (b box) cover(r rect) {
	x := func(mm float64) int { return int(b.fromForm.apply(point{mm, b.middle[down]})[across]) }
	y := func(mm float64) int { return int(b.fromForm.apply(point{b.middle[across], mm})[down]) }
	area := image.Rect(x(r[0]), y(r[1]), x(r[2])+1, y(r[3])+1)
	draw.Draw(b.Gray, area, image.NewUniform(color.Gray{Y: b.paper}), image.Point{}, draw.Src)
}

func (b box) raster(slot capture.Slot, dpi float64) *capture.Raster {
	file := iso.PGM(b.Gray)
	b.Pix = file[len(file)-len(b.Pix):]
	header := capture.Header{Format: capture.PGM, Width: b.Rect.Dx(), Height: b.Rect.Dy(), DPI: dpi}
	return &capture.Raster{Gray: b.Gray, Source: capture.Picture{Header: header, Data: file, RecordDPI: dpi, Slot: slot}}
}
