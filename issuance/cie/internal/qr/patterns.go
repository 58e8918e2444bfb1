package qr

import (
	"math"

	"github.com/makiuchi-d/gozxing/qrcode/decoder"
)

// pattern is a part of a code that is the same whatever the code holds. Places are in modules.
type pattern struct {
	centre point
	probes []probe
}

type probe struct {
	offset point
	// weight is positive where the pattern is light. A pattern's weights have mean 0 and length 1.
	weight float64
}

// finderOutline probes twice in each module, which makes its correlation sensitive to size.
var finderOutline = rings(0, "dd.d.", 2)

// rings makes concentric squares, dark ('d') or light from the centre outwards.
func rings(centre point, shades string, probesPerModule int) pattern {
	var probes []probe
	side := (2*len(shades) - 1) * probesPerModule
	place := func(i int) float64 { return (float64(i) - float64(side-1)/2) / float64(probesPerModule) }
	for i := range side * side {
		x, y := place(i%side), place(i/side)
		probes = append(probes, probe{complex(x, y), lightness(shades[int(max(math.Abs(x), math.Abs(y))+0.5)] != 'd')})
	}
	return normalized(centre, probes)
}

// timing makes the line of alternating modules that runs between two finders.
func timing(side int, along, across point) pattern {
	var probes []probe
	for i := 8; i < side-8; i++ {
		probes = append(probes, probe{scale(along, float64(i)) + 6*across, lightness(i%2 == 1)})
	}
	return normalized(0, probes)
}

func lightness(light bool) float64 {
	if light {
		return 1
	}
	return 0
}

func normalized(centre point, probes []probe) pattern {
	var sum, n = 0.0, float64(len(probes))
	for _, p := range probes {
		sum += p.weight
	}
	for i := range probes {
		probes[i].weight = (probes[i].weight - sum/n) / math.Sqrt(sum-sum*sum/n)
	}
	return pattern{centre, probes}
}

// correlation is 1 where the picture shows the pattern, whatever its brightness and contrast.
func (t pattern) correlation(p *picture, place func(point) point) float64 {
	var dot, sum, squares float64
	for _, probe := range t.probes {
		level := p.at(place(t.centre + probe.offset))
		dot, sum, squares = dot+probe.weight*level, sum+level, squares+level*level
	}
	return dot / math.Sqrt(max(squares-sum*sum/float64(len(t.probes)), 1))
}

// layout is the fixed patterns of one version. Module (x, y) has its centre at x + iy.
type layout struct {
	side                        int
	finders, alignments, timing []pattern
}

func layoutOf(version int) layout {
	side := 17 + 4*version
	far := float64(side - 4)
	l := layout{side: side, timing: []pattern{timing(side, 1, 1i), timing(side, 1i, 1)}}
	for _, centre := range []point{3 + 3i, complex(far, 3), complex(3, far)} {
		l.finders = append(l.finders, finderOutline)
		l.finders[len(l.finders)-1].centre = centre
	}
	table, _ := decoder.Version_GetVersionForNumber(version) // Callers keep to versions 1 to 40.
	centres := table.GetAlignmentPatternCenters()
	for i, x := range centres {
		for j, y := range centres {
			if underFinder := i*j == 0 && (i+j == 0 || i+j == len(centres)-1); !underFinder {
				l.alignments = append(l.alignments, rings(complex(float64(x), float64(y)), "d.d", 1))
			}
		}
	}
	return l
}

func meanCorrelation(p *picture, patterns []pattern, place func(point) point) (mean float64) {
	for _, t := range patterns {
		mean += t.correlation(p, place) / float64(len(patterns))
	}
	return mean
}
