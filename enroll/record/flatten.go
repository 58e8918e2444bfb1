package record

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"path"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"ficha/internal/brazil"
)

// Flatten returns a record's values as text by key path, such as "address/street". A list's entries count from 0: "filiation/0/name".
func Flatten(r *Record) map[string]string {
	fields := map[string]string{}
	if r != nil {
		flatten(fields, "", recordItem, reflect.ValueOf(*r))
	}
	return fields
}

func flatten(fields map[string]string, at string, it item, v reflect.Value) {
	switch {
	case v.IsZero():
	case v.Kind() == reflect.Slice:
		for i := range v.Len() {
			flatten(fields, path.Join(at, strconv.Itoa(i)), it, v.Index(i))
		}
	case it.items != nil:
		for i, child := range it.items {
			flatten(fields, path.Join(at, child.key), child, v.Field(i))
		}
	default:
		fields[at] = fmt.Sprint(reflect.Indirect(v).Interface())
	}
}

// Unflatten turns values by key path into JSON for Check, which reports any path that is not a record's.
func Unflatten(fields map[string]string) []byte {
	root := &branch{}
	for key, text := range fields {
		b := root
		for part := range strings.SplitSeq(key, "/") {
			b = b.child(part)
		}
		b.text = text
	}
	return []byte(root.object())
}

// branch is a key path's text, and the paths that go on from it.
type branch struct {
	text     string
	children map[string]*branch
}

func (b *branch) child(key string) *branch {
	if b.children == nil {
		b.children = map[string]*branch{}
	}
	if b.children[key] == nil {
		b.children[key] = &branch{}
	}
	return b.children[key]
}

// object writes a key twice if it has both a text and children, so that neither is lost in silence.
func (b *branch) object() string {
	var members []string
	for _, key := range slices.Sorted(maps.Keys(b.children)) {
		for _, value := range b.children[key].values() {
			members = append(members, quote(key)+":"+value)
		}
	}
	return "{" + strings.Join(members, ",") + "}"
}

func (b *branch) values() (values []string) {
	if b.text != "" || b.children == nil {
		values = append(values, quote(b.text))
	}
	if b.children == nil {
		return values
	}
	keys := slices.SortedFunc(maps.Keys(b.children), func(a, b string) int { return cmp.Or(len(a)-len(b), strings.Compare(a, b)) })
	if slices.ContainsFunc(keys, func(key string) bool { return !brazil.AllDigits(key) }) {
		return append(values, b.object())
	}
	var entries []string
	for _, key := range keys {
		entries = append(entries, b.children[key].values()...)
	}
	return append(values, "["+strings.Join(entries, ",")+"]")
}

func quote(text string) string {
	quoted, _ := json.Marshal(text) // A string cannot fail to marshal.
	return string(quoted)
}
