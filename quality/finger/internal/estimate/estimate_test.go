package estimate

import (
	"image"
	"testing"

	"ficha/quality/finger/internal/iso"
	"ficha/quality/finger/internal/survey"
	"ficha/quality/finger/minutiae"
)

func TestBuiltInModelFitsItsInputs(t *testing.T) {
	t.Parallel()
	if len(modelBytes) >= 1_000_000 {
		t.Errorf("model.bin has %d bytes", len(modelBytes))
	}
	img := image.NewGray(image.Rect(0, 0, 64, 64))
	inputs := len(Describe(iso.Measure(img, nil), survey.Of(img), &minutiae.Template{}))
	for i, guesser := range shipped().Guessers {
		if guesser.Features() != inputs {
			t.Errorf("guesser %d takes %d values and Describe gives %d: train the model again", i, guesser.Features(), inputs)
		}
	}
}
