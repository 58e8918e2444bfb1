package survey

import "image"

// Mark is a trace of a finger that shows no ridges.
type Mark int

// The marks.
const (
	NoMark Mark = iota
	// Smudge is a patch that is grainy throughout, unlike a photograph, as a worn finger leaves.
	Smudge
	// Blot is a patch that is evenly dark, as a drenched finger leaves.
	Blot
)

// findMark asks of either mark that it be nearly all that the image shows, and lie on a bare background, as noise does not.
func (p *Print) findMark() {
	all := p.cells.all
	if len(all) < leastMark {
		return
	}
	means := make([]float32, len(all))
	for i, c := range all {
		means[i] = c.mean
	}
	ink, paper := quantile(means, markQuantile), quantile(means, 1-markQuantile)
	darkness := func(c cell) float32 { return (paper - c.mean) / max(paper-ink, leastBlotDepth) }

	for _, kind := range []struct {
		mark         Mark
		share        float64
		shown, alike func(cell) bool
	}{
		{Blot, blotShare, func(c cell) bool { return darkness(c) > bareDarkness }, func(c cell) bool { return darkness(c) > blotDarkness }},
		{Smudge, smudgeShare, func(c cell) bool { return c.deviation >= featureDeviation }, func(c cell) bool { return c.grain >= leastGrain }},
	} {
		var corners image.Point
		var shown, alike float64
		for i, c := range all {
			if !kind.shown(c) {
				continue
			}
			if shown++; kind.alike(c) {
				alike, corners = alike+1, corners.Add(p.cells.bounds(i).Min)
			}
		}
		if alike >= leastMark && alike >= kind.share*shown && shown <= (1-leastBare)*float64(len(all)) {
			p.Mark, p.Centre = kind.mark, corners.Div(int(alike)).Add(image.Pt(side/2, side/2))
			return
		}
	}
}
