package main

import (
	"encoding/json"

	"ficha/cmd/ficha-vision/internal/models"
	"ficha/cmd/ficha-vision/internal/protobuf"
)

// Field numbers of MediaPipe's GeometryPipelineMetadata.
const (
	metadataMesh, metadataBasis = 1, 2
	meshVertices                = 3
	basisLandmark, basisWeight  = 1, 2
	// A vertex is x, y, z and two texture coordinates.
	numbersPerVertex = 5
)

// canonicalFace extracts the vertices of the average face that do not move with expression, with their weights.
func canonicalFace(metadata []byte) ([]byte, error) {
	top := protobuf.Parse(metadata)
	numbers := top.Children(metadataMesh)[0].Floats(meshVertices)
	var rigid []models.RigidPoint
	for _, basis := range top.Children(metadataBasis) {
		landmark := basis.Ints(basisLandmark)[0]
		v := numbers[landmark*numbersPerVertex:]
		// MediaPipe's y points up and its z at the camera; the mesh network's point down and away.
		rigid = append(rigid, models.RigidPoint{
			Landmark: landmark, Weight: float64(basis.Floats(basisWeight)[0]), At: [3]float64{float64(v[0]), -float64(v[1]), -float64(v[2])},
		})
	}
	return json.Marshal(rigid)
}
