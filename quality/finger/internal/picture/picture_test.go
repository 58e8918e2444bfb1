package picture

import (
	"bytes"
	"image"
	"math"
	"testing"
)

func TestFrame(t *testing.T) {
	t.Parallel()
	row := &image.Gray{Pix: []byte{1, 2, 3, 4, 5}, Stride: 5, Rect: image.Rect(0, 0, 5, 1)}
	for _, c := range []struct {
		width, centre int
		want          []byte
	}{
		{3, 2, []byte{2, 3, 4}},
		{3, 0, []byte{1, 2, 3}},
		{3, 4, []byte{3, 4, 5}},
		{5, 0, []byte{1, 2, 3, 4, 5}},
		{7, 2, []byte{255, 1, 2, 3, 4, 5, 255}},
		{7, 0, []byte{255, 255, 1, 2, 3, 4, 5}},
	} {
		if got := Frame(row, image.Pt(c.width, 1), image.Pt(c.centre, 0)).Pix; !bytes.Equal(got, c.want) {
			t.Errorf("width %d around %d: got %v, want %v", c.width, c.centre, got, c.want)
		}
	}
}

func TestShrinkKeepsRidgesAndDropsWhatWouldAlias(t *testing.T) {
	t.Parallel()
	for _, factor := range []float64{0.976, 0.8, 0.5, 0.2} {
		img := image.NewGray(image.Rect(0, 0, 500, 40))
		ridge := func(x float64) float64 { return 128 + 80*math.Sin(2*math.Pi*x/9) }
		for i := range img.Pix {
			v := ridge((float64(i%500) + 0.5) * factor)
			if factor <= 0.5 {
				v += float64(i%2*60 - 30)
			}
			img.Pix[i] = uint8(math.Round(v))
		}
		shrunk := Shrink(img, factor)
		if want := image.Pt(int(math.Round(500*factor)), int(math.Round(40*factor))); shrunk.Rect.Size() != want {
			t.Fatalf("factor %v: size %v, want %v", factor, shrunk.Rect.Size(), want)
		}
		for x := lobes; x < shrunk.Rect.Dx()-lobes; x++ {
			if got, want := float64(shrunk.GrayAt(x, 2).Y), ridge(float64(x)+0.5); math.Abs(got-want) > 3 {
				t.Fatalf("factor %v: pixel %d is %v, want %.0f", factor, x, got, want)
			}
		}
	}
}

func TestShrinkKeepsAtLeastOnePixel(t *testing.T) {
	t.Parallel()
	dot := &image.Gray{Pix: []byte{77}, Stride: 1, Rect: image.Rect(0, 0, 1, 1)}
	if got := Shrink(dot, 0.05).Pix; !bytes.Equal(got, dot.Pix) {
		t.Errorf("got %v", got)
	}
}
