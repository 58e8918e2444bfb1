// Package studio is ficha-vision's pipeline: it decodes a photo, finds the face, measures it and makes the renditions.
package studio

import (
	"image"
	"math"

	"ficha/capture"
	"ficha/cmd/ficha-vision/internal/crop"
	"ficha/cmd/ficha-vision/internal/measure"
	"ficha/cmd/ficha-vision/internal/nets"
	"ficha/cmd/ficha-vision/internal/picture"
	"ficha/internal/portrait"
)

const (
	// A JPEG file of more than fullSizePixels is decoded at half its size, which leaves plenty unless the face is small.
	fullSizePixels = 13_000_000
	// plentyOfHead is the head's length, in decoded pixels, at which the renditions lose nothing.
	plentyOfHead = 700
)

// Studio holds the models. It serves one call at a time.
type Studio struct {
	nets *nets.Nets
	// Watch, if set, is shown what the measures are about to look at.
	Watch func(*measure.Sight)
}

// Open loads the networks from the models' folder.
func Open(dir string) (*Studio, error) {
	picture.TuneProcess()
	loaded, err := nets.Load(dir)
	return &Studio{nets: loaded}, err
}

// Sitting is a photo that has been measured. It has to be closed.
type Sitting struct {
	Report portrait.Report
	photo  *picture.Picture
	sight  *measure.Sight
}

// Close frees the photo.
func (s *Sitting) Close() { s.photo.Close() }

// Measure decodes and measures a photo. A bad file gives a *capture.Error.
func (s *Studio) Measure(file []byte, geometry portrait.Geometry) (*Sitting, error) {
	photo, err := picture.Decode(file, fullSizePixels)
	if err != nil {
		return nil, err
	}
	faces, turns := s.search(photo)
	report := portrait.Report{Decoded: portrait.Decoded{Size: photo.Bounds().Max}, QuarterTurns: turns, Faces: outline(faces)}
	if len(faces) == 0 {
		return &Sitting{Report: report, photo: photo}, nil
	}
	if yaw, profile := faces[0].Profile(); profile {
		report.Measures = map[portrait.Measure]float64{portrait.Yaw: math.Round(yaw)}
		return &Sitting{Report: report, photo: photo}, nil
	}
	if photo.Reduction() > 1 && faces[0].sketch.Head().Length() < float64(plentyOfHead*photo.Reduction()) {
		photo.Close()
		if photo, err = picture.Decode(file, capture.MaxPixels); err != nil {
			return nil, err
		}
		photo.Turn(turns)
	}

	face := s.nets.Refine(photo, faces[0].sketch)
	sight := &measure.Sight{Face: face, Pose: face.Pose(s.nets.Average), Expression: s.nets.Expression(photo, face), Person: s.nets.Segment(photo, face)}
	report.Fitted, report.Head, report.Outlines = true, face.Head(), face.Outlines()
	report.Head.HairTop = measure.HairTop(face, sight.Person)
	report.Crop = crop.Plan(report.Head, report.Size, geometry)
	sight.Look(photo, report.Crop.Digital.Union(report.Crop.Print))
	if s.Watch != nil {
		s.Watch(sight)
	}
	report.Measures = sight.All()
	report.Measures[portrait.Quantisation] = photo.Quantisation()
	return &Sitting{Report: report, photo: photo, sight: sight}, nil
}

func outline(faces []sighting) (boxes []image.Rectangle) {
	for _, f := range faces {
		boxes = append(boxes, portrait.Bounds(f.Centre).Inset(-int(f.Side/2)))
	}
	return boxes
}
