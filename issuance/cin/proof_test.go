package cin

import (
	"bytes"
	"errors"
	"image"
	"image/draw"
	"image/jpeg"
	"image/png"
	"maps"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"ficha/capture/wsq"
	"ficha/fixtures/synth"
	"ficha/internal/testenv"
)

func stripes(width, height int) *image.Gray {
	img := image.NewGray(image.Rect(0, 0, width, height))
	for i := range img.Pix {
		img.Pix[i] = uint8(i % width / 5 % 2 * 255)
	}
	return img
}

// equallyWide gives three pictures that come out equally wide, which the PDF library would order at random.
func equallyWide(t *testing.T) Images {
	t.Helper()
	var face, signature bytes.Buffer
	finger, err := wsq.Encode(stripes(600, 640), wsq.Options{BitRate: 0.75, PPI: 500})
	if err := errors.Join(err, jpeg.Encode(&face, stripes(300, 400), nil), png.Encode(&signature, stripes(300, 70))); err != nil {
		t.Fatal(err)
	}
	return Images{face.Bytes(), signature.Bytes(), finger}
}

// poppler runs one of Poppler's programs on a PDF, and fails the test if it complains.
func poppler(t *testing.T, pdf []byte, tool string, args ...string) string {
	t.Helper()
	var complaints bytes.Buffer
	command := exec.Command(testenv.Tool(t, tool), args...)
	command.Stdin, command.Stderr = bytes.NewReader(pdf), &complaints
	out, err := command.Output()
	if err != nil || complaints.Len() > 0 {
		t.Fatalf("%s: %v: %s", tool, err, &complaints)
	}
	return string(out)
}

func mustProof(t testing.TB, card Card, images Images) []byte {
	t.Helper()
	pdf, err := Proof(card, images)
	if err != nil {
		t.Error(err)
	}
	return pdf
}

func TestProofShowsTheCard(t *testing.T) {
	card, images := cardOn(t, issueDay, nil), equallyWide(t)
	pdf := mustProof(t, card, images)
	text := poppler(t, pdf, "pdftotext", "-", "-")
	for _, want := range append(card.MRZ, "SEM VALOR LEGAL", "AMOSTRA D'ÁVILA TESTE", "111.444.777-35", "05/04/1990", "15/06/2036", "polegar direito", "código QR") {
		if !strings.Contains(text, want) {
			t.Errorf("the proof lacks %q:\n%s", want, text)
		}
	}
	if pages, pictures := strings.Count(text, "\f"), strings.Count(poppler(t, pdf, "pdfimages", "-list", "-"), "jpeg"); pages != 1 || pictures != 3 || !bytes.Contains(pdf, images.Face) {
		t.Errorf("%d pages and %d pictures, or the photo was re-encoded", pages, pictures)
	}
	if _, err := Proof(card, Images{Finger: images.Finger[:100]}); err == nil {
		t.Error("a broken picture gave no error")
	}
}

func longest(t *testing.T) Card {
	t.Helper()
	changes := maps.Clone(everything)
	name := "DVOŘÁK " + strings.Repeat("WANDERLEY ", 24) + "TESTE"
	maps.Copy(changes, fields{"given_names": "DVOŘÁK", "full_name": name, "social_name": strings.Repeat("W", 255), "health/notes": "Việt 山😀", "birthplace/municipality_code": "5105507"})
	for i := range 50 {
		changes["filiation/"+strconv.Itoa(i)] = strings.Repeat("Ã", 1+i) + " " + name[:200]
		changes["documents/professional_ids/"+strconv.Itoa(i)] = strconv.Itoa(i) + strings.Repeat("W", 26)
	}
	return cardOn(t, issueDay, changes)
}

var wordBox = regexp.MustCompile(`xMin="([\d.-]+)" yMin="([\d.-]+)" xMax="([\d.-]+)" yMax="([\d.-]+)">(.*)</word>`)

func TestTheLongestRecordStaysOnThePageAndOverlapsNothing(t *testing.T) {
	pdf := mustProof(t, longest(t), Images{})
	poppler(t, pdf, "pdftoppm", "-r", "20", "-")
	const pointsPerMM, touch = 72 / 25.4, 1.0
	pages := strings.Split(poppler(t, pdf, "pdftotext", "-bbox", "-", "-"), "<page ")[1:]
	for _, page := range pages {
		var boxes [][4]float64
		for _, word := range wordBox.FindAllStringSubmatch(page, -1) {
			var b [4]float64
			for i := range b {
				b[i], _ = strconv.ParseFloat(word[i+1], 64)
			}
			overlaps := func(o [4]float64) bool {
				return min(b[2], o[2])-max(b[0], o[0]) > touch && min(b[3], o[3])-max(b[1], o[1]) > touch
			}
			if b[0] < margin*pointsPerMM-touch || b[2] > (pageWidth-margin)*pointsPerMM+touch || b[3] > pageHeight*pointsPerMM || slices.ContainsFunc(boxes, overlaps) {
				t.Errorf("%s is out of place", word[0])
			}
			boxes = append(boxes, b)
		}
		if !strings.Contains(page, ">LEGAL<") {
			t.Error("a page is not marked")
		}
	}
	for _, want := range []string{">DVOŘÁK<", ">assinou<", ">auditiva;<", ">??<", ">49WWW"} {
		if !strings.Contains(strings.Join(pages, ""), want) {
			t.Errorf("the proof lacks %s", want)
		}
	}
}

func TestTheSameInputGivesTheSameBytes(t *testing.T) {
	card, images := cardOn(t, issueDay, fields{"social_name": "DVOŘÁK"}), equallyWide(t)
	first := mustProof(t, card, images)
	var group sync.WaitGroup
	for range 12 {
		group.Go(func() {
			if !bytes.Equal(mustProof(t, card, images), first) {
				t.Error("the bytes differ")
			}
		})
	}
	group.Wait()
	for _, stamp := range []string{"/CreationDate (D:20260615000000", "/ModDate (D:20260615000000"} {
		if !bytes.Contains(first, []byte(stamp)) {
			t.Errorf("no %s: the clock leaks into the file", stamp)
		}
	}
}

func BenchmarkProof(b *testing.B) {
	var signature bytes.Buffer
	scan, _, err := image.Decode(bytes.NewReader(synth.Finger(1, synth.FingerOptions{Position: 1})))
	if err := errors.Join(err, png.Encode(&signature, stripes(285, 70))); err != nil {
		b.Fatal(err)
	}
	delivered := image.NewGray(image.Rect(0, 0, 600, 640))
	draw.Draw(delivered, delivered.Rect, image.White, image.Point{}, draw.Src)
	draw.Draw(delivered, delivered.Rect, scan, image.Point{}, draw.Src)
	finger, err := wsq.Encode(delivered, wsq.Options{BitRate: 0.75, PPI: 500})
	if err != nil {
		b.Fatal(err)
	}
	card, face := cardOn(b, issueDay, nil), synth.Portrait(1, synth.PortraitOptions{})
	for name, finger := range map[string][]byte{"with a print": finger, "without": nil} {
		b.Run(name, func(b *testing.B) {
			spent := testenv.CPUTime(func() {
				for b.Loop() {
					mustProof(b, card, Images{face, signature.Bytes(), finger})
				}
			})
			b.ReportMetric(spent.Seconds()*1000/float64(b.N), "cpu-ms/op")
		})
	}
}
