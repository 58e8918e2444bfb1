package face

import (
	"bytes"
	"encoding/csv"
	"image"
	"maps"
	"slices"
	"strconv"
	"strings"
	"testing"

	"ficha/capture"
	"ficha/internal/portrait"
	"ficha/internal/testenv"
	"ficha/quality"
)

type measures = map[portrait.Measure]float64

// judged judges a well-placed face with some measures.
func judged(m measures, o Options) quality.Result {
	report := &portrait.Report{
		Decoded: portrait.Decoded{Size: image.Pt(750, 1000)}, Faces: []image.Rectangle{image.Rect(150, 250, 600, 800)}, Fitted: true,
		Head: portrait.Head{
			LeftEye: point{X: 275, Y: 430}, RightEye: point{X: 475, Y: 430}, Crown: point{X: 375, Y: 90}, Chin: point{X: 375, Y: 800},
			LeftEar: point{X: 150, Y: 480}, RightEar: point{X: 600, Y: 480},
		},
		Crop: portrait.Crop{Print: image.Rect(0, 0, 750, 1000)}, Measures: measures{portrait.InterEye: 200},
	}
	maps.Copy(report.Measures, m)
	o.Limits = quality.DefaultProfile().Face
	return judge(report, capture.Picture{}, o)
}

func summary(r quality.Result) string {
	var parts []string
	for _, f := range r.Findings {
		parts = append(parts, strings.TrimPrefix(f.Code, "face.")+" "+string(f.Severity))
	}
	return strings.Join(parts, ", ")
}

func TestSeverities(t *testing.T) {
	medical, religious := Options{Exceptions: []string{"medical"}}, Options{Exceptions: []string{"religious"}}
	for _, c := range []struct {
		measures measures
		options  Options
		want     string
	}{
		{measures{portrait.Yaw: 5}, Options{}, ""},
		{measures{portrait.Yaw: -6}, Options{}, "yaw warning"},
		{measures{portrait.Yaw: 9}, Options{}, "yaw review"},
		{measures{portrait.Yaw: -11}, Options{}, "yaw error"},
		{measures{portrait.Yaw: 11}, Options{Age: new(5)}, "yaw review"},
		{measures{portrait.Yaw: 11}, Options{Age: new(6)}, "yaw error"},
		{measures{portrait.EyeOpening: 0, portrait.MouthOpening: 0.2}, Options{Age: new(0)}, "eyes_closed warning, mouth_open warning"},
		{measures{portrait.EyeOpening: 0}, Options{Age: new(1)}, "eyes_closed review"},
		{measures{portrait.EyeOpening: 0}, medical, "eyes_closed review"},
		{measures{portrait.EyeOpening: 0}, religious, "eyes_closed error"},
		{measures{portrait.EyeOpening: 0.15, portrait.OtherEyeOpening: 0.01}, Options{}, "eyes_closed review"},
		{measures{portrait.HeadCovering: 2}, Options{}, "head_covering review"},
		{measures{portrait.HeadCovering: 2}, religious, "head_covering warning"},
		{measures{portrait.LensDarkness: 0.9}, medical, "sunglasses review"},
		{measures{portrait.Blur: 2}, Options{Age: new(0), Exceptions: medical.Exceptions}, "blur error"},
		// A cause hides its consequences; a mere warning does not.
		{measures{portrait.LensDarkness: 0.9, portrait.EyeWhite: 20, portrait.Gaze: 0.1}, Options{}, "sunglasses error"},
		{measures{portrait.Yaw: 30, portrait.Gaze: 0.1, portrait.SideLight: 0.5, portrait.MouthOpening: 0.2}, Options{}, "mouth_open error, yaw error"},
		{measures{portrait.Yaw: 6, portrait.Gaze: 0.1}, Options{}, "gaze error, yaw warning"},
		{measures{portrait.InterEye: 50, portrait.Blur: 2}, Options{}, "too_small error"},
	} {
		if got := summary(judged(c.measures, c.options)); got != c.want {
			t.Errorf("%v with %+v: %q, want %q", c.measures, c.options.Exceptions, got, c.want)
		}
	}
}

func TestACheckThatDidNotRunIsListed(t *testing.T) {
	skipped := judged(measures{portrait.Yaw: 30, portrait.Gaze: 0, portrait.Blur: 0.3}, Options{}).NotAssessed
	for c, want := range map[code]bool{gaze: true, background: true, blur: false, yaw: false, framing: false} {
		if slices.Contains(skipped, string(c)) != want {
			t.Errorf("%s: not assessed is %v", c, !want)
		}
	}
}

func TestEveryRuleGivesAWholeFindingAndSpoilsOnlyLaterRules(t *testing.T) {
	all := rules(quality.DefaultProfile().Face)
	covered := map[code]bool{notFound: true, multiple: true, tooSmall: true, framing: true}
	for i, r := range all {
		covered[r.code] = true
		bad := 1000.0
		if r.limit.floor {
			bad = 0
		}
		findings := judged(measures{r.measure: bad}, Options{}).Findings
		if len(findings) != 1 || findings[0].Code != string(r.code) || findings[0].Severity == quality.Warning || *findings[0].Measured != bad {
			t.Fatalf("%s: %v", r.measure, findings)
		}
		for _, text := range []quality.Text{findings[0].Limit, findings[0].Message, findings[0].Advice} {
			if text.EN == "" || text.PT == "" || text.EN == text.PT || strings.Contains(text.EN+text.PT, "%") {
				t.Errorf("%s: %+v", r.measure, text)
			}
		}
		for _, earlier := range all[:i] {
			if slices.Contains(r.spoils, earlier.measure) {
				t.Errorf("%s comes too late to spoil %s", r.measure, earlier.measure)
			}
		}
	}
	if len(covered) != len(allCodes) {
		t.Errorf("%d of %d codes have a rule", len(covered), len(allCodes))
	}
}

func TestChildrenGetTheirOwnGeometry(t *testing.T) {
	for age, want := range map[int]float64{10: 0.5, 11: 0.6} {
		if got := (Options{Limits: quality.DefaultProfile().Face, Age: &age}).geometry().HeadLength.Min; got != want {
			t.Errorf("at %d the head is at least %g of the height, want %g", age, got, want)
		}
	}
}

func TestISOMappingsReproduceThePublishedScores(t *testing.T) {
	reader := csv.NewReader(bytes.NewReader(testenv.Read(t, testenv.Shared(t, "corpus/face/ofiq-reference/expected_results.csv"))))
	reader.Comma, reader.FieldsPerRecord = ';', -1
	rows, err := reader.ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for component := range isoMappings {
		native := slices.IndexFunc(rows[0], func(column string) bool {
			return strings.HasPrefix(strings.ToLower(column), strings.ReplaceAll(component, "_", ""))
		})
		for _, row := range rows[1:] {
			x, _ := strconv.ParseFloat(row[native], 64)
			want, _ := strconv.ParseFloat(row[slices.Index(rows[0], rows[0][native]+".scalar")], 64)
			if got := isoScore(component, x); got != want {
				t.Errorf("%s of %g is %g, want %g", component, x, got, want)
			}
		}
	}
}
