package wsq

import (
	"bytes"
	"fmt"
	"image"
	"image/draw"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"
	"time"

	"ficha/internal/testenv"
)

// nbis runs NIST's programs on files in a folder of its own.
type nbis struct {
	testing.TB
	bin, dir string
}

func newNBIS(t testing.TB) nbis { return nbis{t, testenv.Peer(t, "FICHA_PEER_NBIS"), t.TempDir()} }

func (n nbis) run(input []byte, inputName, outputName, program string, args ...string) (output []byte, cpu time.Duration) {
	if err := os.WriteFile(filepath.Join(n.dir, inputName), input, 0o600); err != nil {
		n.Fatal(err)
	}
	cmd := exec.Command(filepath.Join(n.bin, program), args...)
	cmd.Dir = n.dir
	if said, err := cmd.CombinedOutput(); err != nil || len(said) > 0 {
		n.Fatalf("%s: %v %s", program, err, said)
	}
	return testenv.Read(n, filepath.Join(n.dir, outputName)), cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()
}

func (n nbis) encode(img *image.Gray, rate float64) ([]byte, time.Duration) {
	return n.run(img.Pix, "a.raw", "a.wsq", "cwsq", fmt.Sprint(rate), "wsq", "a.raw", "-raw_in", fmt.Sprintf("%d,%d,8,500", img.Rect.Dx(), img.Rect.Dy()))
}

func (n nbis) decode(file []byte) ([]byte, time.Duration) {
	return n.run(file, "b.wsq", "b.raw", "dwsq", "raw", "b.wsq", "-raw_out")
}

// startUp is the least that one of the programs costs when it only prints its version.
func (n nbis) startUp(program string) time.Duration {
	least := time.Hour
	for range 10 {
		cmd := exec.Command(filepath.Join(n.bin, program), "-version")
		if err := cmd.Run(); err != nil {
			n.Fatal(err)
		}
		least = min(least, cmd.ProcessState.UserTime()+cmd.ProcessState.SystemTime())
	}
	return least
}

func whitePage() *image.Gray {
	return &image.Gray{Pix: bytes.Repeat([]byte{255}, 600*640), Stride: 600, Rect: image.Rect(0, 0, 600, 640)}
}

// onPage centres a print on 600x640.
func onPage(t testing.TB, path string) *image.Gray {
	page, img := whitePage(), readPNG(t, path)
	draw.Draw(page, img.Rect.Add(page.Rect.Size().Sub(img.Rect.Size()).Div(2)), img, image.Point{}, draw.Src)
	return page
}

func flatPrints(t testing.TB) []string {
	return testenv.SharedFiles(t, "corpus/finger/fvc/*/10[15]_1.png")
}

func rolledPrints(t testing.TB) []string {
	return testenv.SharedFiles(t, "corpus/finger/tenprint/600x640/*.png")
}

func TestNBISReadsOursAsWellAsItsOwn(t *testing.T) {
	t.Parallel()
	peer := newNBIS(t)
	var worstLoss, worstSize float64
	for _, path := range append(flatPrints(t), rolledPrints(t)...) {
		img := onPage(t, path)
		for _, rate := range []float64{0.75, 2.25} {
			ours := mustEncode(t, img, Options{BitRate: rate, PPI: 500})
			theirs, _ := peer.encode(img, rate)
			fromOurs, _ := peer.decode(ours)
			fromTheirs, _ := peer.decode(theirs)
			if !bytes.Equal(fromOurs, mustDecode(t, ours).Pix) {
				t.Errorf("%s at %v: dwsq sees other pixels than we do", path, rate)
			}
			worstLoss = max(worstLoss, psnr(img.Pix, fromTheirs)-psnr(img.Pix, fromOurs))
			worstSize = max(worstSize, float64(len(ours))/float64(len(theirs)))
		}
	}
	t.Logf("at worst %.4f dB under cwsq, and %.4f times its size", worstLoss, worstSize)
	if worstLoss > 0.05 || worstSize > 1.004 {
		t.Fail()
	}
}

func TestNBISReadsOurNearlyBlankPages(t *testing.T) {
	peer, blank, speck := newNBIS(t), whitePage(), whitePage()
	speck.Pix[1234] = 0
	for _, img := range []*image.Gray{blank, speck} {
		file := mustEncode(t, img, Options{})
		if pixels, _ := peer.decode(file); !bytes.Equal(pixels, mustDecode(t, file).Pix) {
			t.Error("dwsq sees other pixels than we do")
		}
	}
}

// BenchmarkAgainstNBIS reports processor time for 600x640 prints at rate 0.75. NBIS's leaves out the start of its process.
func BenchmarkAgainstNBIS(b *testing.B) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	for _, set := range []struct {
		name  string
		paths []string
	}{{"flat", flatPrints(b)}, {"rolled", rolledPrints(b)}} {
		var images []*image.Gray
		var files [][]byte
		for _, path := range set.paths {
			img := onPage(b, path)
			images, files = append(images, img), append(files, mustEncode(b, img, Options{}))
		}
		race := func(name, program string, ours func(i int), theirs func(peer nbis, i int) ([]byte, time.Duration)) {
			b.Run(name+"/"+set.name, func(b *testing.B) {
				b.ReportAllocs()
				each := testenv.CPUTime(func() {
					for i := 0; b.Loop(); i++ {
						ours(i % len(images))
					}
				}).Seconds() / float64(b.N)
				b.ReportMetric(1000*each, "cpu-ms")
				if os.Getenv("FICHA_PEER_NBIS") == "" {
					return
				}
				peer, runs, total := newNBIS(b), 3*len(images), time.Duration(0)
				for i := range runs {
					_, cpu := theirs(peer, i%len(images))
					total += cpu
				}
				peerEach := (total/time.Duration(runs) - peer.startUp(program)).Seconds()
				b.ReportMetric(1000*peerEach, "nbis-ms")
				b.ReportMetric(peerEach/each, "x-nbis")
			})
		}
		race("decode", "dwsq", func(i int) { mustDecode(b, files[i]) }, func(peer nbis, i int) ([]byte, time.Duration) { return peer.decode(files[i]) })
		race("encode", "cwsq", func(i int) { mustEncode(b, images[i], Options{}) }, func(peer nbis, i int) ([]byte, time.Duration) { return peer.encode(images[i], 0.75) })
	}
}
