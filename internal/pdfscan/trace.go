package pdfscan

import (
	"math"
	"strconv"
	"strings"
)

const pointsPerInch = 72

// Rect is in points, on the page as a viewer shows it.
type Rect struct{ X0, Y0, X1, Y1 float64 }

var nowhere = Rect{math.Inf(1), math.Inf(1), math.Inf(-1), math.Inf(-1)}

func (r Rect) width() float64  { return max(r.X1-r.X0, 0) }
func (r Rect) height() float64 { return max(r.Y1-r.Y0, 0) }
func (r Rect) area() float64   { return r.width() * r.height() }

func (r Rect) union(s Rect) Rect {
	return Rect{min(r.X0, s.X0), min(r.Y0, s.Y0), max(r.X1, s.X1), max(r.Y1, s.Y1)}
}

func (r Rect) within(s Rect) Rect {
	return Rect{max(r.X0, s.X0), max(r.Y0, s.Y0), min(r.X1, s.X1), min(r.Y1, s.Y1)}
}

// matrix is PDF's a b c d e f.
type matrix [6]float64

func (m matrix) point(x, y float64) Rect {
	x, y = m[0]*x+m[2]*y+m[4], m[1]*x+m[3]*y+m[5]
	return Rect{x, y, x, y}
}

// placed is an image on a page.
type placed struct {
	// visible is what the page and any clipping leave of it.
	visible Rect
	// dpi is the lower of its two resolutions.
	dpi     float64
	pixels  float64
	upright bool
}

// readTrace lists the images in the output of MuPDF's trace device, which has one XML element to a line.
func readTrace(trace string, page Rect) (images []placed) {
	clips := []Rect{page}
	path, pathMatrix := nowhere, matrix{}
	for line := range strings.Lines(trace) {
		name, _, _ := strings.Cut(strings.Trim(line, " </>\n"), " ")
		clip := clips[len(clips)-1]
		switch {
		case name == "fill_image" || name == "fill_image_mask":
			images = append(images, readImage(line, clip))
		case name == "clip_path" && strings.Contains(line, "</"):
			clips = append(clips, clip.within(path))
		case name == "clip_path":
			path, pathMatrix = nowhere, readMatrix(line)
		case name == "moveto" || name == "lineto":
			path = path.union(pathMatrix.point(number(line, "x"), number(line, "y")))
		case name == "curveto":
			for _, n := range []string{"1", "2", "3"} {
				path = path.union(pathMatrix.point(number(line, "x"+n), number(line, "y"+n)))
			}
		case strings.HasPrefix(name, "clip_") && !strings.Contains(line, "</"):
			clips = append(clips, clip) // A mask or text clips to no simple outline.
		case name == "pop_clip" && len(clips) > 1:
			clips = clips[:len(clips)-1]
		}
	}
	return images
}

func readImage(line string, clip Rect) placed {
	m, width, height := readMatrix(line), number(line, "width"), number(line, "height")
	return placed{
		visible: m.point(0, 0).union(m.point(1, 0)).union(m.point(0, 1)).union(m.point(1, 1)).within(clip),
		dpi:     pointsPerInch * min(width/math.Hypot(m[0], m[1]), height/math.Hypot(m[2], m[3])),
		pixels:  width * height,
		upright: m[0] > 0 && m[3] > 0,
	}
}

func attribute(line, name string) string {
	_, after, _ := strings.Cut(line, " "+name+`="`)
	value, _, _ := strings.Cut(after, `"`)
	return value
}

func number(line, name string) float64 {
	n, _ := strconv.ParseFloat(attribute(line, name), 64)
	return n
}

func readMatrix(line string) (m matrix) {
	for i, text := range strings.SplitN(attribute(line, "transform"), " ", len(m)) {
		m[i], _ = strconv.ParseFloat(text, 64)
	}
	return m
}
