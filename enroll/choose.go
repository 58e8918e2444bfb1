package enroll

import (
	"cmp"
	"context"
	"slices"

	"ficha/capture"
	"ficha/quality"
)

// choosePrints picks each finger's print: one sent on its own, else the card's, else the one in a slap.
func (a *Assessment) choosePrints() {
	a.prints, a.slapped = prints{}, prints{}
	for _, slot := range capture.Slots() {
		if made := a.analyses[slot]; made != nil {
			a.prints.fill(made.Single, slot)
			a.slapped.fill(made.Slapped, slot)
		}
	}
	for position, p := range a.slapped {
		if _, chosen := a.prints[position]; !chosen {
			a.prints[position] = p
		}
	}
	for position, p := range a.prints {
		a.results[position.Slot()] = p.Result
	}
	for slot, from := range a.sources {
		// A slap inside a transaction cannot be removed, so it must not block prints that stand without it.
		if from.nested && slot.Slap() != nil {
			a.results[slot] = soften(a.results[slot], quality.Warning, func(quality.Finding) bool { return true })
		}
	}
}

func (ps prints) fill(from prints, slot capture.Slot) {
	for position, p := range from {
		if _, taken := ps[position]; !taken {
			p.from = slot
			ps[position] = p
		}
	}
}

// keepBestTries sends to review the best print of each finger that has failed too often.
func (c *Checker) keepBestTries(ctx context.Context, a *Assessment) error {
	for position := capture.FirstFinger; position <= capture.LastFinger; position++ {
		current, ok := a.prints[position]
		if !ok || current.Result.Verdict != quality.Rejected {
			continue
		}
		failed, err := c.failedTries(ctx, a, position)
		if err != nil {
			return err
		}
		usable := slices.DeleteFunc(slices.Clone(failed), func(p Print) bool { return p.WSQ == nil || !allWaivable(p.Result.Findings) })
		if len(failed) < triesBeforeReview || len(usable) == 0 {
			continue
		}
		best := slices.MaxFunc(usable, func(x, y Print) int { return cmp.Compare(x.Score(), y.Score()) })
		best.Result = soften(best.Result, quality.Review, isError).With(bestOfTries(position, len(failed)))
		a.prints[position], a.results[position.Slot()] = best, best.Result
	}
	return nil
}

// failedTries returns the rejected prints of a finger, the current one first, whether they came alone or in a slap.
func (c *Checker) failedTries(ctx context.Context, a *Assessment, position capture.Position) ([]Print, error) {
	current := a.prints[position]
	failed := []Print{current}
	for _, slot := range capture.Slots() {
		if slot != position.Slot() && !inSlap(slot, position) {
			continue
		}
		files := slices.Clone(a.submission.Earlier[slot])
		if file, sent := a.sources[slot]; sent && slot != current.from {
			files = append(files, file.File)
		}
		for _, file := range files {
			made, err := c.analyse(ctx, a, slot, file)
			if err != nil {
				return nil, err
			}
			for _, ps := range []prints{made.Single, made.Slapped} {
				if p, ok := ps[position]; ok && p.Result.Verdict == quality.Rejected {
					p.from = slot
					failed = append(failed, p)
				}
			}
		}
	}
	return failed, nil
}

func inSlap(slot capture.Slot, p capture.Position) bool { return slices.Contains(slot.Slap(), p) }

func isError(f quality.Finding) bool { return f.Severity == quality.Error }

func allWaivable(findings []quality.Finding) bool {
	return !slices.ContainsFunc(findings, func(f quality.Finding) bool { return !waivable(f) })
}

// soften returns a result in which the findings that which selects have a lesser severity.
func soften(r quality.Result, to quality.Severity, which func(quality.Finding) bool) quality.Result {
	r = r.With()
	for i, f := range r.Findings {
		if which(f) {
			r.Findings[i].Severity = to
		}
	}
	return r.With()
}
