package record

import (
	"bytes"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"ficha/internal/testenv"
)

var compiledSchema = sync.OnceValues(func() (*jsonschema.Schema, error) {
	document, err := jsonschema.UnmarshalJSON(bytes.NewReader(Schema()))
	if err != nil {
		return nil, err
	}
	compiler := jsonschema.NewCompiler()
	compiler.AssertFormat()
	if err := compiler.AddResource("record.json", document); err != nil {
		return nil, err
	}
	return compiler.Compile("record.json")
})

func validate(t testing.TB, data []byte) error {
	t.Helper()
	compiled, err := compiledSchema()
	if err != nil {
		t.Fatal(err)
	}
	return compiled.Validate(decode(t, data))
}

func TestSchemaRefusesWhatIsNotNormalised(t *testing.T) {
	for _, change := range []string{
		`cpf=null`, `cpf="000.000.001-91"`, `sex="m"`, `marital_status=6`, `birth_date="05/04/1990"`, `documents/cnh/valid_until="2031-02-30"`,
		`address/road="A"`, `address/street=` + long(101), `unavailable_fingers=["11XX"]`, `filiation=[{}]`, `health/autism="sim"`,
	} {
		if validate(t, patched(t, change)) == nil {
			t.Errorf("%s is valid", change)
		}
	}
}

// Reading relies on the fields' order too.
func TestItemsAreTheFieldsOfTheGoTypes(t *testing.T) {
	var compare func(it item, goType reflect.Type)
	compare = func(it item, goType reflect.Type) {
		if (goType.Kind() == reflect.Slice) != (it.occurs == repeated) {
			t.Fatalf("%s is a %v", it.key, goType)
		}
		if goType.Kind() == reflect.Slice {
			goType = goType.Elem()
		}
		if it.items == nil {
			return
		}
		var tags []string
		for field := range goType.Fields() {
			tags = append(tags, strings.Split(field.Tag.Get("json"), ",")[0])
		}
		if !slices.Equal(tags, it.keys()) {
			t.Fatalf("%v has %v, and the table has %v", goType, tags, it.keys())
		}
		for i, child := range it.items {
			compare(child, goType.Field(i).Type)
		}
	}
	compare(recordItem, reflect.TypeFor[Record]())
}

func TestTheManualMapsEveryKeyToItsRow(t *testing.T) {
	manual := string(testenv.Read(t, testenv.Root(t)+"/docs/record.md"))
	for path, it := range itemsByPath() {
		if want := fmt.Sprintf("| %d | `%s` |", it.row, path); it.row != 0 && !strings.Contains(manual, want) {
			t.Errorf("docs/record.md lacks %s", want)
		}
	}
}
