package crop

import (
	"image"
	"math/rand/v2"
	"testing"

	"ficha/internal/portrait"
)

type point = portrait.Point

var adult = portrait.Geometry{
	EyesAcross: portrait.Span{Min: 0.45, Max: 0.55}, EyesDown: portrait.Span{Min: 0.3, Max: 0.5},
	HeadWidth: portrait.Span{Min: 0.5, Max: 0.75}, HeadLength: portrait.Span{Min: 0.6, Max: 0.9},
}

func headAt(eyes point, interEye, width, chin, hair float64) portrait.Head {
	at := func(x, y float64) point { return eyes.Add(point{X: x, Y: y}.Times(interEye)) }
	return portrait.Head{
		LeftEye: at(-0.5, 0), RightEye: at(0.5, 0), LeftEar: at(-width/2, 0.3), RightEar: at(width/2, 0.3),
		Crown: at(0, -0.9*chin), Chin: at(0, chin), HairTop: at(0, -0.9*chin-hair).Y,
	}
}

func TestAnyHeadInAnyFrame(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	between := func(low, high float64) float64 { return low + (high-low)*random.Float64() }
	fitted := 0
	for range 3000 {
		frame := image.Pt(int(between(300, 4000)), int(between(300, 4000)))
		eyes := point{X: between(0.1, 0.9) * float64(frame.X), Y: between(0.1, 0.8) * float64(frame.Y)}
		head := headAt(eyes, between(20, 450), between(2, 2.7), between(1.6, 2.1), between(0, 1.2))
		crop, whole := Plan(head, frame, adult), image.Rectangle{Max: frame}
		if !crop.Print.In(whole) || 4*crop.Print.Dx() != 3*crop.Print.Dy() || crop.PrintSize.Y > crop.Print.Dy() {
			t.Fatalf("%+v in %v", crop, frame)
		}
		if d := crop.Digital; d.Dx() != d.Dy() || d.Min.Y < 0 || d.Max.Y > frame.Y || !d.Overlaps(whole) {
			t.Fatalf("the square %v in %v", d, frame)
		}
		fits := crop.Short == portrait.Crop{}.Short
		if roomy := portrait.Bounds(eyes).Inset(-int(head.Length())).In(whole); roomy && !fits {
			t.Fatalf("no crop for %+v in %v", head, frame)
		}
		if !fits {
			continue
		}
		fitted++
		if skull := portrait.Bounds(head.Crown, head.Chin, head.LeftEar, head.RightEar); !adult.Admits(head.In(crop.Print)) || !skull.In(crop.Print) || !skull.In(crop.Digital) {
			t.Fatalf("%+v puts %+v at %+v", crop, head, head.In(crop.Print))
		}
	}
	if fitted < 1000 {
		t.Errorf("only %d heads fitted", fitted)
	}
}

func TestTheCropLoosensToKeepHairAndToReachThePrintSize(t *testing.T) {
	frame, eyes := image.Pt(2000, 2000), point{X: 1000, Y: 1000}
	if head := headAt(eyes, 200, 2.3, 1.85, 0.9); float64(Plan(head, frame, adult).Print.Min.Y) > head.HairTop {
		t.Error("the hair is cut")
	}
	if !Plan(headAt(eyes, 111, 2.3, 1.85, 0), frame, adult).Deliverable() {
		t.Error("a head of 390 pixels can fill 60 % of 640")
	}
}
