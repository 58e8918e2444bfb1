package slap

import (
	"math"
	"math/bits"
	"slices"

	"ficha/capture"
	"ficha/quality"
)

// number gives each finger its position, or returns nil unless exactly one numbering fits the codes and the gaps.
func number(fingers []finger, slot capture.Slot, unavailable []capture.Unavailable) ([]capture.Position, []quality.Finding) {
	hand := slot.Slap()
	var required, allowed uint
	for i, position := range hand {
		if !slices.Contains(unavailable, capture.Unavailable{Position: position, Reason: capture.UnableToPrint}) {
			allowed |= 1 << i
			if !slices.Contains(unavailable, capture.Unavailable{Position: position, Reason: capture.Amputated}) {
				required |= 1 << i
			}
		}
	}
	fewest, most := bits.OnesCount(required), bits.OnesCount(allowed)
	if len(fingers) < fewest || len(fingers) > most {
		return nil, []quality.Finding{wrongCount(slot, len(fingers), fewest, most)}
	}
	var fits []uint
	for present := range uint(1 << len(hand)) {
		if present&required == required && present&^allowed == 0 && bits.OnesCount(present) == len(fingers) && gapsFit(fingers, present, len(hand)) {
			fits = append(fits, present)
		}
	}
	if len(fits) != 1 {
		return nil, []quality.Finding{unclearOrder(slot, len(fingers))}
	}
	positions := []capture.Position{}
	for i, position := range hand {
		if fits[0]>>i&1 == 1 {
			positions = append(positions, position)
		}
	}
	return positions, checkHand(fingers, slot)
}

// gapsFit reports whether every gap wide enough for a finger is one that the numbering leaves.
// The reverse is not required, since fingers close up over a missing one.
func gapsFit(fingers []finger, present uint, places int) bool {
	if len(fingers) == places {
		return true
	}
	closest := math.Inf(1)
	for i := 1; i < len(fingers); i++ {
		closest = min(closest, fingers[i].tip.middle()-fingers[i-1].tip.middle())
	}
	for i := 1; i < len(fingers); i++ {
		present >>= bits.TrailingZeros(present) + 1
		if neighbours := present&1 == 1; neighbours && fingers[i].tip.middle()-fingers[i-1].tip.middle() > gapRatio*closest {
			return false
		}
	}
	return true
}

// checkHand warns when the finger taken for the little one reaches well beyond the index.
func checkHand(fingers []finger, slot capture.Slot) []quality.Finding {
	if len(fingers) != len(capture.SlapRight.Slap()) {
		return nil
	}
	index, little := fingers[0], fingers[len(fingers)-1]
	if slot == capture.SlapLeft {
		index, little = little, index
	}
	if index.tip.top-little.tip.top < otherHandLead {
		return nil
	}
	return []quality.Finding{otherHand(slot)}
}
