package finger

import (
	"math"
	"slices"

	"ficha/quality"
	"ficha/quality/finger/internal/survey"
)

// ridgeChecks are those that need ridges at 500 dpi.
var ridgeChecks = []string{codeLowQuality, codeSmallArea, codeTooDry, codeTooWet, codeFewMinutiae, codeOffCentre}

// judge turns measures into findings, the causes before what follows from them.
func judge(s *scan, measures map[string]float64, o Options) (findings []quality.Finding, notAssessed []string) {
	resolution, doubted := s.resolutionFinding(o)
	if !s.hasRidges() {
		findings = append(findings, s.ridgelessFinding(o))
	}
	if doubted {
		findings = append(findings, resolution)
	} else if !s.hasRidges() {
		notAssessed = append(notAssessed, codeResolution)
	}
	if s.hasRidges() && resolution.Severity != quality.Error {
		findings = append(findings, judgePrint(measures, o)...)
	} else {
		notAssessed = append(notAssessed, ridgeChecks...)
	}
	notAssessed = slices.DeleteFunc(notAssessed, func(code string) bool { return len(findings) > 0 && code == findings[0].Code })
	if s.deliverable(o) {
		findings = append(findings, s.adaptations(o)...)
	}
	return findings, notAssessed
}

func (s *scan) ridgelessFinding(o Options) quality.Finding {
	switch {
	case !s.blank(o) && o.Partial:
		return partialWithoutRidges.finding(quality.Review)
	case s.print.Mark == survey.Blot:
		return tooWet.finding(quality.Error)
	case s.print.Mark == survey.Smudge:
		return worn.finding(quality.Error).Against(0, atLeast(o.Limits.MinScore, ""))
	case o.Partial:
		return partialEmpty.finding(quality.Error)
	case s.print.Featureless:
		return empty.finding(quality.Error)
	}
	return noRidges.finding(quality.Error)
}

func judgePrint(m map[string]float64, o Options) (findings []quality.Finding) {
	limits, reject := o.Limits, quality.Error
	if o.Partial {
		reject = quality.Warning
	}
	add := func(a advice, severity quality.Severity, measure string, limit quality.Text) {
		findings = append(findings, a.finding(severity).Against(m[measure], limit))
	}
	// A dry or wet finger is held against a print only if it spoils it.
	cause := quality.Warning
	if m[measureScore] < limits.MinScore {
		cause = reject
	}
	if least := leastArea(m[measureSpacing], o); m[measureArea] < least {
		add(smallArea, reject, measureArea, atLeast(least, "mm²"))
	}
	if m[measureScore] < limits.GoodScore {
		limits = narrowed(limits)
	}
	switch {
	case m[measureInk] > limits.MaxInk:
		add(tooWet, cause, measureInk, atMost(limits.MaxInk, ""))
	case m[measureInk] < limits.MinInk:
		add(tooDry, cause, measureInk, atLeast(limits.MinInk, ""))
	case m[measureContrast] < limits.MinContrast:
		add(tooFaint, cause, measureContrast, atLeast(limits.MinContrast, ""))
	}
	if m[measureOffCentre] > limits.MaxOffCentre && !o.Partial {
		add(notCentred, quality.Warning, measureOffCentre, atMost(limits.MaxOffCentre, ""))
	}
	if least := float64(limits.MinMinutiae); m[measureMinutiae] < least {
		add(fewMinutiae, reject, measureMinutiae, atLeast(least, ""))
	}
	switch {
	case m[measureScore] < limits.MinScore:
		add(lowQuality, reject, measureScore, atLeast(limits.MinScore, ""))
	case m[measureScore] < limits.GoodScore:
		add(fairQuality, quality.Warning, measureScore, atLeast(limits.GoodScore, ""))
	}
	return findings
}

func narrowed(l quality.FingerLimits) quality.FingerLimits {
	inwards := poorNarrowing * (l.MaxInk - l.MinInk) / 2
	l.MinInk, l.MaxInk, l.MinContrast = hundredths(l.MinInk+inwards), hundredths(l.MaxInk-inwards), math.Round(l.MinContrast*(1+poorNarrowing))
	return l
}

// leastArea asks of a child as many ridges as of an adult.
func leastArea(spacing float64, o Options) float64 {
	if !o.Child {
		return o.Limits.MinAreaMM2
	}
	scale := min(spacing/adultSpacing, 1)
	return math.Round(o.Limits.MinAreaMM2 * scale * scale)
}
