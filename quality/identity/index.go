package identity

import (
	"cmp"
	"math"
	"slices"
	"sync"
)

const (
	// ShortlistSize is how many of the nearest faces are worth a comparison of fingerprints.
	ShortlistSize = 32
	// shortlistDistance is looser than the 0.6 that go-face's model was trained for, since the prints decide.
	shortlistDistance = 0.65
	// pageSize people are allocated at a time, so that growing never copies the index.
	pageSize = 1024
)

// Hit is a face in the index, and its Euclidean distance from the one sought.
type Hit struct {
	Key      int64
	Distance float64
}

// Index holds faces in memory and searches all of them. The zero value is empty, and it is safe for concurrent use.
type Index struct {
	mu    sync.RWMutex
	pages []*page
	// places says where each key is. The places in use are 0 to len(places)-1.
	places map[int64]int32
}

type page struct {
	faces [pageSize]Descriptor
	keys  [pageSize]int64
}

// Len returns the number of faces.
func (x *Index) Len() int {
	x.mu.RLock()
	defer x.mu.RUnlock()
	return len(x.places)
}

// Add stores a face under a key, in place of any that the key had.
func (x *Index) Add(key int64, d Descriptor) {
	x.mu.Lock()
	defer x.mu.Unlock()
	if x.places == nil {
		x.places = map[int64]int32{}
	}
	place, known := x.places[key]
	if !known {
		place = int32(len(x.places))
	}
	if int(place)/pageSize == len(x.pages) {
		x.pages = append(x.pages, new(page))
	}
	x.put(place, key, d)
}

func (x *Index) put(place int32, key int64, d Descriptor) {
	p := x.pages[place/pageSize]
	p.keys[place%pageSize], p.faces[place%pageSize] = key, d
	x.places[key] = place
}

// Remove forgets a key, if it is there, and wipes its face from memory.
func (x *Index) Remove(key int64) {
	x.mu.Lock()
	defer x.mu.Unlock()
	place, known := x.places[key]
	if !known {
		return
	}
	last := len(x.places) - 1
	p, i := x.pages[last/pageSize], last%pageSize
	x.put(place, p.keys[i], p.faces[i])
	p.keys[i], p.faces[i] = 0, Descriptor{}
	delete(x.places, key)
	if i == 0 {
		x.pages = slices.Delete(x.pages, len(x.pages)-1, len(x.pages))
	}
}

// Shortlist returns the faces whose fingerprints should be compared: the nearest ShortlistSize,
// less those too far to be the same person.
func (x *Index) Shortlist(d Descriptor) []Hit {
	return slices.DeleteFunc(x.Nearest(d, ShortlistSize), func(h Hit) bool { return h.Distance > shortlistDistance })
}

// Nearest returns up to k faces, the nearest first. Among equals, the lower key comes first.
func (x *Index) Nearest(d Descriptor, k int) []Hit {
	if k <= 0 {
		return nil
	}
	x.mu.RLock()
	defer x.mu.RUnlock()
	var hits []Hit // Distance is squared and in levels until the end.
	var distances [pageSize]int32
	worst := int32(math.MaxInt32)
	for n, p := range x.pages {
		faces := p.faces[:min(pageSize, len(x.places)-n*pageSize)]
		squaredDistances(distances[:], faces, &d)
		for i, distance := range distances[:len(faces)] {
			if distance <= worst {
				hits = append(hits, Hit{p.keys[i], float64(distance)})
			}
		}
		if len(hits)/2 >= k {
			hits = nearestOf(hits, k)
			worst = int32(hits[k-1].Distance)
		}
	}
	hits = nearestOf(hits, k)
	for i := range hits {
		hits[i].Distance = math.Sqrt(hits[i].Distance) / levelsPerUnit
	}
	return hits
}

func nearestOf(hits []Hit, k int) []Hit {
	slices.SortFunc(hits, func(a, b Hit) int { return cmp.Or(cmp.Compare(a.Distance, b.Distance), cmp.Compare(a.Key, b.Key)) })
	return hits[:min(k, len(hits))]
}
