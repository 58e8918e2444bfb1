package identity

import (
	"maps"
	"path/filepath"
	"slices"
	"testing"

	"ficha/capture"
	"ficha/fixtures/synth"
	"ficha/internal/child"
	"ficha/internal/testenv"
	"ficha/quality"
	"ficha/quality/face"
	"ficha/quality/finger/minutiae"
)

func extract(t *testing.T, data []byte) *minutiae.Template {
	t.Helper()
	raster, err := capture.Decoder{}.Gray(t.Context(), data)
	if err != nil {
		t.Fatal(err)
	}
	return minutiae.Extract(raster.Gray)
}

func drawnPrints(t *testing.T, person uint64, impression int) Prints {
	prints := Prints{}
	for _, position := range []capture.Position{1, 2, 3, 6, 7, 8} {
		prints[position] = extract(t, synth.Finger(person, synth.FingerOptions{Position: position, Impression: impression}))
	}
	return prints
}

func TestCompare(t *testing.T) {
	t.Parallel()
	first, again, stranger := drawnPrints(t, 1, 0), drawnPrints(t, 1, 1), drawnPrints(t, 2, 0)
	swapped, borrowed := Prints{}, maps.Clone(stranger)
	for position, template := range again {
		swapped[otherHand(position)] = template
	}
	borrowed[2] = again[2]
	poor := func(template *minutiae.Template) *minutiae.Template {
		return &minutiae.Template{Minutiae: template.Minutiae[:clearMinutiae-1]}
	}
	for name, c := range map[string]struct {
		other Prints
		want  Outcome
	}{
		"the same person":            {again, SamePerson},
		"one finger in common":       {Prints{8: again[8], 9: stranger[8]}, SamePerson},
		"hands swapped":              {swapped, SamePerson},
		"two fingers swapped":        {Prints{1: again[1], 2: again[3], 3: again[2], 7: again[7]}, SamePerson},
		"a stranger":                 {stranger, DifferentPeople},
		"two of a stranger's":        {Prints{1: stranger[1], 8: stranger[8]}, DifferentPeople},
		"one of a stranger's":        {Prints{1: stranger[1]}, Undecided},
		"a stranger's poor prints":   {Prints{1: poor(stranger[1]), 2: poor(stranger[2]), 3: poor(stranger[3])}, Undecided},
		"one finger among strangers": {borrowed, Undecided},
		"no position in common":      {Prints{4: again[1], 5: again[2]}, Undecided},
		"blank and absent prints":    {Prints{1: {}, 2: nil}, Undecided},
		"no prints":                  {nil, Undecided},
	} {
		if got, reversed := Compare(first, c.other), Compare(c.other, first); got != c.want || reversed != c.want {
			t.Errorf("%s: %s, and reversed %s; want %s", name, got, reversed, c.want)
		}
	}
}

// fvcFingers returns the eight impressions of each of the 40 fingers.
func fvcFingers(t *testing.T) (fingers [][]*minutiae.Template) {
	for paths := range slices.Chunk(testenv.SharedFiles(t, "corpus/finger/fvc/*/*.png"), 8) {
		var impressions []*minutiae.Template
		for _, path := range paths {
			impressions = append(impressions, extract(t, testenv.Read(t, path)))
		}
		fingers = append(fingers, impressions)
	}
	return fingers
}

// londonFaces describes each smiling person's neutral and smiling photos.
func londonFaces(t *testing.T, people int) (neutral, smiling []Descriptor) {
	paths := testenv.SharedFiles(t, "corpus/face/london/smiling_front/*.jpg")
	vision := child.NewPool(testenv.Bin(t, "ficha-vision"), 1)
	defer vision.Close()
	describe := func(path string) Descriptor {
		a, err := face.Check(t.Context(), vision, testenv.Read(t, path), face.Options{Limits: quality.DefaultProfile().Face, Descriptor: true})
		if err != nil || a.Descriptor == nil {
			t.Fatalf("%s has no descriptor (error %v)", path, err)
		}
		return Quantize(a.Descriptor)
	}
	for _, path := range paths[:min(people, len(paths))] {
		neutral = append(neutral, describe(testenv.SharedFiles(t, "corpus/face/london/neutral_front/"+filepath.Base(path)[:3]+"_*.jpg")[0]))
		smiling = append(smiling, describe(path))
	}
	return neutral, smiling
}

// People are made of a face and of as many FVC fingers as there are to go round. Each is enrolled with one impression
// and comes back with each later one. Everyone's prints are also compared with everyone else's, as if all faces were alike.
func TestPeopleEnrolledAgainAreFoundAndNobodyElse(t *testing.T) {
	t.Parallel()
	fingers := fvcFingers(t)
	neutral, smiling := londonFaces(t, len(fingers))
	checkFaces(t, neutral, smiling)
	for _, each := range []int{1, 2, 4, 10} {
		people := min(len(fingers)/each, len(neutral))
		printsOf := func(person, impression int) Prints {
			prints := Prints{}
			for k := range each {
				prints[order[k]] = fingers[person*each+k][impression]
			}
			return prints
		}
		var index Index
		for person := range people {
			index.Add(int64(person), neutral[person])
		}
		var returns, found, strangers, toldApart int
		for person := range people {
			listed := slices.ContainsFunc(index.Shortlist(smiling[person]), func(h Hit) bool { return h.Key == int64(person) })
			for _, pair := range impressionPairs() {
				returns++
				switch Compare(printsOf(person, pair[1]), printsOf(person, pair[0])) {
				case SamePerson:
					if listed {
						found++
					}
				case DifferentPeople:
					t.Errorf("%d fingers each: person %d is not themselves in impressions %v", each, person, pair)
				}
			}
			for other := range person {
				strangers++
				switch Compare(printsOf(person, other%8), printsOf(other, person%8)) {
				case SamePerson:
					t.Errorf("%d fingers each: person %d is taken for person %d", each, person, other)
				case DifferentPeople:
					toldApart++
				}
			}
		}
		t.Logf("%d fingers each: %d of %d returns found, %d of %d pairs of strangers told apart", each, found, returns, toldApart, strangers)
		if found*100 < returns*98 {
			t.Error("fewer than 98% were found")
		}
	}
}

// checkFaces is stricter than the shortlist, which has room for most of so few people.
func checkFaces(t *testing.T, neutral, smiling []Descriptor) {
	var index Index
	for person, d := range neutral {
		index.Add(int64(person), d)
	}
	farthest, strangers := 0.0, 0
	for person, d := range smiling {
		hits := index.Shortlist(d)
		if len(hits) == 0 || hits[0].Key != int64(person) {
			t.Fatalf("the shortlist of person %d is %v", person, hits)
		}
		farthest, strangers = max(farthest, hits[0].Distance), strangers+len(hits)-1
	}
	t.Logf("%d faces come first, at distances up to %.2f, with %d strangers listed in all", len(smiling), farthest, strangers)
}

func impressionPairs() (pairs [][2]int) {
	for later := range 8 {
		for earlier := range later {
			pairs = append(pairs, [2]int{earlier, later})
		}
	}
	return pairs
}
