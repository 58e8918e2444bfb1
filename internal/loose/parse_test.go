package loose

import (
	"encoding/json"
	"errors"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const clean = `{"list":[7,true,null],"name":"CONCEIÇÃO D'ÁVILA"}`

func encode(t *testing.T, e encoding.Encoding, text string) string {
	t.Helper()
	encoded, err := e.NewEncoder().String(text)
	if err != nil {
		t.Fatal(err)
	}
	return encoded
}

func TestFilesReadTheSameHoweverSaved(t *testing.T) {
	for name, file := range map[string]string{
		"UTF-8 with a mark":   "\ufeff" + clean,
		"UTF-16LE":            encode(t, utf16.UTF16(utf16.LittleEndian, utf16.UseBOM), clean+"\r\n"),
		"UTF-16BE":            encode(t, utf16.UTF16(utf16.BigEndian, utf16.UseBOM), clean),
		"UTF-16LE, no mark":   encode(t, utf16.UTF16(utf16.LittleEndian, utf16.IgnoreBOM), clean),
		"UTF-16BE, no mark":   encode(t, utf16.UTF16(utf16.BigEndian, utf16.IgnoreBOM), clean),
		"UTF-32LE":            encode(t, utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), clean),
		"UTF-32BE, no mark":   encode(t, utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM), clean),
		"Windows-1252":        encode(t, charmap.Windows1252, clean),
		"a mark, then 1252":   "\ufeff" + encode(t, charmap.Windows1252, clean),
		"one stray byte":      strings.Replace(clean, "Á", "\xc1", 1),
		"mostly stray bytes":  strings.Replace(clean, "ÇÃ", "\xc7\xc3", 1),
		"Ctrl-Z and zeros":    clean + "\x1a\x00\x00",
		"a Markdown fence":    "```json\n" + clean + "\n```\n",
		"comments, old Macs":  "// one\r# two\r/* three */" + clean + " // four",
		"trailing commas":     `{"list":[7,true,null,],"name":"CONCEIÇÃO D'ÁVILA",}`,
		"curly quotes":        `{“list”: [7, true, null], ”name“: “CONCEIÇÃO D'ÁVILA”}`,
		"as Python prints it": `{'list': [7, True, None], 'name': 'CONCEIÇÃO D'ÁVILA'}`,
		"as JavaScript":       "{list:\u00a0[007, true, null],\u200b name: 'CONCEI\\u00c7\\u00C3O D\\'ÁVILA'}",
	} {
		if got, err := JSON([]byte(file)); err != nil || string(got) != clean {
			t.Errorf("%s: %s, %v", name, got, err)
		}
	}
}

func TestWindows1252ThatLooksLikeUTF8(t *testing.T) {
	for _, want := range []string{"JOSÉ\u00a0CONCEIÇÃO", "IRMÃ\u00a0CONCEIÇÃO", "“IRMÃ” CONCEIÇÃO", "Rua 1º de Maio – 30 m², D’Ávila"} {
		if got, err := Text([]byte(encode(t, charmap.Windows1252, want))); err != nil || got != want {
			t.Errorf("got %q, %v; want %q", got, err, want)
		}
	}
}

func TestBadFilesAreRefusedWithTheirCause(t *testing.T) {
	nested := func(depth int) string { return strings.Repeat("[", depth) + strings.Repeat("]", depth) }
	for _, c := range []struct {
		file  string
		fault Fault
		says  string
	}{
		{nested(MaxDepth + 1), TooDeep, "32"},
		{strings.Repeat(`{"a":`, 40000), TooDeep, "32"},
		{"{}" + strings.Repeat(" ", MaxBytes-1), TooLarge, "256 KiB"},
		{" \n", BadSyntax, "empty"},
		{"{\n \"ç\": 14/03/1998}", BadSyntax, "line 2, column 9"},
		{`{"a": 111.444.777-35}`, BadSyntax, "in quotes"},
		{`{"a": "b" "c": 1}`, BadSyntax, "comma"},
		{`{"a": "b`, BadSyntax, "ends too soon"},
		{`{"a": "C:\dados"}`, BadSyntax, "backslash"},
		{`{"a": NaN}`, BadSyntax, "column 7"},
		{`[1,,2]`, BadSyntax, "column 4"},
		{`{} {}`, BadSyntax, "end of the file"},
		{`{} /* open`, BadSyntax, "end of the file"},
		{"\xff\xd8\xff\xe0\x00\x10JFIF", BadEncoding, "not plain text"},
		{encode(t, charmap.Windows1251, `"Образец"`), BadEncoding, "code page"},
		{encode(t, charmap.CodePage850, clean), BadEncoding, "code page"},
		{encode(t, charmap.Macintosh, `"São Conceição"`), BadEncoding, "code page"},
	} {
		_, err := Parse([]byte(c.file))
		if bad, ok := errors.AsType[*Error](err); !ok || bad.Fault != c.fault || !strings.Contains(bad.Error(), c.says) || bad.Text().PT == bad.Text().EN {
			t.Errorf("%.40q: %v; want %s saying %q", c.file, err, c.fault, c.says)
		}
	}
	for _, file := range []string{nested(MaxDepth), "{}" + strings.Repeat(" ", MaxBytes-2)} {
		if _, err := Parse([]byte(file)); err != nil {
			t.Errorf("at the limit: %v", err)
		}
	}
}

func TestRepeatedKeysAreNeverResolved(t *testing.T) {
	for _, file := range []string{`{"a":1,"a":1}`, `[{"b":{"a":1," A":2}}]`} {
		if got, err := JSON([]byte(file)); err == nil || !strings.Contains(err.Error(), "twice") {
			t.Errorf("%s gave %s, %v", file, got, err)
		}
	}
}

func randomValue(random *rand.Rand, depth int) any {
	letters := []rune("aç\"'\\/“”#\n\t😀 ,:}\u2028")
	text := func() string {
		runes := make([]rune, random.IntN(6))
		for i := range runes {
			runes[i] = letters[random.IntN(len(letters))]
		}
		return string(runes)
	}
	switch kind := random.IntN(6); {
	case kind == 0 && depth > 0:
		return []any{randomValue(random, depth-1), randomValue(random, depth-1)}
	case kind == 1 && depth > 0:
		return map[string]any{"a" + text(): randomValue(random, depth-1), "b" + text(): randomValue(random, depth-1)}
	case kind == 2:
		return random.NormFloat64() * 1e21
	case kind == 3:
		return random.IntN(2) == 0
	}
	return text()
}

func TestStandardJSONIsReadAsTheStandardLibraryReadsIt(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 3000 {
		file, _ := json.MarshalIndent(randomValue(random, 4), "", "\t")
		if !agreesWithStandard(t, file) {
			t.Fatalf("refused %s", file)
		}
	}
}

// agreesWithStandard fails the test if both readers take the file and differ, and reports whether ours took it.
func agreesWithStandard(t *testing.T, file []byte) bool {
	t.Helper()
	ours, err := JSON(file)
	if err != nil {
		return false
	}
	if !json.Valid(ours) {
		t.Fatalf("%q gave invalid %q", file, ours)
	}
	var got, want any
	if utf8.Valid(file) && json.Unmarshal(file, &want) == nil && (json.Unmarshal(ours, &got) != nil || !reflect.DeepEqual(got, want)) {
		t.Fatalf("%q gave %q", file, ours)
	}
	return true
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{clean, "\xff\xfe[\x001\x00]\x00", "```\n{Size:'1,5',/**/on:“sim”,names:['\\ud83d\\ude00',1e2]}```", "\"S\xe3o SÃ£o\""} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		agreesWithStandard(t, file)
		if _, err := Parse(file); err != nil && json.Valid(file) && utf8.Valid(file) && !errors.Is(err, errTooDeep) && !errors.Is(err, errTooLarge) {
			t.Fatalf("refused standard JSON: %v", err)
		}
		_ = Unmarshal(file, new(settings))
		if once := Clean(string(file)); Clean(once) != once || !utf8.ValidString(once) {
			t.Fatalf("Clean gave %q, and then %q", once, Clean(once))
		}
	})
}
