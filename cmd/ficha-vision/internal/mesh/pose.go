package mesh

import (
	"math"

	"ficha/cmd/ficha-vision/internal/models"
)

// Pose is the head's rotation in degrees. Positive is towards the picture's left, chin up, and clockwise.
type Pose struct{ Yaw, Pitch, Roll float64 }

const (
	degrees    = 180 / math.Pi
	polarSteps = 24
)

type matrix [3][3]float64

// Pose finds the rotation that best lays the average face on this one. Roll is the slope of the line through the eyes.
func (f *Face) Pose(average []models.RigidPoint) Pose {
	axes := f.Axes()
	var total float64
	var middle [3]float64
	for _, p := range average {
		total += p.Weight
		for j := range middle {
			middle[j] += p.Weight * p.At[j]
		}
	}
	var covariance matrix
	for _, p := range average {
		level := axes.Locate(f.Points[p.Landmark])
		for i, seen := range [3]float64{level.X, level.Y, f.Depth[p.Landmark] / axes.Right.Length()} {
			for j := range middle {
				covariance[i][j] += p.Weight * seen * (p.At[j] - middle[j]/total)
			}
		}
	}
	r := nearestRotation(covariance)
	// The last column is where the back of the head points.
	return Pose{
		Yaw:   degrees * math.Atan2(r[0][2], r[2][2]),
		Pitch: degrees * math.Atan2(r[1][2], math.Hypot(r[0][2], r[2][2])),
		Roll:  degrees * math.Atan2(axes.Right.Y, axes.Right.X),
	}
}

// nearestRotation finds a matrix's polar factor by averaging it with its inverse transpose, again and again.
func nearestRotation(m matrix) matrix {
	for range polarSteps {
		var cofactors matrix
		for i := range 3 {
			for j := range 3 {
				cofactors[i][j] = m[(i+1)%3][(j+1)%3]*m[(i+2)%3][(j+2)%3] - m[(i+1)%3][(j+2)%3]*m[(i+2)%3][(j+1)%3]
			}
		}
		determinant := m[0][0]*cofactors[0][0] + m[0][1]*cofactors[0][1] + m[0][2]*cofactors[0][2]
		for i := range 3 {
			for j := range 3 {
				m[i][j] = (m[i][j] + cofactors[i][j]/determinant) / 2
			}
		}
	}
	return m
}
