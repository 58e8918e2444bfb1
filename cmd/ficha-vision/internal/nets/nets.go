// Package nets runs the neural networks: it finds faces, fits the mesh, and tells the person from the background.
package nets

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"

	"ficha/cmd/ficha-vision/internal/infer"
	"ficha/cmd/ficha-vision/internal/models"
	"ficha/cmd/ficha-vision/internal/pixels"
)

// Photo is where the networks get their input.
type Photo interface {
	// Sample returns a square grid of n by n pixels. Past the photo's edge it repeats the edge.
	Sample(axes pixels.Axes, n int) pixels.RGB
}

// Nets are the loaded networks. They serve one call at a time.
type Nets struct {
	// Average is the face that poses are measured against.
	Average []models.RigidPoint

	nearDetector, farDetector, mesh, segmenter, expression *infer.Net
	refiners                                               [3]*infer.Net
}

// Load reads the networks from the models' folder.
func Load(dir string) (*Nets, error) {
	n := &Nets{}
	data, err := os.ReadFile(filepath.Join(dir, models.CanonicalFace))
	if err == nil {
		err = json.Unmarshal(data, &n.Average)
	}
	if err != nil {
		return nil, fmt.Errorf("reading %s: %w; run make build", models.CanonicalFace, err)
	}
	load := func(model models.Network, side int) *infer.Net {
		net, failure := infer.Load(filepath.Join(dir, model.File), side)
		err = cmp.Or(err, failure)
		return net
	}
	n.nearDetector, n.farDetector = load(models.Detector, nearSide), load(models.Detector, farSide)
	n.mesh, n.segmenter, n.expression = load(models.Mesh, meshSide), load(models.Segmenter, segmenterSide), load(models.Expression, expressionSide)
	for i, part := range refinedParts {
		n.refiners[i] = load(part.network, refinerSide)
	}
	return n, err
}

// see runs a network on a picture whose bytes are mapped to (byte - zero) * gain.
func see(net *infer.Net, picture pixels.RGB, zero [3]float32, gain float32) []*infer.Tensor {
	values, levels := net.Input.Values(), picture.Pix
	for i := 0; i+2 < len(values); i += 3 {
		values[i], values[i+1], values[i+2] = (float32(levels[i])-zero[0])*gain, (float32(levels[i+1])-zero[1])*gain, (float32(levels[i+2])-zero[2])*gain
	}
	net.Run()
	return net.Outputs
}

func logistic(x float64) float64 { return 1 / (1 + math.Exp(-x)) }
