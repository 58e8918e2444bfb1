package infer_test

import (
	"image"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"gocv.io/x/gocv"

	"ficha/cmd/ficha-vision/internal/infer"
	"ficha/cmd/ficha-vision/internal/models"
)

func modelPath(t testing.TB, network models.Network) string {
	dir, err := models.Find()
	if err != nil {
		t.Fatal(err)
	}
	return filepath.Join(dir, network.File)
}

func TestEveryNetworkAgreesWithOpenCV(t *testing.T) {
	for _, c := range []struct {
		network models.Network
		side    int
	}{
		{models.Detector, 128}, {models.Detector, 256}, {models.Mesh, 192}, {models.Lips, 16}, {models.LeftEye, 16},
		{models.RightEye, 16}, {models.Segmenter, 256}, {models.Expression, 112},
	} {
		ours, err := infer.Load(modelPath(t, c.network), c.side)
		if err != nil {
			t.Fatal(err)
		}
		channels, random := ours.Input.Channels, rand.New(rand.NewPCG(1, 2))
		stacked := gocv.NewMatWithSize(channels*c.side, c.side, gocv.MatTypeCV32F)
		for range 2 { // The second run finds the buffers dirty.
			for i := range ours.Input.Values() {
				x, y := i/channels%c.side, i/channels/c.side
				// A bright disc, in which the segmenter sees something.
				v := 0.2*random.Float32() + 0.7*float32(min(1, max(0, float64(c.side)/3-math.Hypot(float64(x-c.side/2), float64(y-c.side*2/3)))))
				ours.Input.Values()[i] = v
				stacked.SetFloatAt(i%channels*c.side+y, x, v)
			}
			ours.Run()
		}
		theirs := gocv.ReadNet(modelPath(t, c.network), "")
		theirs.SetInput(gocv.BlobFromImage(stacked, 1, image.Point{}, gocv.Scalar{}, false, false), "")
		blob := theirs.Forward(models.Output)
		want, _ := blob.DataPtrFloat32()
		for n, out := range ours.Outputs {
			var worst, largest float64
			count := out.Side * out.Side
			for i, v := range want[:count*out.Channels] {
				worst, largest = max(worst, math.Abs(float64(v-out.Pixel(i % count)[i/count]))), max(largest, math.Abs(float64(v)))
			}
			if want = want[count*out.Channels:]; !(worst < 1e-3*largest) {
				t.Errorf("%s at %d, output %d: off by %g in %g", c.network.File, c.side, n, worst, largest)
			}
		}
		if len(want) > 0 {
			t.Errorf("%s: OpenCV gives %d more values", c.network.File, len(want))
		}
	}
}

func TestDamagedModelNamesTheRemedy(t *testing.T) {
	whole, err := os.ReadFile(modelPath(t, models.Lips))
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "lips.onnx")
	for _, length := range []int{0, 1, 100, len(whole) / 2} {
		if err := os.WriteFile(path, whole[:length], 0o600); err != nil {
			t.Fatal(err)
		}
		if _, err := infer.Load(path, 16); err == nil || !strings.Contains(err.Error(), "make build") {
			t.Errorf("%d bytes: %v", length, err)
		}
	}
}
