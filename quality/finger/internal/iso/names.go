package iso

import (
	"slices"
	"strconv"
)

// Native is the number of measures that do not depend on the extractor.
const Native = 5*(Bins+2) + 5

// NativeNames are NIST's names for the values of NativeValues.
var NativeNames = slices.Concat(
	histogramNames("FDA"), histogramNames("LCS"), histogramNames("OCL"), histogramNames("OF"), histogramNames("RVUP"),
	[]string{"Mu", "MMB", "ImgProcROIArea_Mean", "OrientationMap_ROIFilter_CoherenceRel", "OrientationMap_ROIFilter_CoherenceSum"},
)

func histogramNames(measure string) (names []string) {
	prefix := measure + "_Bin10_"
	for bin := range Bins {
		names = append(names, prefix+strconv.Itoa(bin))
	}
	return append(names, prefix+"Mean", prefix+"StdDev")
}

// NativeValues lists the measures that do not depend on the extractor: five histograms, each with its mean and deviation, and five more.
func (m *Measures) NativeValues() []float64 {
	values := make([]float64, 0, Native)
	for _, h := range []*Histogram{&m.Frequency, &m.Clarity, &m.Certainty, &m.Flow, &m.Uniformity} {
		for _, n := range h.Counts {
			values = append(values, float64(n))
		}
		values = append(values, h.Mean(), h.Deviation())
	}
	return append(values, m.Mean, m.BlockMean, m.Region.Mean, m.Region.CoherenceMean, m.Region.CoherenceSum)
}

// Named returns every measure and the actionable feedback. The four that depend on the extractor have names of ours.
func (m *Measures) Named() map[string]float64 {
	const room = 2 * Native
	named := make(map[string]float64, room)
	for i, v := range m.NativeValues() {
		named[NativeNames[i]] = v
	}
	named["UniformImage"] = m.Deviation
	named["EmptyImageOrContrastTooLow"] = m.Mean
	named["FingerprintImageWithMinutiae"] = float64(m.Minutiae.Count)
	named["SufficientFingerprintForeground"] = float64(m.Region.Pixels)
	named["minutiae"] = float64(m.Minutiae.Count)
	named["minutiae_central"] = float64(m.Minutiae.Central)
	named["minutiae_well_inked"] = m.Minutiae.WellInked
	named["minutiae_well_oriented"] = m.Minutiae.WellOriented
	return named
}
