package measure

import (
	"math"

	"ficha/cmd/ficha-vision/internal/mesh"
	"ficha/cmd/ficha-vision/internal/pixels"
	"ficha/internal/portrait"
)

const (
	// hairReach is how far stray hair and the mask's errors reach past the person, in pixels of the scene.
	hairReach = 9
	// backgroundEdge is the least change in a channel, over two pixels of the scene, that counts as an edge.
	backgroundEdge = 10
	// minBackground is the share of the scene that has to be background for it to be judged.
	minBackground = 0.02
	// personChance is low, so that doubtful pixels count as the person.
	personChance = 0.3
)

// HairTop returns the height in the photo at which the person's outline begins above the head.
func HairTop(face *mesh.Face, person *pixels.Mask) float64 {
	const step, highest = 0.04, -3.2
	axes, top := face.Axes(), face.Head().Crown.Y
	for _, x := range []float64{-0.5, -0.25, 0, 0.25, 0.5} {
		for y := -0.5; y > highest && person.Covers(axes.At(x, y)); y -= step {
			top = min(top, axes.At(x, y).Y)
		}
	}
	return top
}

// backdrop lists the pixels of the scene that are clear of the person and above the chin, where clothes cannot be taken for it.
func (f *subject) backdrop() (clear []int) {
	width, height := f.Scene.Width, f.Scene.Height
	// persons[y][x] counts the person's pixels above and to the left.
	persons := make([]int32, (width+1)*(height+1))
	for y := range height {
		var inRow int32
		for x := range width {
			if f.Person.At(f.Scene.At(float64(x)+0.5, float64(y)+0.5)) > personChance {
				inRow++
			}
			persons[(y+1)*(width+1)+x+1] = persons[y*(width+1)+x+1] + inRow
		}
	}
	chin := int(f.Scene.Locate(f.Face.Points[mesh.Chin]).Y)
	for y := 1; y < min(chin, height-1); y++ {
		above, below := persons[max(y-hairReach, 0)*(width+1):], persons[min(y+hairReach+1, height)*(width+1):]
		for x := 1; x < width-1; x++ {
			if left, right := max(x-hairReach, 0), min(x+hairReach+1, width); below[right]-below[left] == above[right]-above[left] {
				clear = append(clear, y*width+x)
			}
		}
	}
	return clear
}

func (f *subject) background() {
	backdrop, scene := f.backdrop(), f.Scene
	if float64(len(backdrop)) < minBackground*float64(scene.Width*scene.Height) {
		return
	}
	var edges float64
	var sides [2]histogram
	for _, i := range backdrop {
		var steepest int
		for k, row := 3*i, 3*scene.Width; k < 3*i+3; k++ {
			steepest = max(steepest, difference(scene.Pix[k-3], scene.Pix[k+3]), difference(scene.Pix[k-row], scene.Pix[k+row]))
		}
		sides[2*(i%scene.Width)/scene.Width].add(scene.Pix[3*i+1])
		if steepest >= backgroundEdge {
			edges++
		}
	}
	f.set(portrait.BackgroundEdges, edges/float64(len(backdrop)))
	f.set(portrait.BackgroundUneven, unevenness(scene, backdrop))
	f.set(portrait.ISOBackground, meanScharr(scene, backdrop))
	f.wallBalance = (sides[0].quantile(0.5) + noiseFloor) / (sides[1].quantile(0.5) + noiseFloor)
	f.wall = new(meanColour(scene, backdrop...))
}

func difference(a, b byte) int { return max(int(a)-int(b), int(b)-int(a)) }

// A smooth fall of light is a quadratic surface, which has six terms.
const (
	surfaceTerms  = 6
	surfaceStride = 5
)

// unevenness returns how far, in levels, the worst twentieth of the backdrop strays from a smooth fall of light.
func unevenness(scene *pixels.View, backdrop []int) float64 {
	terms := func(i int) [surfaceTerms]float64 {
		x, y := float64(i%scene.Width)/sceneSide-0.5, float64(i/scene.Width)/sceneSide-0.5
		return [surfaceTerms]float64{1, x, y, x * x, x * y, y * y}
	}
	// The normal equations, with a right-hand side for each channel.
	var system [surfaceTerms][surfaceTerms + 3]float64
	for n := 0; n < len(backdrop); n += surfaceStride {
		t, c := terms(backdrop[n]), colourAt(scene, backdrop[n])
		for row := range system {
			for column, v := range [...]float64{t[0], t[1], t[2], t[3], t[4], t[5], c[0], c[1], c[2]} {
				system[row][column] += t[row] * v
			}
		}
	}
	solve(&system)
	var strays histogram
	for n := 0; n < len(backdrop); n += surfaceStride {
		t, worst := terms(backdrop[n]), 0.0
		for k, level := range colourAt(scene, backdrop[n]) {
			for row := range system {
				level -= t[row] * system[row][surfaceTerms+k]
			}
			worst = max(worst, math.Abs(level))
		}
		strays.add(byte(min(worst, 255)))
	}
	return strays.quantile(0.95)
}

// solve reduces a positive definite system, so that its right-hand sides become the solutions.
func solve(system *[surfaceTerms][surfaceTerms + 3]float64) {
	const ridge = 1e-6
	for pivot := range system {
		scale := system[pivot][pivot] + ridge
		for column := range system[pivot] {
			system[pivot][column] /= scale
		}
		for row := range system {
			if factor := system[row][pivot]; row != pivot {
				for column := range system[row] {
					system[row][column] -= factor * system[pivot][column]
				}
			}
		}
	}
}
