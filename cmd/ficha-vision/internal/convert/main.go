// Convert rewrites the published networks as ONNX. internal/scripts/models.sh runs it.
//
// Usage: convert UNPACKED OUT
package main

import (
	"errors"
	"log"
	"os"
	"path/filepath"

	"ficha/cmd/ficha-vision/internal/models"
)

// Where the parts of face_mesh_solution_packed_assets.data begin and end.
const meshEnd, canonicalStart, detectorStart = 2495952, 3737848, 3757224

func main() {
	log.SetFlags(0)
	if len(os.Args) != 3 {
		log.Fatal("usage: convert UNPACKED OUT")
	}
	if err := convert(os.Args[1], os.Args[2]); err != nil {
		log.Fatal(err)
	}
}

func convert(from, to string) (err error) {
	read := func(name string) []byte {
		data, failure := os.ReadFile(filepath.Join(from, name))
		err = errors.Join(err, failure)
		return data
	}
	packed, selfie := read("face_mesh_solution_packed_assets.data"), read("selfie_segmentation.tflite")
	manifest, weights := read("face_expression_model-weights_manifest.json"), read("face_expression_model.bin")
	if err != nil {
		return err
	}
	mesh, detector, segmenter := readTFLite(packed[:meshEnd]), readTFLite(packed[detectorStart:]), readTFLite(selfie)
	input, output, err := expressionGraph(manifest, weights)
	if err != nil {
		return err
	}
	expression := map[string]*tensor{input.name: input, output.name: output}

	for _, cut := range []struct {
		graph   map[string]*tensor
		input   string
		network models.Network
	}{
		{detector, "input", models.Detector},
		{segmenter, "input_1", models.Segmenter},
		{expression, "input", models.Expression},
		// The mesh is cut where its custom operators crop features for the eyes and lips; ficha-vision does that cropping.
		{mesh, "input_1", models.Mesh},
		{mesh, "transform_tensor_bilinear_v2", models.Lips},
		{mesh, "transform_tensor_bilinear_v2_1", models.LeftEye},
		{mesh, "transform_tensor_bilinear_v2_2", models.RightEye},
	} {
		var outputs []*tensor
		for _, name := range cut.network.Outputs {
			outputs = append(outputs, cut.graph[name])
		}
		file, err := toONNX(cut.graph[cut.input], outputs...)
		if err != nil {
			return err
		}
		if err := os.WriteFile(filepath.Join(to, cut.network.File), file, 0o644); err != nil {
			return err
		}
	}
	canonical, err := canonicalFace(packed[canonicalStart:detectorStart])
	if err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(to, models.CanonicalFace), canonical, 0o644)
}
