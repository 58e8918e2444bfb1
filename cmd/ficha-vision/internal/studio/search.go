package studio

import (
	"cmp"
	"image"
	"slices"

	"ficha/cmd/ficha-vision/internal/mesh"
	"ficha/cmd/ficha-vision/internal/nets"
	"ficha/cmd/ficha-vision/internal/picture"
	"ficha/cmd/ficha-vision/internal/pixels"
)

const (
	// A detection is a face if the detector gives it minScore and the mesh network minConfidence.
	minScore, minConfidence = 0.5, 0
	// Another face rejects the photo, so it needs more proof.
	otherScore, otherConfidence = 0.6, 5
	// The mesh network does not know a profile for a face, so there the detector decides alone.
	profileScore = 0.7
	// A face that is this sure and this level (the cosine of its roll) spares the search in the other orientations.
	sureScore, sureLevel = 0.85, 0.9
	// turnAdvantage is how much better another orientation has to score than the photo as it came.
	turnAdvantage = 0.1
	// The mesh network's confidence, which reaches about 30, adds this much of itself to the score of an orientation.
	confidenceWeight = 0.01
	maxCandidates    = 6
	// A photo in which no face shows at once is searched again in tiles of this share of its side, which overlap by a quarter.
	tileShare = 0.4
	// minTiledSide is the smallest photo in which a face that only tiles find could be of any use.
	minTiledSide = 1000
	// otherShare is the least size of another face that counts, against the largest.
	otherShare = 0.15
)

// sighting is a detection that the mesh network has confirmed.
type sighting struct {
	nets.Detection
	sketch *mesh.Face
}

// search turns the photo so that its face is upright, and returns the faces, the largest first.
func (s *Studio) search(photo *picture.Picture) (faces []sighting, turns int) {
	for _, look := range []func(*picture.Picture) []nets.Detection{s.lookNear, s.lookFar, s.lookInTiles} {
		if faces, turns = s.searchUpright(photo, look); len(faces) > 0 {
			break
		}
	}
	if len(faces) == 0 {
		return nil, 0
	}
	faces = s.confirm(photo, faces, s.lookFar(photo))
	slices.SortStableFunc(faces, func(a, b sighting) int { return cmp.Compare(b.Side, a.Side) })
	smallest := otherShare * faces[0].Side
	return slices.DeleteFunc(faces, func(f sighting) bool { return f.Side < smallest }), turns
}

// searchUpright looks at the photo in each orientation, and leaves it in the one that shows the best upright face.
func (s *Studio) searchUpright(photo *picture.Picture, look func(*picture.Picture) []nets.Detection) (best []sighting, turns int) {
	var bestScore float64
	for turn := range 4 {
		faces := s.confirm(photo, nil, look(photo))
		if len(faces) > 0 {
			level, score := faces[0].sketch.Axes().Right.Unit().X, faces[0].Score
			if turn == 0 && score >= sureScore && level >= sureLevel {
				return faces, 0
			}
			if score = (score + confidenceWeight*max(0, faces[0].sketch.Confidence)) * level; turn == 0 {
				score += turnAdvantage
			}
			if best == nil || score > bestScore {
				best, bestScore, turns = faces, score, turn
			}
		}
		photo.Turn(1)
	}
	photo.Turn(turns)
	return best, turns
}

// confirm adds to the known faces those detections that are new and that the mesh network takes for faces.
func (s *Studio) confirm(photo *picture.Picture, known []sighting, detections []nets.Detection) []sighting {
	for _, d := range detections[:min(len(detections), maxCandidates)] {
		score, confidence := minScore, float64(minConfidence)
		if len(known) > 0 {
			score, confidence = otherScore, otherConfidence
		}
		seen := func(d nets.Detection) bool {
			return slices.ContainsFunc(known, func(k sighting) bool { return k.Overlaps(d) })
		}
		if d.Score < score || seen(d) || !image.Pt(int(d.Centre.X), int(d.Centre.Y)).In(photo.Bounds()) {
			continue
		}
		sketch := s.nets.Sketch(photo, d)
		if _, profile := d.Profile(); sketch.Confidence >= confidence || profile && d.Score >= profileScore {
			known = append(known, sighting{d, sketch})
		}
	}
	return known
}

func extent(photo *picture.Picture) (centre pixels.Point, side float64) {
	size := photo.Bounds().Max
	return pixels.Point{X: float64(size.X) / 2, Y: float64(size.Y) / 2}, float64(max(size.X, size.Y))
}

func (s *Studio) lookNear(photo *picture.Picture) []nets.Detection {
	centre, side := extent(photo)
	return s.nets.DetectNear(photo, centre, side)
}

func (s *Studio) lookFar(photo *picture.Picture) []nets.Detection {
	centre, side := extent(photo)
	return s.nets.DetectFar(photo, centre, side)
}

func (s *Studio) lookInTiles(photo *picture.Picture) (found []nets.Detection) {
	centre, side := extent(photo)
	if side < minTiledSide {
		return nil
	}
	tile := tileShare * side
	for i := range 9 {
		offset := pixels.Point{X: float64(i%3-1) * max(0, centre.X-tile/2), Y: float64(i/3-1) * max(0, centre.Y-tile/2)}
		found = append(found, s.nets.DetectFar(photo, centre.Add(offset), tile)...)
	}
	slices.SortStableFunc(found, func(a, b nets.Detection) int { return cmp.Compare(b.Score, a.Score) })
	return found
}
