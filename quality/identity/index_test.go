package identity

import (
	"bytes"
	"cmp"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync"
	"testing"
	"time"
	"unsafe"

	"ficha/internal/testenv"
)

func randomFace(random *rand.Rand) []float32 {
	values := make([]float32, descriptorBytes)
	for i := range values {
		values[i] = float32(random.NormFloat64() * 0.06)
	}
	return values
}

func TestDistanceSurvivesQuantizing(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		a, b := randomFace(random), randomFace(random)
		var squares float64
		for i := range a {
			squares += float64((a[i] - b[i]) * (a[i] - b[i]))
		}
		var index Index
		index.Add(1, Quantize(a))
		if got := index.Nearest(Quantize(b), 1)[0].Distance; math.Abs(got-math.Sqrt(squares)) > 0.01 {
			t.Fatalf("distance %.4f, want %.4f", got, math.Sqrt(squares))
		}
	}
}

func TestQuantizeKeepsItsScaleAndBounds(t *testing.T) {
	d := Quantize([]float32{0.1, -0.1, 9, -9, float32(math.NaN()), float32(math.Inf(1))})
	if want := []byte{148, 108, 255, 0, 128, 255, 128}; !bytes.HasPrefix(d[:], want) {
		t.Errorf("got %v, want %v", d[:len(want)], want)
	}
}

func TestVectorAndPortableDistancesAgree(t *testing.T) {
	random := rand.NewChaCha8([32]byte{})
	faces := make([]Descriptor, 300)
	for i := range faces {
		_, _ = random.Read(faces[i][:])
	}
	got, want := make([]int32, len(faces)), make([]int32, len(faces))
	squaredDistances(got, faces, &faces[7])
	squaredDistancesPortable(want, faces, &faces[7])
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got[:9], want[:9])
	}
}

func TestIndexFollowsAPlainMap(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	var index Index
	plain := map[int64]Descriptor{}
	for step := range 24_000 {
		// It first grows over several pages, then shrinks.
		if key := random.Int64N(4*pageSize) - 5; random.IntN(24_000) > 2*step-8_000 {
			plain[key] = Quantize(randomFace(random))
			index.Add(key, plain[key])
		} else {
			delete(plain, key)
			index.Remove(key)
		}
		if step%500 != 0 {
			continue
		}
		probe, k := Quantize(randomFace(random)), 1+random.IntN(50)
		var want []Hit
		for key, d := range plain {
			var squared [1]int32
			squaredDistancesPortable(squared[:], []Descriptor{d}, &probe)
			want = append(want, Hit{key, math.Sqrt(float64(squared[0])) / levelsPerUnit})
		}
		slices.SortFunc(want, func(a, b Hit) int { return cmp.Or(cmp.Compare(a.Distance, b.Distance), cmp.Compare(a.Key, b.Key)) })
		if got := index.Nearest(probe, k); !slices.Equal(got, want[:min(k, len(want))]) || index.Len() != len(plain) {
			t.Fatalf("step %d: got %v of %d faces, want %v of %d", step, got, index.Len(), want[:min(k, len(want))], len(plain))
		}
	}
}

func TestRemovedFaceIsWiped(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	kept, erased := Quantize(randomFace(random)), Quantize(randomFace(random))
	var index Index
	index.Add(1, kept)
	index.Add(2, erased)
	index.Remove(2)
	if slices.Contains(index.pages[0].faces[:], erased) {
		t.Error("the face is still in memory")
	}
	if got := index.Shortlist(erased); len(got) != 0 {
		t.Errorf("the shortlist of a stranger is %v", got)
	}
	if got := index.Shortlist(kept); !slices.Equal(got, []Hit{{1, 0}}) {
		t.Errorf("the shortlist of the one kept is %v", got)
	}
}

func TestIndexUnderConcurrentUse(t *testing.T) {
	var index Index
	var group sync.WaitGroup
	for worker := range int64(4) {
		group.Go(func() {
			random := rand.New(rand.NewPCG(4, uint64(worker)))
			for n := range int64(600) {
				key, d := worker*1000+n, Quantize(randomFace(random))
				index.Add(key, d)
				if hits := index.Nearest(d, 1); hits[0].Key != key {
					t.Errorf("found %v, want key %d", hits, key)
				}
				if n%2 == 0 {
					index.Remove(key)
				}
			}
		})
	}
	group.Wait()
	if index.Len() != 1200 {
		t.Errorf("%d faces are left, want 1200", index.Len())
	}
}

// BenchmarkShortlist compares a search with reading the same descriptors once, by the runtime's vectorised bytes.Count.
func BenchmarkShortlist(b *testing.B) {
	const people = 1_000_000
	heap := func() uint64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return stats.HeapAlloc
	}
	before, random := heap(), rand.NewChaCha8([32]byte{})
	var index Index
	var d Descriptor
	for key := range int64(people) {
		_, _ = random.Read(d[:])
		index.Add(key, d)
	}
	perPerson := float64(heap()-before) / people
	var searching, reading time.Duration
	for b.Loop() {
		searching += testenv.CPUTime(func() { index.Shortlist(d) })
		reading += testenv.CPUTime(func() {
			for _, p := range index.pages {
				d[0] += byte(bytes.Count(unsafe.Slice(&p.faces[0][0], pageSize*descriptorBytes), d[1:2]))
			}
		})
	}
	b.ReportMetric(searching.Seconds()*1000/float64(b.N), "ms/search")
	b.ReportMetric(float64(searching)/float64(reading), "search/read")
	b.ReportMetric(perPerson, "B/person")
}
