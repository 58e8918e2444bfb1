package finger

import (
	"image"
	"runtime"
	"slices"
	"testing"
	"time"

	"ficha/capture"
	"ficha/internal/testenv"
	"ficha/quality/finger/internal/nist"
)

// BenchmarkCheck times all of Check beside NFIQ 2 on one thread, and reports how many times faster it is.
func BenchmarkCheck(b *testing.B) {
	for _, kind := range []struct{ name, pattern string }{
		{"flat", "samples/complete/finger-*.wsq"},
		{"rolled", "corpus/finger/tenprint/600x640/*.png"},
	} {
		b.Run(kind.name, func(b *testing.B) {
			defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
			var rasters []*capture.Raster
			var images []*image.Gray
			for _, path := range testenv.SharedFiles(b, kind.pattern) {
				rasters = append(rasters, open(b, path))
				images = append(images, rasters[len(rasters)-1].Gray)
			}
			check(b, rasters[0], Options{})
			b.ReportAllocs()
			next := 0
			ours := testenv.CPUTime(func() {
				for b.Loop() {
					check(b, rasters[next%len(rasters)], Options{})
					next++
				}
			}) / time.Duration(next)
			b.ReportMetric(ours.Seconds()*1000, "cpu-ms")
			peer := nfiq2Time(b, images)
			b.ReportMetric(peer.Seconds()*1000, "nfiq2-ms")
			b.ReportMetric(peer.Seconds()/ours.Seconds(), "x-nfiq2")
		})
	}
}

// nfiq2Time takes a run on tiny blank images from a run on the prints, so that starting and loading the model do not count.
func nfiq2Time(b *testing.B, images []*image.Gray) time.Duration {
	program := testenv.Peer(b, "FICHA_PEER_NFIQ2")
	run := func(images []*image.Gray) time.Duration {
		return testenv.CPUTime(func() {
			if _, err := nist.Run(b.Context(), program, images...); err != nil {
				b.Fatal(err)
			}
		})
	}
	images = slices.Repeat(images, 2)
	return (run(images) - run([]*image.Gray{flat(8, 8, 255)})) / time.Duration(len(images))
}

// BenchmarkMemory reports all that one print allocates with the pools empty: a rolled one delivered, and the largest area that is measured.
func BenchmarkMemory(b *testing.B) {
	for _, kind := range []struct {
		name, file string
		run        func(testing.TB, *capture.Raster, Options) Analysis
	}{{"deliver", "pos01.wsq", deliver}, {"largest", "pos13.wsq", check}} {
		b.Run(kind.name, func(b *testing.B) {
			r := open(b, testenv.Shared(b, "corpus/finger/tenprint/card", kind.file))
			kind.run(b, r, Options{})
			b.ReportAllocs()
			for b.Loop() {
				runtime.GC()
				runtime.GC()
				kind.run(b, r, Options{})
			}
		})
	}
}
