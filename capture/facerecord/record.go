// Package facerecord reads and writes face image records. It writes ISO/IEC 39794-5 in the ICAO profile.
// It reads that, the base standard and ISO/IEC 19794-5 (2005, 2011), each alone or inside a passport's DG2.
//
// The tags follow the ASN.1 modules of ISO/IEC 39794-1 and 39794-5, as ICAO profiles them.
package facerecord

import "fmt"

// Record is a portrait and what is known about it.
type Record struct {
	// Standard names the encoding that Decode found. Encode ignores it.
	Standard string
	// Image is a JPEG or JPEG 2000 file; 19794-5 also allows PNG.
	Image []byte
	// Lossless marks a JPEG 2000 image as compressed without loss.
	Lossless bool
	// Width and Height are what the record states, and 0 if it does not.
	Width, Height int
	// Pose is nil if the record does not state it.
	Pose      *Pose
	Landmarks []Landmark
	// HeadWidth, InterEye, EyeToMouth and HeadLength are in pixels, and 0 if not stated.
	HeadWidth, InterEye, EyeToMouth, HeadLength int
}

// Pose is in whole degrees from -180 to 180. Yaw is positive for a face turned to its own left,
// pitch for one that looks down, and roll for one tilted towards its right shoulder.
type Pose struct {
	Yaw   int `json:"yaw"`
	Pitch int `json:"pitch"`
	Roll  int `json:"roll"`
}

// Landmark is a feature point in pixels from the top left corner.
type Landmark struct {
	Point Point
	X, Y  int
}

// Point is an MPEG-4 feature point, with its group in the high four bits: 0xC1 is point 12.1.
type Point uint8

// Common points. Left and right are the subject's own.
const (
	Chin             Point = 0x21
	LeftMouthCorner  Point = 0x83
	RightMouthCorner Point = 0x84
	NoseTip          Point = 0x93
	Crown            Point = 0xB4
	LeftEye          Point = 0xC1
	RightEye         Point = 0xC2
)

func (p Point) String() string { return fmt.Sprintf("%d.%d", p>>4, p&0x0F) }

// points lists the feature points in the order in which 39794-5 numbers them.
var points = func() (list []Point) {
	groupSizes := [...]int{2: 14, 14, 6, 4, 4, 1, 10, 15, 10, 6, 4}
	for group, size := range groupSizes {
		for member := 1; member <= size; member++ {
			list = append(list, Point(group<<4|member))
		}
	}
	return list
}()

const (
	tagRecord   = 0x65
	tagSequence = 0x30

	formatJPEG             = 2
	formatJPEG2000         = 3
	formatJPEG2000Lossless = 4

	// maxLandmarks bounds what is kept of a record's list, which has no limit of its own.
	maxLandmarks = 1024
)
