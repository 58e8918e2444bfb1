package record

import (
	"cmp"
	"path"
	"reflect"
	"slices"
	"strings"

	"ficha/internal/lang"
	"ficha/internal/loose"
	"ficha/quality"
)

// readSection reads an object into a struct whose fields are in the order of the section's items.
func (c *checker) readSection(it item, v loose.Value, into reflect.Value, p place) {
	if key, short := shorthands[it.key]; short && v.Kind != loose.Object && v.Kind != loose.List {
		v = loose.Value{Kind: loose.Object, Members: []loose.Member{{Key: key, Value: v}}}
	}
	if v.Kind != loose.Object {
		c.unread[p.path] = true
		c.report(p, refuse(codeWrongType, lang.T("it is not an object", "não é um objeto"),
			lang.T("Write an object, in { }, with keys among: %s.", "Escreva um objeto, entre { }, com chaves dentre: %s.").Fill(strings.Join(it.keys(), ", "))))
		return
	}
	values := c.sortMembers(it, v.Members, p)
	for i, child := range it.items {
		here := p.child(child.key)
		switch {
		case len(values[i]) > 1:
			c.given[here.path], c.unread[here.path] = true, true
			c.report(here, refuse(codeDuplicateKey, lang.T("its key appears more than once", "a chave aparece mais de uma vez"),
				lang.T("Keep only one %s, with the right value.", "Mantenha só uma chave %s, com o valor certo.").Fill(child.key)))
		case len(values[i]) == 1:
			c.readItem(child, values[i][0], into.Field(i), here)
		case child.occurs == required:
			c.report(here, missing(here.path))
		}
	}
}

func (it item) keys() (keys []string) {
	for _, child := range it.items {
		keys = append(keys, child.key)
	}
	return keys
}

// sortMembers returns the values that were given for each of the section's items, and reports the unknown keys.
func (c *checker) sortMembers(it item, members []loose.Member, p place) [][]loose.Value {
	values := make([][]loose.Value, len(it.items))
	for _, m := range members {
		folded := loose.Fold(m.Key)
		i := slices.IndexFunc(it.items, func(child item) bool { return strings.ReplaceAll(child.key, "_", "") == folded })
		if i >= 0 && !commentedOut(m.Key) {
			values[i] = append(values[i], m.Value)
		} else if !c.full() {
			c.add(unknownKey(p.path, m.Key))
		}
	}
	return values
}

// commentedOut finds keys such as "//sex" and "_sex", by which people switch a line of JSON off.
func commentedOut(key string) bool { return strings.IndexAny(loose.Clean(key), "/#_-!") == 0 }

func (c *checker) readItem(it item, v loose.Value, into reflect.Value, p place) {
	if v.Blank() {
		c.readBlank(it, v, p)
		return
	}
	c.given[p.path] = true
	if it.occurs == repeated {
		c.readList(it, v, into, p)
	} else {
		c.readOne(it, v, into, p)
	}
}

// readBlank looks through what says nothing, since an unknown key is a fault even so.
func (c *checker) readBlank(it item, v loose.Value, p place) {
	if it.occurs == required {
		c.report(p, missing(p.path))
	}
	for _, object := range append([]loose.Value{v}, v.Items...) {
		for i, values := range c.sortMembers(it, object.Members, p) {
			child := it.items[i]
			child.occurs = optional
			for _, blank := range values {
				c.readBlank(child, blank, p.child(child.key))
			}
		}
	}
}

func (c *checker) readOne(it item, v loose.Value, into reflect.Value, p place) {
	if it.items != nil {
		c.readSection(it, v, into, p)
		return
	}
	normal, f := it.format.read(c, v)
	if f != nil {
		c.report(p, f)
	}
	if f != nil && !f.mild {
		return
	}
	if into.Kind() == reflect.Pointer {
		into.Set(reflect.New(into.Type().Elem()))
		into = into.Elem()
	}
	into.Set(reflect.ValueOf(normal))
}

func (c *checker) readList(it item, v loose.Value, into reflect.Value, p place) {
	entries := it.entries(v)
	if len(entries) > maxListItems {
		c.report(p, refuse(codeTooLong, lang.T("it has more than %d entries", "tem mais de %d itens").Fill(maxListItems),
			lang.T("Keep only those that apply.", "Mantenha só os que se aplicam.")))
		return
	}
	for i, entry := range entries {
		element := reflect.New(into.Type().Elem()).Elem()
		if p.entry = i + 1; entry.Blank() {
			c.readBlank(it, entry, p)
			continue
		}
		c.readOne(it, entry, element, p)
		// The same code twice says nothing more, but two parents may share a name.
		again := it.items == nil && holds(into, element)
		if !element.IsZero() && !again {
			into.Set(reflect.Append(into, element))
		}
	}
}

func holds(list, element reflect.Value) bool {
	for _, held := range list.Seq2() {
		if held.Equal(element) {
			return true
		}
	}
	return false
}

// entries takes a lone value as a list of one, and several codes typed in one text as several entries.
func (it item) entries(v loose.Value) (entries []loose.Value) {
	given := v.Items
	if v.Kind != loose.List {
		given = []loose.Value{v}
	}
	for _, entry := range given {
		if entry.Kind != loose.String || it.format.split == nil {
			entries = append(entries, entry)
			continue
		}
		for _, part := range it.format.split(loose.Clean(entry.Text)) {
			entries = append(entries, loose.Value{Kind: loose.String, Text: part})
		}
	}
	return entries
}

func unknownKey(parent, key string) quality.Finding {
	shown := cmp.Or(strings.NewReplacer("/", "_", ".", "_").Replace(loose.ShownKey(key)), "?")
	nearest := nearestKey(parent, key)
	return quality.Finding{Code: codeUnknownKey, Severity: quality.Error, Subject: path.Join(subjectRoot, parent, shown),
		Message: lang.T("The key %q is unknown. The nearest known key is %q.", "A chave %q é desconhecida. A chave conhecida mais parecida é %q.").Fill(path.Join(parent, shown), nearest),
		Advice:  lang.T("Put the value under %q, or remove it.", "Ponha o valor na chave %q, ou retire-o.").Fill(nearest)}
}

// nearestKey looks in every section, and at the items' names too, so that a misplaced or a Portuguese key finds its own.
func nearestKey(parent, key string) (nearest string) {
	var best float64
	recordItem.walk("", func(candidate string, it item) {
		_, score := loose.Nearest(key, []string{it.key, candidate, it.name.PT, it.name.EN})
		if candidate != path.Join(parent, it.key) {
			score += misplacedKeyPenalty
		}
		if candidate != "" && (nearest == "" || score < best) {
			nearest, best = candidate, score
		}
	})
	return nearest
}
