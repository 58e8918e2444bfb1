package wsq

import (
	"bytes"
	"crypto/sha256"
	"encoding/csv"
	"fmt"
	"image"
	"image/png"
	"math"
	"strconv"
	"testing"

	"ficha/internal/testenv"
)

func corpusFile(t testing.TB, path string) []byte {
	return testenv.Read(t, testenv.Shared(t, "corpus/finger", path))
}

func corpusRows(t *testing.T, path string) [][]string {
	rows, err := csv.NewReader(bytes.NewReader(corpusFile(t, path))).ReadAll()
	if err != nil || len(rows) < 2 {
		t.Fatal(path, err)
	}
	return rows[1:]
}

func readPNG(t testing.TB, path string) *image.Gray {
	img, err := png.Decode(bytes.NewReader(testenv.Read(t, path)))
	if err != nil {
		t.Fatal(err)
	}
	return img.(*image.Gray)
}

func mustEncode(t testing.TB, img *image.Gray, o Options) []byte {
	t.Helper()
	data, err := Encode(img, o)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func mustDecode(t testing.TB, data []byte) *image.Gray {
	t.Helper()
	img, _, err := Decode(data)
	if err != nil {
		t.Fatal(err)
	}
	return img
}

func psnr(a, b []byte) float64 {
	squares := 0.0
	for i := range a {
		d := float64(a[i]) - float64(b[i])
		squares += d * d
	}
	return 10 * math.Log10(255*255*float64(len(a))/squares)
}

func TestCorpusDecodesToNISTsPixels(t *testing.T) {
	t.Parallel()
	for _, row := range corpusRows(t, "wsq/golden.csv") {
		img, info, err := Decode(corpusFile(t, row[0]))
		if err != nil {
			t.Errorf("%s: %v", row[0], err)
			continue
		}
		ppi, _ := strconv.Atoi(row[4])
		if got, want := fmt.Sprint(info), fmt.Sprintf("{%s %s %d}", row[2], row[3], max(ppi, 0)); got != want {
			t.Errorf("%s: info %s, want %s", row[0], got, want)
		}
		if fmt.Sprintf("%x", sha256.Sum256(img.Pix)) != row[5] {
			t.Errorf("%s (%s taps): pixels differ", row[0], row[8])
		}
	}
}

func TestSubbandSizesAreNISTs(t *testing.T) {
	for _, row := range corpusRows(t, "wsq/geometry.csv") {
		if row[2] != "subband" {
			continue
		}
		number := func(column int) int { n, _ := strconv.Atoi(row[column]); return n }
		if b := newTree(number(0), number(1)).subbands[number(3)]; b.width != number(6) || b.height != number(7) {
			t.Errorf("%v: got %dx%d", row, b.width, b.height)
		}
	}
}

// NIST's certification allows an encoder 0.4 % on the size and 0.051 % on each bin width.
func TestEncodingMatchesNISTsReferenceFiles(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"a039", "cmp00001", "cmp00010", "cmp00015", "sample_01"} {
		original := readPNG(t, testenv.Shared(t, "corpus/finger/wsq/nist/originals", name+".png"))
		for folder, rate := range map[string]float64{"rate075": 0.75, "rate225": 2.25} {
			ours, theirs := mustEncode(t, original, Options{BitRate: rate}), corpusFile(t, "wsq/nist/"+folder+"/"+name+".wsq")
			a, _ := parse(ours)
			b, _ := parse(theirs)
			for k := range codedSubbands {
				if got, want := a.quantizer.width[k].value(), b.quantizer.width[k].value(); math.Abs(float64(got-want)) > 0.00051*float64(want) {
					t.Errorf("%s at %v: subband %d has bins of %v, want %v", name, rate, k, got, want)
				}
			}
			size := len(ours) - len(appendSegment(nil, markComment, comment(a.frame, Options{})))
			loss := psnr(original.Pix, mustDecode(t, theirs).Pix) - psnr(original.Pix, mustDecode(t, ours).Pix)
			if math.Abs(float64(size)/float64(len(theirs))-1) > 0.004 || loss > 0.02 {
				t.Errorf("%s at %v: %d bytes against %d, and %.3f dB worse", name, rate, size, len(theirs), loss)
			}
		}
	}
}
