package card

import (
	"bytes"
	"cmp"
	"embed"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"ficha/capture"
	"ficha/internal/lang"
	"ficha/internal/loose"
)

//go:embed layouts/*.json
var shipped embed.FS

var shippedNames = []string{"fd-258", "a4"}

// Layout says where the boxes of a printed form are. The zero value chooses among the shipped layouts.
type Layout struct{ forms []form }

// MarshalJSON lists the forms, so that a digest of settings changes when they do.
func (l Layout) MarshalJSON() ([]byte, error) { return json.Marshal(l.forms) }

// form is a layout file. Its lengths are millimetres from the top left corner of the paper.
type form struct {
	Version int        `json:"version"`
	Name    string     `json:"name"`
	Size    [2]float64 `json:"size"`
	// ScaleTolerance is how far from its true size the form may have been printed, as a fraction.
	ScaleTolerance float64               `json:"scale_tolerance"`
	Boxes          map[capture.Slot]rect `json:"boxes"`
	// Rules are the printed lines, by which the form is found. Labels are printed text inside boxes.
	Rules  []rule `json:"rules"`
	Labels []rect `json:"labels"`
}

// rect is left, top, right and bottom, so that r[axis] is where it starts and r[axis+2] where it ends.
type rect [4]float64

// The axes.
const (
	across = 0
	down   = 1
)

func (r rect) extent(axis int) float64 { return r[axis+2] - r[axis] }

func (r rect) grown(by float64) rect { return rect{r[0] - by, r[1] - by, r[2] + by, r[3] + by} }

type rule struct {
	Line  rect    `json:"line"`
	Width float64 `json:"width"`
}

// along is the axis that the rule runs along.
func (r rule) along() int {
	if r.Line.extent(down) == 0 {
		return across
	}
	return down
}

// LoadLayout takes the name of a shipped layout ("fd-258" or "a4"), the path of a layout file,
// or "" for whichever shipped one fits each page.
func LoadLayout(nameOrPath string) (Layout, error) {
	names := shippedNames
	if nameOrPath != "" {
		names = []string{nameOrPath}
	}
	var layout Layout
	for _, name := range names {
		data, err := shipped.ReadFile("layouts/" + strings.Replace(strings.ToLower(name), "fd258", "fd-258", 1) + ".json")
		if err != nil {
			data, err = loose.ReadFile(name, maxLayoutBytes)
		}
		if err != nil {
			return Layout{}, lang.Errorf("a card layout is fd-258, a4 or a file: %v", "um modelo de ficha é fd-258, a4 ou um arquivo: %v", err)
		}
		f, err := parseForm(data)
		if err != nil {
			return Layout{}, fmt.Errorf("%s: %w", name, err)
		}
		layout.forms = append(layout.forms, f)
	}
	return layout, nil
}

func parseForm(data []byte) (form, error) {
	f := form{Version: layoutVersion, Name: "?", ScaleTolerance: defaultScaleTolerance}
	decoder := json.NewDecoder(bytes.NewReader(bytes.TrimPrefix(data, []byte("\uFEFF"))))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&f); err != nil {
		return f, lang.Errorf("this is not a card layout (%v)", "isto não é um modelo de ficha (%v)", err)
	}
	switch {
	case f.Version != layoutVersion:
		return f, lang.Errorf("layout version %d is unknown to this release", "a versão %d do modelo é desconhecida deste programa", f.Version)
	case slices.Min(f.Size[:]) < minPaper || slices.Max(f.Size[:]) > maxPaper:
		return f, lang.Errorf("size is the paper's width and height, from %d to %d mm",
			"size é a largura e a altura do papel, de %d a %d mm", minPaper, maxPaper)
	case f.ScaleTolerance < 0 || f.ScaleTolerance > maxScaleTolerance:
		return f, lang.Errorf("scale_tolerance is from 0 to %v", "scale_tolerance vai de 0 a %v", maxScaleTolerance)
	case len(f.Boxes) == 0 || slices.ContainsFunc(f.Labels, func(r rect) bool { return !f.holds(r, 0) }):
		return f, lang.Errorf("a layout needs boxes, and its labels must lie on the paper",
			"um modelo precisa de boxes, e seus labels devem ficar dentro do papel")
	}
	return f, cmp.Or(f.checkBoxes(), f.checkRules())
}

func (f form) holds(r rect, leastSide float64) bool {
	return min(r[0], r[1]) >= 0 && r[2] <= f.Size[across] && r[3] <= f.Size[down] && min(r.extent(across), r.extent(down)) >= leastSide
}

func (f form) checkBoxes() error {
	for _, slot := range slices.Sorted(maps.Keys(f.Boxes)) {
		if _, finger := slot.Finger(); !slices.Contains(capture.Slots(), slot) || !finger && slot.Slap() == nil || !f.holds(f.Boxes[slot], minBox) {
			return lang.Errorf("box %q must name a finger or a slap, lie on the paper and measure at least %d mm",
				"a caixa %q deve nomear um dedo ou uma batida, ficar dentro do papel e medir ao menos %d mm", slot, minBox)
		}
	}
	return nil
}

func (f form) checkRules() error {
	places := [2]map[float64]bool{{}, {}}
	for i, r := range f.Rules {
		axis := r.along()
		if !f.holds(r.Line, 0) || r.Line.extent(1-axis) != 0 || r.Line.extent(axis) < minRule || r.Width <= 0 || r.Width > maxRuleWidth {
			return lang.Errorf("rule %d must run right or down on the paper for at least %d mm, and be up to %d mm wide",
				"a linha %d deve seguir para a direita ou para baixo no papel por ao menos %d mm, e ter até %d mm de espessura", i+1, minRule, maxRuleWidth)
		}
		places[axis][r.Line[1-axis]] = true
	}
	if len(places[across]) < 2 || len(places[down]) < 2 || len(f.Rules) > maxRules {
		return lang.Errorf("a layout needs two horizontal and two vertical rules, and takes at most %d",
			"um modelo precisa de duas linhas horizontais e duas verticais, e aceita no máximo %d", maxRules)
	}
	return nil
}
