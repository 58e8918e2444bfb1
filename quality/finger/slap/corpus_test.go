package slap

import (
	"fmt"
	"image"
	"path/filepath"
	"testing"

	"ficha/capture"
	"ficha/capture/an2"
	"ficha/internal/testenv"
	"ficha/quality/finger/minutiae"
)

func tenprint(t testing.TB, name string) *image.Gray {
	return decode(t, testenv.Read(t, testenv.Shared(t, "corpus/finger/tenprint", name+".wsq")))
}

func rolledPrints(t *testing.T) prints {
	rolled := prints{}
	for p := capture.FirstFinger; p <= capture.LastFinger; p++ {
		rolled[p] = minutiae.Extract(tenprint(t, fmt.Sprintf("card/pos%02d", p)))
	}
	return rolled
}

func TestInkedSlapsAtAnyAngle(t *testing.T) {
	t.Parallel()
	rolled := rolledPrints(t)
	anyWay := []float64{0, -40, -15, 25, 45, 90, 180, 270}
	for _, c := range []struct {
		name    string
		slot    capture.Slot
		codes   string
		want    []capture.Position
		degrees []float64
	}{
		{"card/pos13", capture.SlapRight, "", []capture.Position{2, 3, 4, 5}, anyWay},
		{"card/pos14", capture.SlapLeft, "", []capture.Position{7, 8, 9, 10}, anyWay},
		{"slaps_amp/pos13", capture.SlapRight, "9XX", []capture.Position{2, 3, 4, 5}, []float64{0}},
		{"slaps_amp/pos14", capture.SlapLeft, "9XX", []capture.Position{7, 8, 10}, anyWay},
		{"slaps_amp/pos14", capture.SlapLeft, "9UP", []capture.Position{7, 8, 10}, []float64{0}},
		// These whorls look alike from both ends, so nothing shows when they are upside down.
		{"slaps_amp/pos15", capture.SlapThumbs, "9XX", []capture.Position{1, 6}, []float64{0, -40, -15, 25, 45}},
	} {
		img := tenprint(t, c.name)
		for _, degrees := range c.degrees {
			t.Run(fmt.Sprint(c.name, c.codes, " at ", degrees), func(t *testing.T) {
				cutAndProve(t, turn(img, degrees), c.slot, c.codes, rolled, c.want...)
			})
		}
	}
}

func TestInkedSlapWithoutItsCodeIsRefused(t *testing.T) {
	t.Parallel()
	img := tenprint(t, "slaps_amp/pos14")
	for _, codes := range []string{"", "7XX", "10UP", "8UP", "9UP 10UP"} {
		wantRefused(t, img, capture.SlapLeft, codes, 3)
	}
}

func TestSlapsOfTransactions(t *testing.T) {
	t.Parallel()
	rolled, seen := rolledPrints(t), map[string]bool{}
	for _, path := range testenv.SharedFiles(t, "corpus/finger/an2/20[01][17]/*") {
		transaction, err := an2.Decode(testenv.Read(t, path), an2.Mapping{})
		if err != nil {
			continue
		}
		for slot, picture := range transaction.Captures {
			if slot.Slap() == nil || seen[string(picture.Data)] {
				continue
			}
			seen[string(picture.Data)] = true
			cut, findings := Cut(decode(t, picture.Data), slot, transaction.Unavailable)
			if len(findings) > 0 || len(cut) == 0 {
				t.Errorf("%s %s: %d fingers, findings %v", filepath.Base(path), slot, len(cut), findings)
			}
			prove(t, cut, rolled)
		}
	}
	if len(seen) < 4 {
		t.Errorf("only %d different slaps were read", len(seen))
	}
}

// These come with no single prints, so the fingers cut from the upright image stand in for them.
func TestLiveScanSlapsAtAnyAngle(t *testing.T) {
	t.Parallel()
	transaction, err := an2.Decode(testenv.Read(t, testenv.Shared(t, "corpus/finger/an2/nbis/valid1.8.an2")), an2.Mapping{})
	if err != nil {
		t.Fatal(err)
	}
	for _, slot := range []capture.Slot{capture.SlapRight, capture.SlapLeft, capture.SlapThumbs} {
		img, upright := decode(t, transaction.Captures[slot].Data), prints{}
		cut, _ := Cut(img, slot, nil)
		for position, finger := range cut {
			upright[position] = minutiae.Extract(finger)
		}
		angles := []float64{0, -30, 35, 90, 180}
		if slot == capture.SlapThumbs {
			// Two thumbs give too few signs to be turned over with confidence.
			wantRefused(t, turn(img, 180), slot, "", 2)
			angles = angles[:len(angles)-1]
		}
		for _, degrees := range angles {
			t.Run(fmt.Sprint(slot, " at ", degrees), func(t *testing.T) { cutAndProve(t, turn(img, degrees), slot, "", upright, slot.Slap()...) })
		}
	}
}

func BenchmarkCut(b *testing.B) {
	img := tenprint(b, "card/pos14")
	spent := testenv.CPUTime(func() {
		for b.Loop() {
			Cut(img, capture.SlapLeft, nil)
		}
	})
	b.ReportMetric(1000*spent.Seconds()/float64(b.N), "cpu-ms/op")
}
