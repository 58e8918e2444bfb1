package face

import (
	"maps"
	"math"
	"slices"

	"ficha/capture"
	"ficha/internal/lang"
	"ficha/internal/portrait"
	"ficha/quality"
)

// rule holds one measure against one limit.
type rule struct {
	code    code
	measure portrait.Measure
	limit   limit
	// wording turns the limit's value into text.
	wording         lang.Text
	message, advice lang.Text
	// opposite, if set, replaces advice for a negative measure.
	opposite lang.Text
	// spoils lists the measures that mean nothing while this rule stops the photo. Their rules come later, and are skipped.
	spoils []portrait.Measure
}

// limit is a ceiling on a measure's size, or a floor.
type limit struct {
	quality.Ceiling
	floor bool
}

func atMost(c quality.Ceiling) limit { return limit{Ceiling: c} }
func atLeast(f quality.Floor) limit  { return limit{Ceiling: quality.Ceiling(f), floor: true} }

// severity returns how gravely a value breaks the limit, if at all, and the tightest bound, which is the one to aim for.
func (l limit) severity(value float64) (broken quality.Severity, tightest float64) {
	for _, step := range []struct {
		bound    float64
		severity quality.Severity
	}{{l.Warn, quality.Warning}, {l.Review, quality.Review}, {l.Reject, quality.Error}} {
		if tightest == 0 {
			tightest = step.bound
		}
		if step.bound != 0 && (l.floor && value < step.bound || !l.floor && math.Abs(value) > step.bound) {
			broken = step.severity
		}
	}
	return broken, tightest
}

// verdicts collects the gravest finding of each code.
type verdicts struct {
	options  Options
	findings map[code]quality.Finding
	assessed map[code]bool
}

func judge(report *portrait.Report, file capture.Picture, o Options) quality.Result {
	v := &verdicts{options: o, findings: map[code]quality.Finding{}, assessed: map[code]bool{}}
	if v.countFaces(report) {
		spoilt := v.placement(report)
		v.applyRules(report.Measures, spoilt)
		if o.Strict && report.Fitted {
			v.asItCame(report, file)
		}
	}
	var findings []quality.Finding
	for _, f := range slices.Sorted(maps.Keys(v.findings)) {
		findings = append(findings, v.findings[f])
	}
	slices.SortStableFunc(findings, func(a, b quality.Finding) int { return rank(b.Severity) - rank(a.Severity) })
	skipped := slices.DeleteFunc(slices.Clone(allCodes), func(c code) bool { return v.assessed[c] })
	return quality.NewResult(measuresOf(report), names(skipped), findings)
}

func (v *verdicts) applyRules(measures map[portrait.Measure]float64, spoilt []portrait.Measure) {
	for _, r := range rules(v.options.Limits) {
		value, measured := measures[r.measure]
		severity, tightest := r.limit.severity(value)
		if !measured || tightest == 0 || slices.Contains(spoilt, r.measure) {
			continue
		}
		v.assessed[r.code] = true
		if value < 0 && r.opposite != (lang.Text{}) {
			r.advice = r.opposite
		}
		v.add(r.code, severity, quality.Finding{Message: r.message, Advice: r.advice}.Against(value, r.wording.Fill(tightest)))
		if rank(severity) > rank(quality.Warning) {
			spoilt = append(spoilt, r.spoils...)
		}
	}
}

// add keeps a finding unless its code already has one as grave.
func (v *verdicts) add(c code, severity quality.Severity, f quality.Finding) {
	if most := v.options.gravest(c); rank(severity) > rank(most) {
		severity = most
	}
	if rank(severity) > rank(v.findings[c].Severity) {
		f.Code, f.Severity, f.Subject = string(c), severity, string(capture.Face)
		v.findings[c] = f
	}
}

// measuresOf returns every number that the result shows.
func measuresOf(report *portrait.Report) map[string]float64 {
	all := map[string]float64{"faces": float64(len(report.Faces)), "width_px": float64(report.Size.X), "height_px": float64(report.Size.Y)}
	for name, value := range report.Measures {
		all[string(name)] = value
	}
	if !report.Fitted {
		return all
	}
	crop, place := report.Crop.Print, report.Head.In(report.Crop.Print)
	for name, value := range map[string]float64{
		"crop_left_px": float64(crop.Min.X), "crop_top_px": float64(crop.Min.Y), "crop_width_px": float64(crop.Dx()), "crop_height_px": float64(crop.Dy()),
		"eyes_across": place.EyesAcross, "eyes_down": place.EyesDown, "head_width": place.HeadWidth, "head_length": place.HeadLength,
	} {
		all[name] = math.Round(value*1e3) / 1e3
	}
	maps.Copy(all, isoScores(report))
	return all
}
