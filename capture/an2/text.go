package an2

import (
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"ficha/internal/lang"
)

const separators = endOfRecord + endOfField + endOfSubfield + endOfItem

var (
	isoDate     = regexp.MustCompile(`^(\d{4})-(\d\d)-(\d\d)$`)
	compactDate = regexp.MustCompile(`^(\d{4})(\d\d)(\d\d)$`)
)

func (i item) at(index int) string { return strings.Replace(i.key, "*", strconv.Itoa(index), 1) }

func (i item) repeats() bool { return strings.Contains(i.key, "*") }

// write makes the Type-2 record.
func (m Mapping) write(values map[string]string) (record, error) {
	for key, value := range values {
		if strings.ContainsAny(key+value, separators) || !utf8.ValidString(key) || !utf8.ValidString(value) {
			return record{}, lang.Errorf("%q has a character that a transaction cannot carry", "%q tem um caractere que uma transação não comporta", key)
		}
	}
	r := record{kind: typeText, fields: map[int]string{}}
	left := maps.Clone(values)
	for field, items := range m.fields {
		if text := writeField(items, values, left); text != "" {
			r.fields[field] = text
		}
	}
	var others []string
	for _, key := range slices.Sorted(maps.Keys(left)) {
		if left[key] != "" {
			others = append(others, key+endOfItem+left[key])
		}
	}
	if m.otherKeys != 0 && others != nil {
		r.fields[m.otherKeys] = strings.Join(others, endOfSubfield)
	}
	return r, nil
}

// writeField deletes from left the keys that it writes.
func writeField(items []item, values, left map[string]string) string {
	var subfields []string
	for index := 0; index == 0 || items[0].repeats(); index++ {
		texts := make([]string, len(items))
		for n, i := range items {
			if texts[n] = values[i.at(index)]; i.compactDate {
				texts[n] = isoDate.ReplaceAllString(texts[n], "$1$2$3")
			}
			delete(left, i.at(index))
		}
		subfield := strings.TrimRight(strings.Join(texts, endOfItem), endOfItem)
		if subfield == "" {
			break
		}
		subfields = append(subfields, subfield)
	}
	return strings.Join(subfields, endOfSubfield)
}

// read takes a Type-2 record's text. Field numbers mean other things in other domains, so there it maps nothing.
func (m Mapping) read(r record, t *Transaction) {
	ours := m.domain == "" || strings.EqualFold(m.domain, t.Rest.Domain)
	for _, field := range slices.Sorted(maps.Keys(r.fields)) {
		text := r.fields[field]
		switch {
		case field <= fieldIDC:
		case ours && field == m.otherKeys:
			for subfield := range strings.SplitSeq(text, endOfSubfield) {
				if key, value, _ := strings.Cut(subfield, endOfItem); value != "" {
					t.Fields[key] = strings.ReplaceAll(value, endOfItem, " ")
				}
			}
		case ours && m.fields[field] != nil:
			readField(m.fields[field], text, t.Fields)
		default:
			t.Rest.Text[tag(typeText, field)] = strings.NewReplacer(endOfSubfield, "; ", endOfItem, ", ").Replace(text)
		}
	}
}

// readField drops nothing: items and subfields beyond those that the mapping names join the last, after a space.
func readField(items []item, text string, values map[string]string) {
	subfields := []string{text}
	if items[0].repeats() {
		subfields = strings.Split(text, endOfSubfield)
	}
	spaced := strings.NewReplacer(endOfSubfield, " ", endOfItem, " ")
	for index, subfield := range subfields {
		for n, value := range strings.SplitN(subfield, endOfItem, len(items)) {
			if value = spaced.Replace(value); items[n].compactDate {
				value = compactDate.ReplaceAllString(value, "$1-$2-$3")
			}
			if value != "" {
				values[items[n].at(index)] = value
			}
		}
	}
}
