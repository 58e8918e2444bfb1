package minutiae

import "math"

// Angles are bytes that count 256ths of a turn.
const (
	turnUnit    = 2 * math.Pi / 256
	quarterTurn = 64
	halfTurn    = 128
)

// vector is a point or a direction. The y axis points down, and angles grow from x towards y.
type vector struct{ x, y float32 }

func (v vector) plus(w vector) vector   { return vector{v.x + w.x, v.y + w.y} }
func (v vector) minus(w vector) vector  { return vector{v.x - w.x, v.y - w.y} }
func (v vector) times(k float32) vector { return vector{v.x * k, v.y * k} }
func (v vector) dot(w vector) float32   { return v.x*w.x + v.y*w.y }
func (v vector) cross(w vector) float32 { return v.x*w.y - v.y*w.x }
func (v vector) squared() float32       { return v.dot(v) }
func (v vector) length() float32        { return sqrt(v.squared()) }

// turned returns v turned by the angle of the unit vector by.
func (v vector) turned(by vector) vector {
	return vector{v.x*by.x - v.y*by.y, v.x*by.y + v.y*by.x}
}

// seenFrom returns v in the frame whose x axis is the unit vector axis.
func (v vector) seenFrom(axis vector) vector { return vector{axis.dot(v), axis.cross(v)} }

// angle is in 256ths of a turn.
func (v vector) angle() uint8 {
	x, y := abs(v.x), abs(v.y)
	ratio := min(x, y) / (max(x, y) + tiny)
	a := int(ratio*(32+11.1*(1-ratio)) + 0.5) // The arctangent, to a fifth of a unit.
	if y > x {
		a = quarterTurn - a
	}
	if v.x < 0 {
		a = halfTurn - a
	}
	if v.y < 0 {
		a = -a
	}
	return uint8(a)
}

// unit holds the unit vector of every angle.
var unit = func() (table [256]vector) {
	for a := range table {
		sin, cos := math.Sincos(float64(a) * turnUnit)
		table[a] = vector{float32(cos), float32(sin)}
	}
	return table
}()

// tiny keeps a divisor from being zero.
const tiny = 1e-12

func abs(v float32) float32  { return math.Float32frombits(math.Float32bits(v) &^ (1 << 31)) }
func sqrt(v float32) float32 { return float32(math.Sqrt(float64(v))) }
func log(v float32) float32  { return float32(math.Log(float64(v))) }

// ramp rises from 0 at low to 1 at high.
func ramp(v, low, high float32) float32 {
	switch {
	case v <= low:
		return 0
	case v >= high:
		return 1
	}
	return (v - low) / (high - low)
}
