// Package slap cuts the images of a 4-4-2 capture (four fingers, four fingers, two thumbs) into single prints.
package slap

import (
	"image"

	"ficha/capture"
	"ficha/quality"
)

// The codes of this package's findings.
const (
	// CodeCount rejects a slap whose fingers cannot be numbered.
	CodeCount = "finger.slap_count"
	// CodeHand warns that a slap has the shape of the other hand.
	CodeHand = "finger.slap_hand"
)

// Cut returns each fingertip of a slap, upright. The image has dark ridges at 500 dpi, and the hand may point any way.
// A finger coded UP must be absent, and one coded XX may have left a partial print, which is returned like any other.
// If the fingers found do not fit the codes, Cut returns no prints and a CodeCount finding.
// A slot that is not a slap's gives neither.
func Cut(img *image.Gray, slot capture.Slot, unavailable []capture.Unavailable) (map[capture.Position]*image.Gray, []quality.Finding) {
	if slot.Slap() == nil {
		return nil, nil
	}
	skin := findSkin(img)
	pads := skin.dropMarks(img, skin.findPads())
	up, sure := skin.findDirection(pads, len(slot.Slap()))
	fingers := lineUp(pads, up)
	if !sure && len(fingers) > 1 {
		return nil, []quality.Finding{unclearDirection(slot, len(fingers))}
	}
	positions, findings := number(fingers, slot, unavailable)
	if positions == nil {
		return nil, findings
	}
	prints := make(map[capture.Position]*image.Gray, len(fingers))
	for i, position := range positions {
		prints[position] = skin.crop(img, fingers[i], pads)
	}
	return prints, findings
}
