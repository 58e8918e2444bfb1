package an2

import (
	"bytes"
	"cmp"
	_ "embed"
	"encoding/json"
	"maps"
	"slices"
	"strings"
	"sync"

	"ficha/internal/lang"
)

const mappingVersion = 1

//go:embed mapping.json
var defaultMapping []byte

// Mapping says which Type-2 field holds which key of the record, as one agency's profile defines it.
// The zero value is DefaultMapping.
type Mapping struct {
	kind, domain, domainVersion string
	declareUTF8                 bool
	fields                      map[int][]item
	// otherKeys is the field for the keys that no other field names, or 0 if those are left out.
	otherKeys int
}

// item is one information item of a field.
type item struct {
	// key may hold a *, which stands for the index of a list's entry. Each entry is a subfield.
	key string
	// compactDate writes 2013-05-20 as 20130520.
	compactDate bool
}

var parsedDefault = sync.OnceValue(func() Mapping {
	m, err := ParseMapping(defaultMapping)
	if err != nil {
		panic(err)
	}
	return m
})

// DefaultMapping carries every key of the record, under the domain FICHA.
func DefaultMapping() Mapping { return parsedDefault() }

func (m Mapping) orDefault() Mapping {
	if m.fields == nil {
		return DefaultMapping()
	}
	return m
}

// ParseMapping reads a mapping file, which docs/formats.md describes.
func ParseMapping(data []byte) (Mapping, error) {
	var file struct {
		Version       int                `json:"version"`
		Kind          string             `json:"transaction_type"`
		Domain        string             `json:"domain"`
		DomainVersion string             `json:"domain_version"`
		DeclareUTF8   bool               `json:"declare_utf8"`
		Fields        map[string]keyList `json:"fields"`
		OtherKeys     string             `json:"other_keys"`
	}
	decoder := json.NewDecoder(bytes.NewReader(bytes.TrimPrefix(data, []byte("\uFEFF"))))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&file); err != nil {
		return Mapping{}, badMapping("%v", "%v", err.Error())
	}
	m := Mapping{
		kind: cmp.Or(file.Kind, "CIN"), domain: file.Domain, domainVersion: cmp.Or(file.DomainVersion, "1"),
		declareUTF8: file.DeclareUTF8, fields: map[int][]item{},
	}
	if cmp.Or(file.Version, mappingVersion) != mappingVersion {
		return Mapping{}, badMapping("version %d is newer than this release", "a versão %d é mais nova que este programa", file.Version)
	}
	if !printableASCII(m.kind + m.domain + m.domainVersion) {
		return Mapping{}, badMapping("the transaction type and domain must be plain ASCII", "o tipo de transação e o domínio devem ser ASCII simples")
	}
	for _, label := range slices.Sorted(maps.Keys(file.Fields)) {
		field, err := m.freeField(label)
		if err != nil {
			return Mapping{}, err
		}
		if m.fields[field], err = parseItems(label, file.Fields[label]); err != nil {
			return Mapping{}, err
		}
	}
	var err error
	if file.OtherKeys != "" {
		m.otherKeys, err = m.freeField(file.OtherKeys)
	}
	return m, err
}

func (m Mapping) freeField(label string) (int, error) {
	field, rest := cutTag([]byte(label+":"), typeText)
	if field <= fieldIDC || field == fieldData || len(rest) > 0 || m.fields[field] != nil {
		return 0, badMapping("%q is not a field from 2.003 to 2.998, or is named twice",
			"%q não é um campo de 2.003 a 2.998, ou aparece duas vezes", label)
	}
	return field, nil
}

func parseItems(label string, keys []string) (items []item, err error) {
	for _, spec := range keys {
		key, compact := strings.CutSuffix(spec, ":YYYYMMDD")
		if stars := strings.Count(key, "*"); key == "" || strings.Contains(key, ":") || stars > 1 || stars != strings.Count(keys[0], "*") {
			items = nil
			break
		}
		items = append(items, item{key, compact})
	}
	if items == nil {
		return nil, badMapping("field %s needs keys such as address/street, birth_date:YYYYMMDD or filiation/*/name, all with a * or all without",
			"o campo %s precisa de chaves como address/street, birth_date:YYYYMMDD ou filiation/*/name, todas com * ou todas sem", label)
	}
	return items, nil
}

// keyList is a key or a list of them.
type keyList []string

func (k *keyList) UnmarshalJSON(data []byte) error {
	var one string
	if json.Unmarshal(data, &one) == nil {
		*k = keyList{one}
		return nil
	}
	return json.Unmarshal(data, (*[]string)(k))
}

func badMapping(en, pt string, args ...any) error {
	return lang.Errorf("Type-2 mapping: %v", "mapeamento do Tipo-2: %v", lang.T(en, pt).Fill(args...))
}
