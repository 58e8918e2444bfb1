// Package nets runs the neural networks: it finds faces, fits the mesh, and tells the person from the background.
package nets

import (
	"encoding/json"
	"fmt"
	"image"
	"math"
	"os"
	"path/filepath"
	"slices"

	"gocv.io/x/gocv"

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

	nearDetector, farDetector, mesh, segmenter, expression *network
	refiners                                               [3]*network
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
	load := func(model models.Network, channels, side int) *network {
		stacked := gocv.NewMatWithSize(channels*side, side, gocv.MatTypeCV32F)
		defer stacked.Close()
		input := gocv.BlobFromImage(stacked, 1, image.Point{}, gocv.Scalar{}, false, false)
		return &network{net: gocv.ReadNet(filepath.Join(dir, model.File), ""), side: side, input: input}
	}
	// OpenCV plans its memory anew whenever the input's size changes, so each size has its own detector.
	n.nearDetector, n.farDetector = load(models.Detector, 3, nearSide), load(models.Detector, 3, farSide)
	n.mesh, n.segmenter, n.expression = load(models.Mesh, 3, meshSide), load(models.Segmenter, 3, segmenterSide), load(models.Expression, 3, expressionSide)
	for i, part := range refinedParts {
		n.refiners[i] = load(part.network, featureChannels, refinerSide)
	}
	return n, nil
}

type network struct {
	net   gocv.Net
	side  int
	input gocv.Mat
}

// planes returns the input, to be filled one channel after another.
func (n *network) planes() []float32 {
	values, _ := n.input.DataPtrFloat32() // It fails only for another type of matrix.
	return values
}

// see runs the network on a picture whose bytes are mapped to (byte - zero) * gain.
func (n *network) see(picture pixels.RGB, zero [3]float32, gain float32) []float32 {
	planes, count := n.planes(), n.side*n.side
	for c := range 3 {
		plane := planes[c*count:][:count]
		for i := range plane {
			plane[i] = (float32(picture.Pix[3*i+c]) - zero[c]) * gain
		}
	}
	return n.run()
}

func (n *network) run() []float32 {
	n.net.SetInput(n.input, "")
	blob := n.net.Forward(models.Output)
	defer blob.Close()
	values, _ := blob.DataPtrFloat32() // Every output is float32.
	return slices.Clone(values)
}

func logistic(x float64) float64 { return 1 / (1 + math.Exp(-x)) }
