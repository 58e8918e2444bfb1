package enroll

import (
	"maps"
	"slices"

	"ficha/capture"
	"ficha/quality"
	"ficha/quality/finger/minutiae"
)

// checkCodes applies MI-CIN rows 64-78: each of the ten fingers has a print or a code, and only XX may have both.
func (a *Assessment) checkCodes() {
	var stated *bool
	if a.record != nil {
		stated = a.record.HasFingerprints
	}
	saysNone := stated != nil && !*stated
	var uncovered []capture.Position
	anyPrint := a.sent(capture.UnknownFinger)
	if anyPrint {
		a.add(unknownPosition())
	}
	for p := capture.FirstFinger; p <= capture.LastFinger; p++ {
		sent, reason := a.sent(p), reasonFor(a.applicant.Unavailable, p)
		anyPrint = anyPrint || sent
		switch {
		case sent && reason == capture.UnableToPrint:
			a.add(printDespiteUP(p))
		case !sent && reason == "" && !a.lostInBrokenFile(p):
			uncovered = append(uncovered, p)
		}
	}
	switch {
	case saysNone && anyPrint, stated != nil && *stated && len(a.applicant.Unavailable) == int(capture.LastFinger) && !anyPrint:
		a.add(hasFingerprintsConflict())
	case saysNone && len(uncovered) > 0:
		a.add(noFingerprints())
		return
	}
	for _, p := range uncovered {
		a.add(fingerMissing(p))
	}
}

func (a *Assessment) sent(p capture.Position) bool {
	_, ok := a.results[p.Slot()]
	return ok
}

// lostInBrokenFile reports whether a finger may lie in a slap, card or transaction that is already to be retaken.
func (a *Assessment) lostInBrokenFile(p capture.Position) bool {
	for slot, result := range a.results {
		if result.Verdict == quality.Rejected && (slot == capture.Card || slot == capture.Transaction || inSlap(slot, p)) {
			return true
		}
	}
	return false
}

// checkSignature applies MI-CIN rows 79-80: a signature, or the reason for none.
func (a *Assessment) checkSignature() {
	if a.record == nil {
		return
	}
	_, signed := a.sources[capture.Signature]
	switch excused := a.record.NoSignatureReason != 0; {
	case signed && excused:
		a.add(signatureConflict())
	case !signed && !excused:
		a.add(signatureMissing())
	}
}

// compareFingers finds one finger given for two positions and, against the slaps, a finger given for another's.
func (a *Assessment) compareFingers() {
	positions := slices.DeleteFunc(slices.Sorted(maps.Keys(a.prints)), func(p capture.Position) bool { return p == capture.UnknownFinger })
	for _, f := range slices.Concat(onFreeCores(positions, a.misplaced)...) {
		a.add(f)
	}
}

func (a *Assessment) misplaced(p capture.Position) []quality.Finding {
	own := a.prints[p]
	if first, score, found := bestMatch(own, a.prints, func(q capture.Position) bool { return q < p }); found {
		return []quality.Finding{repeated(p, first, float64(score))}
	}
	if slapped := a.slapped[p]; slapped.Template == own.Template || match(own, slapped).Same() {
		return nil
	}
	if actual, score, found := bestMatch(own, a.slapped, func(q capture.Position) bool { return q != p }); found {
		return []quality.Finding{swapped(p, actual, float64(score))}
	}
	return nil
}

func bestMatch(own Print, among prints, wanted func(capture.Position) bool) (best capture.Position, bestScore minutiae.Score, found bool) {
	for q := capture.FirstFinger; q <= capture.LastFinger; q++ {
		if wanted(q) {
			if score := match(own, among[q]); score > bestScore {
				best, bestScore = q, score
			}
		}
	}
	return best, bestScore, bestScore.Same()
}

func match(a, b Print) minutiae.Score {
	if a.Template == nil || b.Template == nil {
		return 0
	}
	return minutiae.Match(a.Template.Template, b.Template.Template)
}
