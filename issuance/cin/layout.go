package cin

import (
	"slices"
	"strings"

	"ficha/enroll/record"
	"ficha/internal/brazil"
)

// layout fits texts into their boxes, and remembers those that it could not keep whole.
type layout struct{ abbreviated []string }

func (l *layout) note(text string) {
	if !slices.Contains(l.abbreviated, text) {
		l.abbreviated = append(l.abbreviated, text)
	}
}

func (l *layout) name(name string, b box) []string {
	if lines, fits := b.wrap(name, false); fits {
		return lines
	}
	l.note(name)
	return b.shorten(name, "")
}

// filiation shares four lines among the first four parents. Each gets what it needs, and the longest gives way first.
func (l *layout) filiation(parents []record.Parent) (lines []string) {
	shown := parents[:min(len(parents), filiationBox.lines)]
	room, total := make([]int, len(shown)), 0
	for i, parent := range shown {
		needed, _ := filiationBox.wrap(parent.Name, false)
		room[i] = len(needed)
		total += room[i]
	}
	for ; total > filiationBox.lines; total-- {
		longest := 0
		for i := range room {
			if room[i] > room[longest] || room[i] == room[longest] && length(shown[i].Name) < length(shown[longest].Name) {
				longest = i
			}
		}
		room[longest]--
	}
	for i, parent := range shown {
		lines = append(lines, l.name(parent.Name, box{filiationBox.width, room[i]})...)
	}
	for _, parent := range parents[len(shown):] {
		l.note(parent.Name)
	}
	return lines
}

// birthplace writes CITY/UF, or CITY/COUNTRY for a birth abroad.
func (l *layout) birthplace(b record.Birthplace, city string) []string {
	region := b.Country
	if state, found := brazil.FindState(b.UFCode); found {
		region = state.UF
	}
	switch {
	case city == "" && region == "":
		return []string{notOnCertificate}
	case city == "":
		return []string{region}
	}
	city, suffix := strings.ToUpper(city), "/"+region
	// A certificate's wording often has the state already.
	for _, typed := range []string{suffix, " - " + region, "-" + region, ", " + region, " (" + region + ")"} {
		city = strings.TrimSpace(strings.TrimSuffix(city, typed))
	}
	for _, hyphenate := range []bool{false, true} {
		if lines, fits := birthplaceBox.wrap(city+suffix, hyphenate); fits {
			return lines
		}
	}
	l.note(city + suffix)
	return birthplaceBox.shorten(city, suffix)
}
