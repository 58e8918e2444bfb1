package mesh

import (
	"math"
	"testing"

	"ficha/cmd/ficha-vision/internal/models"
)

func TestPoseRecoversAKnownRotation(t *testing.T) {
	var average []models.RigidPoint
	for landmark, at := range map[int][3]float64{
		33: {-4.4, -2.6, -3.2}, 133: {-1.9, -2.6, -3.8}, 362: {1.9, -2.6, -3.8}, 263: {4.4, -2.6, -3.2},
		NoseTip: {0, 0.5, -7.6}, LeftEar: {-7.6, -0.7, 2.4}, RightEar: {7.6, -0.7, 2.4}, Chin: {0, 9.4, -4.3},
	} {
		average = append(average, models.RigidPoint{Landmark: landmark, Weight: 1, At: at})
	}
	turn := func(a, b, angle float64) (float64, float64) {
		sin, cos := math.Sincos(angle / degrees)
		return a*cos - b*sin, a*sin + b*cos
	}
	for _, want := range []Pose{{}, {Yaw: 20}, {Pitch: 15}, {Roll: -30}, {Yaw: -35, Pitch: -10, Roll: 12}} {
		var face Face
		for _, p := range average {
			x, y, z := p.At[0], p.At[1], p.At[2]
			z, y = turn(z, y, want.Pitch) // The nose, at negative z, goes up,
			z, x = turn(z, x, want.Yaw)   // and to the left.
			x, y = turn(x, y, want.Roll)
			face.Points[p.Landmark], face.Depth[p.Landmark] = Point{X: 500 + 30*x, Y: 400 + 30*y}, 30*z
		}
		if got := face.Pose(average); math.Abs(got.Yaw-want.Yaw)+math.Abs(got.Pitch-want.Pitch)+math.Abs(got.Roll-want.Roll) > 0.01 {
			t.Errorf("got %+v, want %+v", got, want)
		}
	}
}
