package enroll_test

import (
	"bytes"
	"image"
	"image/draw"
	"image/png"
	"os/exec"
	"testing"

	"ficha/capture"
	"ficha/capture/card"
	"ficha/enroll"
	"ficha/internal/testenv"
	"ficha/internal/testenv/rig"
)

func grey(t *testing.T, data []byte) *image.Gray {
	raster, err := capture.Decoder{}.Gray(t.Context(), data)
	if err != nil {
		t.Fatal(err)
	}
	return raster.Gray
}

// scannedSheet is our A4 sheet at 500 dpi, with the prints of fingers 1 to last in their boxes.
func scannedSheet(t *testing.T, last capture.Position) []byte {
	sheet, err := card.Sheet()
	if err != nil {
		t.Fatal(err)
	}
	scanner := exec.Command(testenv.Tool(t, "pdftoppm"), "-r", "500", "-gray", "-")
	scanner.Stdin = bytes.NewReader(sheet)
	scan, err := scanner.Output()
	if err != nil {
		t.Fatal(err)
	}
	page, prints := grey(t, scan), rig.Applicant(seed, nil)
	for p := capture.FirstFinger; p <= last; p++ {
		inked := grey(t, prints[p.Slot()].Data)
		centreMM := image.Pt(29+38*(int(p-1)%5), 83+48*(int(p-1)/5))
		at := centreMM.Mul(5000).Div(254).Sub(inked.Rect.Size().Div(2))
		draw.Draw(page, inked.Rect.Add(at), inked, image.Point{}, draw.Src)
	}
	var out bytes.Buffer
	if err := (&png.Encoder{CompressionLevel: png.NoCompression}).Encode(&out, page); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

func TestACardFillsTheFingersAndItsEmptyBoxStillNeedsACode(t *testing.T) {
	checker, files := rig.Checker(t), rig.Applicant(seed, withoutFingers(changes{"card": scannedSheet(t, 9)}))
	expect(t, check(t, checker, enroll.Submission{Files: files}), enroll.Rejected, "finger.missing finger-10")
	files["record"] = enroll.File{Data: coded("10UP")}
	expect(t, check(t, checker, enroll.Submission{Files: files}), enroll.Accepted)
}
