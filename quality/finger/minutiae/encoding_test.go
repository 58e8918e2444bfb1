package minutiae

import (
	"bytes"
	"encoding/hex"
	"image"
	"math"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"
)

func randomTemplate(random *rand.Rand, most int) *Template {
	t := &Template{Width: 1 + random.IntN(300), Height: 1 + random.IntN(300)}
	for range random.IntN(most + 1) {
		t.Minutiae = append(t.Minutiae, Minutia{
			random.IntN(t.Width), random.IntN(t.Height), uint8(random.Uint32()), Type(random.IntN(3)), uint8(random.IntN(101)),
		})
	}
	if cols, rows := random.IntN(most/4), random.IntN(most/4); cols*rows > 0 {
		t.ridges = ridgeMap{image.Pt(random.IntN(50), random.IntN(50)), cols, rows, make([]wave, cols*rows)}
		for i := range t.ridges.waves {
			t.ridges.waves[i] = packedWave(random.Uint32()).unpack()
		}
	}
	return t
}

func marshal(t testing.TB, template *Template) []byte {
	t.Helper()
	data, err := template.MarshalBinary()
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestStoredTemplateComesBackTheSame(t *testing.T) {
	t.Parallel()
	random, templates := rand.New(rand.NewPCG(1, 1)), []*Template{{}, syntheticFinger(t, 2, 0)}
	for range 300 {
		templates = append(templates, randomTemplate(random, maxMinutiae))
	}
	for i, want := range templates {
		got := new(Template)
		if err := got.UnmarshalBinary(marshal(t, want)); err != nil || !reflect.DeepEqual(got, want) {
			t.Fatalf("template %d came back changed (error %v)", i, err)
		}
	}
}

func TestFormatOneStaysReadable(t *testing.T) {
	t.Parallel()
	data, _ := hex.DecodeString("464d5401" + "0000025800000280" + "0000001000000018" + "020101" + "0000012c00000141400257" + "0000" + "819f")
	want := &Template{
		Width: 600, Height: 640, Minutiae: []Minutia{{300, 321, 64, Bifurcation, 87}},
		ridges: ridgeMap{image.Pt(16, 24), 2, 1, []wave{{}, {normal: 132, frequency: 76, phase: 56, clarity: 252}}},
	}
	got := new(Template)
	if err := got.UnmarshalBinary(data); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, error %v", got, err)
	}
	data[len(magic)]++
	if err := got.UnmarshalBinary(data); err == nil || !strings.Contains(err.Error(), "upgrade") {
		t.Errorf("a later format gave the error %v", err)
	}
}

func TestCutOrPaddedTemplateIsRefused(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(2, 2))
	for range 20 {
		data := append(marshal(t, randomTemplate(random, 40)), 0)
		for n := range len(data) + 1 {
			kept := Template{Width: 7}
			if err := kept.UnmarshalBinary(data[:n]); n != len(data)-1 && (err == nil || kept.Width != 7) {
				t.Fatalf("%d bytes of %d: error %v, width %d", n, len(data)-1, err, kept.Width)
			}
		}
	}
}

func TestImpossibleTemplateIsNotStored(t *testing.T) {
	t.Parallel()
	for name, template := range map[string]*Template{
		"too many": {Minutiae: make([]Minutia, maxMinutiae+1)},
		"negative": {Minutiae: []Minutia{{X: -1}}},
		"type":     {Minutiae: []Minutia{{Type: 3}}},
		"quality":  {Minutiae: []Minutia{{Quality: 101}}},
	} {
		if _, err := template.MarshalBinary(); err == nil {
			t.Errorf("%s: no error", name)
		}
	}
}

func TestReadingIntoAMatchedTemplateReplacesIt(t *testing.T) {
	t.Parallel()
	template, second := syntheticFinger(t, 2, 0), syntheticFinger(t, 2, 1)
	before := Match(template, second)
	if err := template.UnmarshalBinary(marshal(t, syntheticFinger(t, 3, 0))); err != nil {
		t.Fatal(err)
	}
	if after := Match(template, second); !before.Same() || after.Same() {
		t.Errorf("scores %.1f, then %.1f", before, after)
	}
}

func TestMutatedTemplatesAreRefusedOrUsable(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(3, 3))
	for range 500 {
		data := marshal(t, randomTemplate(random, 24))
		for range 1 + random.IntN(4) {
			data[random.IntN(len(data))] = byte(random.Uint32())
		}
		checkStored(t, data)
	}
}

func FuzzUnmarshalBinary(f *testing.F) {
	random := rand.New(rand.NewPCG(4, 4))
	for range 8 {
		f.Add(marshal(f, randomTemplate(random, 24)))
	}
	f.Fuzz(checkStored)
}

// checkStored requires that whatever is accepted can be stored again and matched.
func checkStored(t *testing.T, data []byte) {
	var first, second Template
	if first.UnmarshalBinary(data) != nil {
		return
	}
	again := marshal(t, &first)
	if err := second.UnmarshalBinary(again); err != nil || !bytes.Equal(marshal(t, &second), again) {
		t.Fatalf("it changes when stored again (error %v)", err)
	}
	if score := float64(Match(&first, &second)); score < 0 || math.IsNaN(score) || math.IsInf(score, 0) {
		t.Fatalf("it scores %v against itself", score)
	}
}
