package card

import "math"

type point [2]float64

// affine takes (x, y) to a[axis][0]*x + a[axis][1]*y + a[axis][2] on each axis. A pixel's centre is at a half.
type affine [2][3]float64

func (a affine) apply(p point) point {
	return point{a[0][0]*p[0] + a[0][1]*p[1] + a[0][2], a[1][0]*p[0] + a[1][1]*p[1] + a[1][2]}
}

// after returns the map that applies b and then a.
func (a affine) after(b affine) (c affine) {
	for i := range 2 {
		for j := range 3 {
			c[i][j] = a[i][0]*b[0][j] + a[i][1]*b[1][j]
		}
		c[i][2] += a[i][2]
	}
	return c
}

func (a affine) scaleOf(axis int) float64 { return math.Hypot(a[0][axis], a[1][axis]) }

func (a affine) scale() float64 { return (a.scaleOf(across) + a.scaleOf(down)) / 2 }

// angle is in radians, clockwise on the page.
func (a affine) angle() float64 { return math.Atan2(a[1][0]-a[0][1], a[0][0]+a[1][1]) }

func scaling(by float64) affine { return affine{{by, 0, 0}, {0, by, 0}} }

// turning returns the rotation that takes one point to another.
func turning(angle float64, from, to point) affine {
	sin, cos := math.Sincos(angle)
	a := affine{{cos, -sin, 0}, {sin, cos, 0}}
	moved := a.apply(from)
	a[0][2], a[1][2] = to[0]-moved[0], to[1]-moved[1]
	return a
}
