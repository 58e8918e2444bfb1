package record

import (
	"bytes"
	_ "embed"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"ficha/internal/civil"
	"ficha/quality"
)

// everyKey is a normalised record with all the keys that can stand together.
//
//go:embed testdata/every-key.json
var everyKey []byte

var onTestDay = Options{Today: civil.Date{Year: 2026, Month: 6, Day: 15}}

type object = map[string]any

func decode(t testing.TB, data []byte) (decoded object) {
	t.Helper()
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.UseNumber()
	if err := decoder.Decode(&decoded); err != nil {
		t.Fatalf("%s: %v", data, err)
	}
	return decoded
}

func encode(t testing.TB, value any) []byte {
	t.Helper()
	data, err := json.Marshal(value)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// merge applies a JSON merge patch (RFC 7396).
func merge(target any, patch object) object {
	merged, isObject := target.(object)
	if !isObject {
		merged = object{}
	}
	for key, value := range patch {
		if inner, isObject := value.(object); isObject {
			value = merge(merged[key], inner)
		}
		if merged[key] = value; value == nil {
			delete(merged, key)
		}
	}
	return merged
}

// patched returns everyKey with some paths set, as in `address/cep="1"; health=null`. An object replaces the section.
func patched(t testing.TB, changes string) []byte {
	t.Helper()
	record := decode(t, everyKey)
	for change := range strings.SplitSeq(changes, "; ") {
		path, value, _ := strings.Cut(change, "=")
		for _, patch := range []string{"null", value} {
			for _, key := range slices.Backward(strings.Split(path, "/")) {
				patch = fmt.Sprintf("{%q: %s}", key, patch)
			}
			record = merge(record, decode(t, []byte(patch)))
		}
	}
	return encode(t, record)
}

// summary lists findings as "code path", with a question mark before a warning.
func summary(result quality.Result) string {
	var lines []string
	for _, f := range result.Findings {
		line := strings.TrimPrefix(f.Code, "record.") + " " + strings.TrimPrefix(f.Subject, "record/")
		if f.Severity == quality.Warning {
			line = "?" + line
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, "; ")
}

// check is Check, with what must hold of every result.
func check(t testing.TB, data []byte) (*Record, quality.Result) {
	t.Helper()
	record, result := Check(data, onTestDay)
	for _, f := range result.Findings {
		for _, text := range []quality.Text{f.Message, f.Advice} {
			if text.EN == "" || text.PT == "" || text.EN == text.PT || f.Code != codeUnknownKey && strings.Contains(text.EN+text.PT, "%!") {
				t.Errorf("%s on %s says %q and %q", f.Code, f.Subject, text.EN, text.PT)
			}
		}
	}
	if result.Verdict != quality.Accepted {
		return record, result
	}
	for how, written := range map[string][]byte{"as JSON": result.Record, "flattened": Unflatten(Flatten(record))} {
		if _, again := Check(written, onTestDay); again.Verdict != quality.Accepted || !bytes.Equal(again.Record, result.Record) {
			t.Errorf("%s\n%s reads back as\n%s\n%s", how, result.Record, again.Record, summary(again))
		}
	}
	if err := validate(t, result.Record); err != nil {
		t.Errorf("%s breaks the schema: %v", result.Record, err)
	}
	return record, result
}
