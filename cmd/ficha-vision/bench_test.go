package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	goface "github.com/Kagami/go-face"

	"ficha/cmd/ficha-vision/internal/models"
	"ficha/internal/child"
	"ficha/internal/testenv"
	"ficha/quality"
	"ficha/quality/face"
)

// running is a ficha-vision that has loaded everything, with the photos to give it.
type running struct {
	pool   *child.Pool
	proc   string
	photos [][]byte
}

func start(b *testing.B) running {
	r := running{pool: child.NewPool(testenv.Bin(b, "ficha-vision"), 1)}
	b.Cleanup(r.pool.Close)
	for _, path := range testenv.SharedFiles(b, "corpus/face/london/neutral_front/*.jpg") {
		r.photos = append(r.photos, testenv.Read(b, path))
	}
	r.check(b, 0, true)
	statuses, _ := filepath.Glob("/proc/[0-9]*/status")
	for _, path := range statuses {
		if status, _ := os.ReadFile(path); strings.Contains(string(status), fmt.Sprintf("PPid:\t%d\n", os.Getpid())) {
			r.proc = filepath.Dir(path)
		}
	}
	return r
}

func (r running) check(b *testing.B, n int, renditions bool) {
	a, err := face.Check(b.Context(), r.pool, r.photos[n%len(r.photos)], face.Options{Limits: quality.DefaultProfile().Face, Descriptor: true, Renditions: renditions})
	if err != nil || len(a.Descriptor) != 128 {
		b.Fatalf("photo %d: %d numbers in the descriptor, %v", n, len(a.Descriptor), err)
	}
}

// cost is the processor time of a check, in this process and in the child.
func (r running) cost(b *testing.B, n int, renditions bool) time.Duration {
	childTime := func() time.Duration {
		const tick = 10 * time.Millisecond
		fields := strings.Fields(string(testenv.Read(b, r.proc+"/stat")))
		user, _ := strconv.Atoi(fields[13])
		system, _ := strconv.Atoi(fields[14])
		return time.Duration(user+system) * tick
	}
	before := childTime()
	return testenv.CPUTime(func() { r.check(b, n, renditions) }) + childTime() - before
}

func (r running) megabytes(b *testing.B, field string) (kilobytes float64) {
	_, rest, _ := strings.Cut(string(testenv.Read(b, r.proc+"/status")), field+":")
	if _, err := fmt.Sscan(rest, &kilobytes); err != nil {
		b.Fatal(err)
	}
	return kilobytes * 1024 / 1e6
}

// BenchmarkAgainstGoFace compares every check and the descriptor with go-face's Recognize alone, on 1350x1350 photos.
func BenchmarkAgainstGoFace(b *testing.B) {
	const photosPerRound = 12
	r := start(b)
	dir, err := models.Find()
	if err != nil {
		b.Fatal(err)
	}
	peer, err := goface.NewRecognizer(dir)
	if err != nil {
		b.Fatal(err)
	}
	defer peer.Close()
	var checks, withRenditions, theirs time.Duration
	n := 0
	for b.Loop() {
		for range photosPerRound {
			checks += r.cost(b, n, false)
			withRenditions += r.cost(b, n, true)
			theirs += testenv.CPUTime(func() {
				if faces, err := peer.Recognize(r.photos[n%len(r.photos)]); err != nil || len(faces) != 1 {
					b.Fatalf("go-face found %d faces: %v", len(faces), err)
				}
			})
			n++
		}
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(checks.Seconds()*1e3/float64(n), "ms/photo")
	b.ReportMetric(theirs.Seconds()*1e3/float64(n), "go-face-ms/photo")
	b.ReportMetric(checks.Seconds()/theirs.Seconds(), "x-go-face")
	b.ReportMetric(withRenditions.Seconds()/theirs.Seconds(), "x-go-face-with-renditions")
	b.ReportMetric(r.megabytes(b, "VmHWM"), "peak-MB")
}

// BenchmarkMemory reports how much ficha-vision grows once it has seen each photo. For a soak, pass -benchtime 2000x.
func BenchmarkMemory(b *testing.B) {
	r := start(b)
	for n := range r.photos {
		r.check(b, n, true)
	}
	warm := r.megabytes(b, "VmHWM")
	for n := 0; b.Loop(); n++ {
		r.check(b, n, true)
	}
	b.ReportMetric(r.megabytes(b, "VmHWM"), "peak-MB")
	b.ReportMetric(r.megabytes(b, "VmHWM")-warm, "growth-MB")
}
