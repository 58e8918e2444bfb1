package measure

import (
	"image"
	"math"
	"slices"

	"ficha/internal/portrait"
)

const (
	// interEyeMM is the mean distance between an adult's eyes.
	interEyeMM = 63
	// reblurPasses of the kernel 1 2 1 make a Gaussian whose variance is half their number.
	reblurPasses, coarsePasses = 8, 4
	// border is how far the plane's own edge disturbs its blurred copies.
	border    = 4
	maxBlurMM = 10
)

// plane is a small grey picture.
type plane struct {
	width, height int
	values        []float32
}

// sharpness finds the width of the strongest edges around the eyes from how much a known blur weakens them.
// Contrast, and so skin tone, cancels out; noise averages out; and the worst direction counts, which catches movement.
// It also weighs detail of a millimetre against that of several, which finds softness that glinting eyes would hide.
func (f *subject) sharpness() {
	var corners []portrait.Point
	for _, p := range f.axes.Box(-0.85, -0.3, 0.85, 0.25) {
		corners = append(corners, f.Close.Locate(p))
	}
	r := portrait.Bounds(corners...).Intersect(image.Rect(0, 0, f.Close.Width, f.Close.Height))
	sharp := plane{width: r.Dx(), height: r.Dy()}
	for y := r.Min.Y; y < r.Max.Y; y++ {
		for _, level := range f.luma[y*f.Close.Width:][r.Min.X:r.Max.X] {
			// The root keeps a few bright reflections from outweighing the lashes and irises.
			sharp.values = append(sharp.values, float32(math.Sqrt(float64(level))))
		}
	}
	fine := sharp.blurred(1)
	coarse := fine.blurred(coarsePasses - 1)
	soft := coarse.blurred(reblurPasses - coarsePasses)
	f.set(portrait.FineDetail, math.Sqrt(sharp.energyOver(fine)/coarse.energyOver(soft)))
	var worst float64
	for _, step := range []int{1, sharp.width - 1, sharp.width, sharp.width + 1} {
		worst = max(worst, edgeWidth(sharp, soft, step))
	}
	f.set(portrait.Blur, min(worst*interEyeMM/closeInterEye, maxBlurMM))
}

// edgeWidth returns the standard deviation, in pixels, of the Gaussian edge whose slope would fall as these slopes do.
func edgeWidth(sharp, soft plane, step int) float64 {
	var both, softOnly float64
	for y := border; y < sharp.height-border; y++ {
		for i := y*sharp.width + border; i < (y+1)*sharp.width-border; i++ {
			before, after := float64(sharp.values[i+step]-sharp.values[i]), float64(soft.values[i+step]-soft.values[i])
			weight := after * after * after
			both, softOnly = both+before*weight, softOnly+after*weight
		}
	}
	fall := max(1, both/softOnly*both/softOnly)
	return math.Sqrt(reblurPasses / 2 * max(0, 4-fall) / (4 * (fall - 1)))
}

// energyOver returns the energy of the detail that a blurred copy has lost.
func (p plane) energyOver(blurred plane) (energy float64) {
	for y := border; y < p.height-border; y++ {
		for i := y*p.width + border; i < (y+1)*p.width-border; i++ {
			lost := float64(p.values[i] - blurred.values[i])
			energy += lost * lost
		}
	}
	return energy
}

func (p plane) blurred(passes int) plane {
	from, to := slices.Clone(p.values), slices.Clone(p.values)
	for range passes {
		for y := range p.height {
			row, out := from[y*p.width:][:p.width], to[y*p.width:][:p.width]
			for x := range row {
				out[x] = (row[max(x-1, 0)] + 2*row[x] + row[min(x+1, p.width-1)]) / 4
			}
		}
		for y := range p.height {
			above, row, below := to[max(y-1, 0)*p.width:], to[y*p.width:][:p.width], to[min(y+1, p.height-1)*p.width:]
			for x, v := range row {
				from[y*p.width+x] = (above[x] + 2*v + below[x]) / 4
			}
		}
	}
	return plane{p.width, p.height, from}
}

const (
	jpegBlock = 8
	// blockStep caps each step between pixels, so that the face's own edges count for little.
	blockStep = 12
)

// compression finds how much larger the steps between pixels are on a grid of eight than elsewhere.
// It reads the pixels, so it also finds a crushed JPEG that was saved again in another format.
func (f *subject) compression() {
	luma, width := f.Grain.Luma(), f.Grain.Width
	var across, down [jpegBlock]phase
	for y := 1; y < f.Grain.Height; y++ {
		for x, i := 1, y*width+1; x < width; x, i = x+1, i+1 {
			across[x%jpegBlock].add(luma[i], luma[i-1])
			down[y%jpegBlock].add(luma[i], luma[i-width])
		}
	}
	f.set(portrait.Blockiness, min(excess(across), excess(down)))
}

type phase struct{ sum, count int }

func (p *phase) add(a, b byte) {
	p.sum += min(difference(a, b), blockStep)
	p.count++
}

func excess(phases [jpegBlock]phase) float64 {
	var means [jpegBlock]float64
	for i, p := range phases {
		means[i] = float64(p.sum) / float64(p.count)
	}
	slices.Sort(means[:])
	return means[jpegBlock-1] - means[jpegBlock/2]
}
