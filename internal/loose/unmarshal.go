package loose

import (
	"encoding/json"
	"errors"
	"maps"
	"path"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"ficha/internal/lang"
)

// Unmarshal reads a configuration file into target, as json.Unmarshal does. Keys match in any case and spelling that folds alike;
// text, numbers and yes or no stand in for one another; blank values leave target as it was.
// An unknown key is an error that names the nearest known one, and so is a repeated key.
func Unmarshal(data []byte, target any) error {
	v, err := Parse(data)
	if err != nil {
		return err
	}
	if v, err = conform(v, reflect.TypeOf(target), ""); err != nil {
		return err
	}
	standard, err := v.standard()
	if err != nil {
		return err
	}
	err = json.Unmarshal(standard, target)
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return wrongType(strings.ReplaceAll(mismatch.Field, ".", "/"), mismatch.Type)
	}
	return err
}

// conform rewrites v as encoding/json expects it for the type t.
func conform(v Value, t reflect.Type, at string) (_ Value, err error) {
	for t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	if reflect.PointerTo(t).Implements(reflect.TypeFor[json.Unmarshaler]()) || t.Kind() == reflect.Interface {
		return v, nil
	}
	switch {
	case v.Kind == Object && (t.Kind() == reflect.Struct || t.Kind() == reflect.Map):
		return conformObject(v, t, at)
	case v.Kind == List && (t.Kind() == reflect.Slice || t.Kind() == reflect.Array):
		for i := range v.Items {
			if v.Items[i], err = conform(v.Items[i], t.Elem(), path.Join(at, strconv.Itoa(i))); err != nil {
				return v, err
			}
		}
		return v, nil
	case v.Blank():
		return Value{}, nil
	}
	return conformScalar(v, t), nil
}

// decimalComma leaves out three decimals, which may be a thousand.
var decimalComma = regexp.MustCompile(`^(-?\d+),(\d\d?|\d{4,})$`)

// conformScalar leaves what does not fit for encoding/json to refuse.
func conformScalar(v Value, t reflect.Type) Value {
	text, isScalar := v.Scalar()
	zero := reflect.Zero(t)
	if yes, ok := v.Bool(); ok && t.Kind() == reflect.Bool {
		return Value{Kind: Bool, Text: strconv.FormatBool(yes)}
	}
	if zero.CanInt() || zero.CanUint() || zero.CanFloat() {
		if text = decimalComma.ReplaceAllString(text, "$1.$2"); number.MatchString(text) {
			return Value{Kind: Number, Text: text}
		}
	}
	if isScalar && t.Kind() == reflect.String {
		// Not cleaned: it may be a file's name.
		if v.Kind == String {
			text = strings.TrimSpace(v.Text)
		}
		return Value{Kind: String, Text: text}
	}
	return v
}

func conformObject(v Value, t reflect.Type, at string) (_ Value, err error) {
	fields := jsonFields(t)
	names := slices.Sorted(maps.Keys(fields))
	for i, m := range v.Members {
		var field reflect.Type
		if t.Kind() == reflect.Map {
			field = t.Elem()
		} else {
			nearest, unlikeness := Nearest(m.Key, names)
			if unlikeness > 0 {
				return v, lang.Errorf("the key %q is unknown: the nearest known one is %q", "a chave %q é desconhecida: a mais parecida é %q",
					path.Join(at, ShownKey(m.Key)), path.Join(at, nearest))
			}
			v.Members[i].Key, field = nearest, fields[nearest]
		}
		if v.Members[i].Value, err = conform(m.Value, field, path.Join(at, ShownKey(v.Members[i].Key))); err != nil {
			return v, err
		}
	}
	return v, nil
}

func jsonFields(t reflect.Type) map[string]reflect.Type {
	fields := map[string]reflect.Type{}
	if t.Kind() != reflect.Struct {
		return fields
	}
	for field := range t.Fields() {
		name, _, _ := strings.Cut(field.Tag.Get("json"), ",")
		switch {
		case field.Anonymous && name == "":
			maps.Copy(fields, jsonFields(field.Type))
		case !field.IsExported() || name == "-":
		case name == "":
			fields[field.Name] = field.Type
		default:
			fields[name] = field.Type
		}
	}
	return fields
}

func wrongType(at string, t reflect.Type) error {
	want := lang.T("text in quotes", "um texto entre aspas")
	switch zero := reflect.Zero(t); {
	case t.Kind() == reflect.Bool:
		want = lang.T("true or false", "true ou false")
	case zero.CanInt() || zero.CanUint():
		want = lang.T("a whole number within its range", "um número inteiro dentro da faixa")
	case zero.CanFloat():
		want = lang.T("a number", "um número")
	case t.Kind() == reflect.Slice || t.Kind() == reflect.Array:
		want = lang.T("a list in [ ]", "uma lista entre [ ]")
	case t.Kind() == reflect.Struct || t.Kind() == reflect.Map:
		want = lang.T("an object in { }", "um objeto entre { }")
	}
	if at == "" {
		return lang.Errorf("the file must hold %s", "o arquivo deve conter %s", want)
	}
	return lang.Errorf("the value of %q must be %s", "o valor de %q deve ser %s", at, want)
}
