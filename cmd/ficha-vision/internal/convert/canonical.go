package main

import (
	"encoding/binary"
	"encoding/json"
	"math"

	"google.golang.org/protobuf/encoding/protowire"

	"ficha/cmd/ficha-vision/internal/models"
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
	top := fields(metadata)
	numbers := fields(top[metadataMesh][0])[meshVertices]
	var rigid []models.RigidPoint
	for _, entry := range top[metadataBasis] {
		basis := fields(entry)
		landmark, _ := protowire.ConsumeVarint(basis[basisLandmark][0])
		v := numbers[landmark*numbersPerVertex:]
		// MediaPipe's y points up and its z at the camera; the mesh network's point down and away.
		rigid = append(rigid, models.RigidPoint{
			Landmark: int(landmark), Weight: float(basis[basisWeight][0]), At: [3]float64{float(v[0]), -float(v[1]), -float(v[2])},
		})
	}
	return json.Marshal(rigid)
}

func float(raw []byte) float64 { return float64(math.Float32frombits(binary.LittleEndian.Uint32(raw))) }

// fields splits a protocol buffer into the values of each field.
func fields(data []byte) map[protowire.Number][][]byte {
	all := map[protowire.Number][][]byte{}
	for len(data) > 0 {
		number, kind, n := protowire.ConsumeTag(data)
		value := data[n : n+protowire.ConsumeFieldValue(number, kind, data[n:])]
		data = data[n+len(value):]
		if kind == protowire.BytesType {
			value, _ = protowire.ConsumeBytes(value)
		}
		all[number] = append(all[number], value)
	}
	return all
}
