package record

import (
	"encoding/json"
	"fmt"
	"maps"
)

// schema is a piece of JSON Schema.
type schema map[string]any

func textSchema(limit int) schema {
	return schema{"type": "string", "minLength": 1, "maxLength": limit}
}

func patternSchema(pattern string) schema { return schema{"type": "string", "pattern": pattern} }

// Schema returns the JSON Schema (draft 2020-12) of a normalised record.
func Schema() []byte {
	root := recordItem.schema()
	root["$schema"] = "https://json-schema.org/draft/2020-12/schema"
	root["description"] = "A normalised MI-CIN record. The service also reads looser spellings, and checks what a schema cannot: check digits, tables and dates."
	data, _ := json.MarshalIndent(root, "", "  ") // Maps, strings and numbers cannot fail to marshal.
	return append(data, '\n')
}

func (it item) schema() schema {
	s := maps.Clone(it.format.schema)
	if it.items != nil {
		s = it.sectionSchema()
	}
	if it.occurs == repeated {
		s = schema{"type": "array", "items": s, "maxItems": maxListItems}
	}
	s["title"] = it.name.EN
	s["description"] = it.name.PT
	if it.row != 0 {
		s["description"] = fmt.Sprintf("%s (MI-CIN, Tabela I, row %d)", it.name.PT, it.row)
	}
	return s
}

func (it item) sectionSchema() schema {
	properties, requiredKeys := schema{}, []string{}
	for _, child := range it.items {
		properties[child.key] = child.schema()
		if child.occurs == required {
			requiredKeys = append(requiredKeys, child.key)
		}
	}
	return schema{"type": "object", "properties": properties, "required": requiredKeys, "additionalProperties": false}
}
