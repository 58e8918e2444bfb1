// Package identity tells whether two enrollments are of one person: faces shortlist, and fingerprints decide.
package identity

import (
	"ficha/capture"
	"ficha/quality/finger/minutiae"
)

// Prints are one enrollment's fingerprints. Any may be missing.
type Prints = map[capture.Position]*minutiae.Template

// Outcome is what the prints of two enrollments show.
type Outcome string

// The outcomes.
const (
	// Undecided means that the prints are too few, too poor or at odds with one another.
	Undecided       Outcome = "undecided"
	SamePerson      Outcome = "same_person"
	DifferentPeople Outcome = "different_people"
)

const (
	// chanceScore is passed by about one pair of different fingers in a hundred. Only what lies above it is evidence.
	chanceScore minutiae.Score = 4
	// convincing is lower than Score.Same asks for, since the faces are already alike and a person reviews the outcome.
	convincing minutiae.Score = 13
	// extraPerFinger makes up for the chances that each further comparison gives to luck.
	extraPerFinger minutiae.Score = 1.5
	// clearMinutiae is how many both prints need before a low score says that they differ.
	clearMinutiae = 15
	// It takes minDiffering fingers to tell two people apart, and minAgreeing that are Same settle that they are one.
	minDiffering, minAgreeing = 2, 2
	// enoughDiffering fingers end a comparison in which none has agreed. Most of a shortlist ends so.
	enoughDiffering = 4
)

// order puts first the fingers that print best, from both hands.
var order = [...]capture.Position{2, 7, 1, 6, 3, 8, 4, 9, 5, 10, capture.UnknownFinger}

// Compare compares the fingers that both enrollments have, position by position.
// If that does not show the same person, it tries again with the hands swapped.
func Compare(a, b Prints) Outcome {
	straight := compareAs(a, b, func(p capture.Position) capture.Position { return p })
	// The second try doubles what luck can do, and is the less likely story, so it needs a finger that is Same.
	if straight.outcome() != SamePerson {
		if swapped := compareAs(a, b, otherHand); swapped.same > 0 && swapped.outcome() == SamePerson {
			return SamePerson
		}
	}
	return straight.outcome()
}

func otherHand(p capture.Position) capture.Position {
	const perHand = capture.LastFinger / 2
	if p == capture.UnknownFinger {
		return p
	}
	return (p+perHand-1)%capture.LastFinger + 1
}

func compareAs(a, b Prints, counterpart func(capture.Position) capture.Position) tally {
	var t tally
	for _, position := range order {
		first, second := a[position], b[counterpart(position)]
		if !first.Matchable() || !second.Matchable() {
			continue
		}
		// Two prints of unknown position may be different fingers of one person.
		clear := position != capture.UnknownFinger && min(len(first.Minutiae), len(second.Minutiae)) >= clearMinutiae
		if t.add(minutiae.Match(first, second), clear); t.settled() {
			break
		}
	}
	return t
}

// tally sums up the fingers compared so far.
type tally struct {
	compared, differing, agreeing, same int
	// evidence adds up the scores' excess over chance, and strongest is the largest part of it.
	evidence, strongest minutiae.Score
}

func (t *tally) add(score minutiae.Score, clear bool) {
	t.compared++
	if score <= chanceScore {
		if clear {
			t.differing++
		}
		return
	}
	t.agreeing++
	t.evidence += score - chanceScore
	t.strongest = max(t.strongest, score-chanceScore)
	if score.Same() {
		t.same++
	}
}

func (t *tally) settled() bool {
	return t.same >= minAgreeing || t.differing >= enoughDiffering && t.agreeing == 0
}

func (t *tally) outcome() Outcome {
	together := chanceScore + t.evidence - extraPerFinger*minutiae.Score(t.compared-1)
	// One finger does not outvote several that clearly differ, unless the rest lend it real support.
	supported := t.differing < minDiffering || t.evidence-t.strongest >= chanceScore
	switch {
	case t.same >= minAgreeing, together >= convincing && supported:
		return SamePerson
	case t.same == 0 && t.differing >= minDiffering && t.differing > t.agreeing:
		return DifferentPeople
	}
	return Undecided
}
