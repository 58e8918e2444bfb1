package pdfscan

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"testing"

	"ficha/capture"
)

var sheet = Rect{0, 0, 600, 800}

func imageAt(x, y, width, height float64, dpi float64) string {
	return fmt.Sprintf(`<fill_image alpha="1" transform="%g 0 0 %g %g %g" width="%g" height="%g"/>`+"\n", width, height, x, y, width*dpi/72, height*dpi/72)
}

func TestSeveralPicturesGiveTheWholePageAtTheCoarsest(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 100 {
		trace, coarsest := "", 1000.0
		for i := range 2 + r.IntN(5) {
			dpi := float64(100 + r.IntN(500))
			trace, coarsest = trace+imageAt(80*float64(i), 100*float64(i), 72, 72, dpi), min(coarsest, dpi)
		}
		if f, err := FindScan(trace, sheet); err != nil || f.Rect != sheet || f.DPI != coarsest {
			t.Fatalf("%+v, %v for\n%s", f, err, trace)
		}
	}
}

func withStream(length int, body []byte) []byte {
	return fmt.Appendf(nil, "%%PDF-1.4\n1 0 obj\n<< /Length %d >>\nstream\r\n%s\r\nendstream\nendobj\n%%%%EOF\n", length, body)
}

func TestWholeBelievesOnlyTrueLengths(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 100 {
		// The body looks like streams itself, as an attached PDF would.
		body := bytes.Repeat([]byte("<< /Length 999 >>\nstream\nx"), 1+r.IntN(9))
		if _, err := Whole(withStream(len(body)+r.IntN(3), body)); err != nil {
			t.Fatal(err)
		}
		for _, lie := range []int{r.IntN(len(body) - 10), len(body) + 10 + r.IntN(1<<r.IntN(40))} {
			if _, err := Whole(withStream(lie, body)); err == nil {
				t.Fatalf("believed %d for %d", lie, len(body))
			}
		}
	}
}

func FuzzScan(f *testing.F) {
	f.Add(withStream(3, []byte("abc")))
	f.Add([]byte("<clip_path transform=\"1 0 0 1 0 0\">\n<moveto x=\"1\" y=\"1\"/>\n<lineto x=\"50\" y=\"50\"/>\n</clip_path>\n" +
		imageAt(1, 2, 72, 72, 500) + "<pop_clip/>\n" + imageAt(1, 74, 72, 7, 500)))
	f.Fuzz(func(t *testing.T, data []byte) {
		if whole, err := Whole(data); err == nil && !bytes.HasPrefix(whole, []byte("%PDF-")) {
			t.Fatalf("%q", whole)
		}
		if f, err := FindScan(string(data), sheet); err == nil && (min(f.Width, f.Height) < 1 || f.Width*f.Height > capture.MaxPixels) {
			t.Fatalf("%+v", f)
		}
	})
}
