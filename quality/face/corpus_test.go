package face_test

import (
	"bytes"
	"encoding/csv"
	"image"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"ficha/internal/testenv"
	"ficha/quality"
)

// labelled is a photo of the corpus with its row of labels.csv.
type labelled struct {
	path   string
	labels map[string]string
}

func table(t *testing.T, set, name string) (rows []map[string]string) {
	records, err := csv.NewReader(bytes.NewReader(testenv.Read(t, testenv.Shared(t, "corpus/face", set, name)))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for _, record := range records[1:] {
		row := map[string]string{}
		for i, column := range records[0] {
			row[column] = record[i]
		}
		rows = append(rows, row)
	}
	return rows
}

func photos(t *testing.T, set string, wanted func(labelled) bool) (list []labelled) {
	for _, row := range table(t, set, "labels.csv") {
		if l := (labelled{testenv.Shared(t, "corpus/face", set, row["file"]), row}); wanted(l) {
			list = append(list, l)
		}
	}
	if len(list) == 0 {
		t.Fatalf("no photo of %s is wanted", set)
	}
	return list
}

func (l labelled) number(column string) float64 {
	n, _ := strconv.ParseFloat(l.labels[column], 64)
	return n
}

func (l labelled) compliant() bool { return l.labels["compliant"] == "yes" }

// heldOut is true of the even-numbered subjects, on whom neither the smile model nor the measures were fitted.
func (l labelled) heldOut() bool { return int(l.number("subject"))%2 == 0 }

func having(defect string) func(labelled) bool {
	return func(l labelled) bool { return slices.Contains(strings.Split(l.labels["defects"], ";"), defect) }
}

func inFolder(name string) func(labelled) bool {
	return func(l labelled) bool { return filepath.Dir(l.labels["file"]) == name }
}

var results sync.Map

func (l labelled) result(t *testing.T) quality.Result {
	r, ok := results.Load(l.path)
	if !ok {
		r = check(t, testenv.Read(t, l.path))
		results.Store(l.path, r)
	}
	return r.(quality.Result)
}

// count returns how many photos pass a test, and logs the others.
func count(t *testing.T, what string, list []labelled, test func(quality.Result) bool) (passed int) {
	t.Helper()
	for _, l := range list {
		if r := l.result(t); test(r) {
			passed++
		} else {
			t.Logf("not %s: %s %v", what, l.labels["file"], stops(r))
		}
	}
	t.Logf("%s: %d of %d", what, passed, len(list))
	return passed
}

func atLeast(t *testing.T, share float64, what string, list []labelled, test func(quality.Result) bool) {
	t.Helper()
	if passed := count(t, what, list, test); float64(passed) < share*float64(len(list)) {
		t.Errorf("%s: %d of %d, want %.0f %%", what, passed, len(list), 100*share)
	}
}

func accepted(r quality.Result) bool { return r.Verdict == quality.Accepted }

func gets(code string) func(quality.Result) bool {
	return func(r quality.Result) bool { return stoppedBy(r, code) }
}

func lacks(code string) func(quality.Result) bool {
	return func(r quality.Result) bool { return !stoppedBy(r, code) }
}

func TestCompliantPhotosAreAcceptedWhateverTheSkinTone(t *testing.T) {
	t.Parallel()
	atLeast(t, 0.95, "accepted", photos(t, "london", labelled.compliant), accepted)
	atLeast(t, 0.95, "accepted, held out", photos(t, "london", func(l labelled) bool { return l.compliant() && l.heldOut() }), accepted)
	tones := map[string]int{}
	for _, row := range table(t, "london", "ofiq_published.csv") {
		tones[row["file"]], _ = strconv.Atoi(row["skintone"])
	}
	dark := photos(t, "london", func(l labelled) bool { return l.compliant() && tones[l.labels["file"]] >= 7 })
	if count(t, "accepted, skin tone 7-10", dark, accepted) < len(dark)-1 {
		t.Error("more than one photo with skin tone 7-10 is stopped")
	}
}

func TestLandmarksAgreeWithThePublishedOnes(t *testing.T) {
	t.Parallel()
	var worstDistance, worstRoll float64
	for _, l := range photos(t, "london", inFolder("neutral_front")) {
		m := l.result(t).Measures
		worstDistance = max(worstDistance, math.Abs(m["inter_eye_px"]/l.number("ied_px")-1))
		worstRoll = max(worstRoll, math.Abs(m["roll_deg"]-l.number("roll_deg")))
	}
	t.Logf("worst errors: eye distance %.1f %%, roll %.1f degrees", 100*worstDistance, worstRoll)
	// The published points are the pupils, which are not quite the eyes' centres.
	if worstDistance > 0.08 || worstRoll > 2.5 {
		t.Error("the landmarks are too far from the published ones")
	}
}

func TestOpenMouthsAreStopped(t *testing.T) {
	t.Parallel()
	for set, share := range map[string]float64{"london": 0.95, "congress": 0.95, "sfhq-t2i": 0.8} {
		atLeast(t, share, set+" face.mouth_open", photos(t, set, having("mouth_open")), gets("face.mouth_open"))
	}
}

func TestTurnedHeadsAreStopped(t *testing.T) {
	t.Parallel()
	atLeast(t, 0.95, "london face.yaw", photos(t, "london", having("yaw")), gets("face.yaw"))
	for _, pan := range []float64{-30, 30} {
		turned := photos(t, "pointing04", func(l labelled) bool { return l.number("pan_deg") == pan })
		atLeast(t, 0.95, "pointing04 face.yaw", turned, func(r quality.Result) bool { return stoppedBy(r, "face.yaw") && r.Measures["yaw_deg"]*pan > 0 })
	}
	// These heads are turned with the eyes still in them, so they look past the lens.
	atLeast(t, 0.95, "gaze past its limit", photos(t, "london", inFolder("three_quarter")), func(r quality.Result) bool {
		return r.Measures["gaze_offset"] > defaults().Limits.Gaze.Reject
	})
	for _, tilt := range []float64{-30, 30} {
		tilted := photos(t, "pointing04", func(l labelled) bool { return l.number("tilt_deg") == tilt })
		atLeast(t, 0.9, "pointing04 pitch past 5 degrees", tilted, func(r quality.Result) bool { return r.Measures["pitch_deg"]*tilt/30 > 5 })
		count(t, "pointing04 face.pitch", tilted, gets("face.pitch"))
	}
}

func TestSmileHasAnEqualErrorRateUnderATenth(t *testing.T) {
	t.Parallel()
	scores := func(folder string) (list []float64) {
		for _, l := range photos(t, "london", func(l labelled) bool { return l.heldOut() && inFolder(folder)(l) }) {
			list = append(list, l.result(t).Measures["smile"])
		}
		slices.Sort(list)
		return list
	}
	neutral, smiling := scores("neutral_front"), scores("smiling_front")
	rate := 1.0
	for _, threshold := range slices.Concat(neutral, smiling) {
		passed, _ := slices.BinarySearch(neutral, threshold)
		missed, _ := slices.BinarySearch(smiling, threshold)
		rate = min(rate, max(1-float64(passed)/float64(len(neutral)), float64(missed)/float64(len(smiling))))
	}
	t.Logf("equal error rate %.1f %% on %d neutral and %d smiling photos", 100*rate, len(neutral), len(smiling))
	if rate >= 0.1 {
		t.Error("want under 10 %")
	}
	atLeast(t, 0.75, "smiles with face.expression", photos(t, "london", func(l labelled) bool { return l.heldOut() && inFolder("smiling_front")(l) }), gets("face.expression"))
}

func TestThingsWornAndClosedEyesGetTheirOwnCode(t *testing.T) {
	t.Parallel()
	for defect, code := range map[string]string{
		"sunglasses": "face.sunglasses", "mask": "face.occlusion", "head_covering": "face.head_covering", "eyes_closed": "face.eyes_closed",
	} {
		atLeast(t, 0.8, code, photos(t, "sfhq-t2i", having(defect)), gets(code))
		atLeast(t, 0.75, "sfhq-t2i free of "+code, photos(t, "sfhq-t2i", func(l labelled) bool { return !having(defect)(l) }), lacks(code))
		atLeast(t, 0.95, "congress free of "+code, photos(t, "congress", func(labelled) bool { return true }), lacks(code))
	}
	clear := photos(t, "congress", func(l labelled) bool { return l.labels["glasses"] == "yes" })
	if count(t, "clear glasses free of face.sunglasses", clear, lacks("face.sunglasses")) < len(clear)-2 {
		t.Error("more than two wearers of clear glasses get face.sunglasses")
	}
	atLeast(t, 1, "face.glare", photos(t, "congress", having("glasses_glare")), gets("face.glare"))
	atLeast(t, 1, "face.multiple", photos(t, "sfhq-t2i", having("multiple_faces")), gets("face.multiple"))
	atLeast(t, 1, "face.background", photos(t, "debruine-cc0", having("background")), gets("face.background"))
}

// spoilings turn a good photo into one with a single fault or, where the code is empty, into another good one.
// Each takes n, which counts the photos, to vary its direction and strength.
var spoilings = []struct {
	name, code string
	spoil      func(p photo, n int) []byte
}{
	{"blurred", "face.blur", func(p photo, n int) []byte { return p.blurred([]int{7, 13, 21}[n%3]).bmp() }},
	{"darkened", "face.underexposed", func(p photo, n int) []byte { return p.exposed([]float64{0.5, 0.35, 0.15}[n%3]).bmp() }},
	{"overexposed", "face.overexposed", func(p photo, n int) []byte {
		if n%4 == 3 {
			return p.toned(func(_ int, level float64) float64 { return 255 * math.Pow(level/255, 0.35) }).bmp()
		}
		return p.exposed([]float64{1.7, 2, 2.6}[n%4]).bmp()
	}},
	{"tinted", "face.colour", func(p photo, n int) []byte {
		gain := [][3]float64{{0.8, 0.95, 1.15}, {1.1, 1, 0.75}, {0.88, 1.05, 0.88}, {1, 0.85, 1}, {1.4, 0.9, 0.9}}[n%5]
		return p.times(gain[0], gain[1], gain[2]).bmp()
	}},
	{"tilted", "face.roll", func(p photo, n int) []byte { return p.tilted(float64(n%2*30 - 15)).bmp() }},
	{"shrunk", "face.too_small", func(p photo, n int) []byte { return p.scaled([]float64{0.35, 0.2}[n%2]).bmp() }},
	{"crushed", "face.compression", func(p photo, n int) []byte {
		if n%3 == 0 {
			return decoded(p.jpeg(10)).bmp()
		}
		return p.jpeg([]int{25, 5}[n%2])
	}},
	{"lit from one side", "face.lighting", func(p photo, n int) []byte {
		if n%2 == 0 {
			return p.shaded(0.35, 0.65, 0.5).bmp()
		}
		return p.shaded(1, 0, 0.15).bmp()
	}},
	{"before a busy wall", "face.background", func(p photo, n int) []byte {
		return p.before([]func(x, y int) [3]byte{shelves, stripes}[n%2]).bmp()
	}},
	{"with a second face", "face.multiple", func(p photo, n int) []byte {
		if n%2 == 0 {
			return p.with(p.scaled(0.25), image.Pt(1000, 30)).bmp()
		}
		return blank(2200, 1350).with(p, image.Pt(-200, 0)).with(p.cropped(image.Rect(200, 0, 1250, 1350)), image.Pt(1150, 0)).bmp()
	}},
	{"from a webcam", "", func(p photo, _ int) []byte {
		return p.warped(2, 0.72, 1280, 960).times(0.88, 0.86, 0.82).noisy(3).jpeg(80)
	}},
}

func TestSpoiledPhotosGetTheRightCode(t *testing.T) {
	t.Parallel()
	good := photos(t, "london", func(l labelled) bool { return l.compliant() && l.heldOut() })
	right, alone := make([]int, len(spoilings)), make([]int, len(spoilings))
	for n, l := range good {
		clean := decoded(testenv.Read(t, l.path))
		for i, s := range spoilings {
			r := check(t, s.spoil(clean, n))
			others := slices.DeleteFunc(stops(r), func(code string) bool { return code == s.code || stoppedBy(l.result(t), code) })
			if stoppedBy(r, s.code) || s.code == "" && accepted(r) {
				right[i]++
			}
			if len(others) == 0 {
				alone[i]++
			}
			if len(others) > 0 || s.code != "" && !stoppedBy(r, s.code) {
				t.Logf("%s, %s (%d): %v", l.labels["file"], s.name, n, stops(r))
			}
		}
	}
	for i, s := range spoilings {
		t.Logf("%s: %d of %d right, %d with nothing else", s.name, right[i], len(good), alone[i])
		if float64(right[i]) < 0.95*float64(len(good)) || float64(alone[i]) < 0.85*float64(len(good)) {
			t.Errorf("%s: want 95 %% right and 85 %% with nothing else", s.name)
		}
	}
}
