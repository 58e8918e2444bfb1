package loose

import (
	"bytes"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const byteOrderMark = "\ufeff"

// Text decodes a text file: UTF-8, UTF-16 or UTF-32, with or without a byte-order mark; Windows-1252; or UTF-8 with stray
// Windows-1252 bytes. Every line of the result ends in a line feed alone. Its errors are of type *Error.
func Text(data []byte) (string, error) {
	if wide := wideEncoding(data); wide != nil {
		decoded, err := wide.NewDecoder().Bytes(data)
		if err != nil {
			return "", errNotText
		}
		data = decoded
	}
	// Old editors end a file with Ctrl-Z, and fixed buffers with zeros.
	data = bytes.TrimRight(bytes.TrimPrefix(data, []byte(byteOrderMark)), "\x00\x1a")
	if bytes.IndexByte(data, 0) >= 0 {
		return "", errNotText
	}
	text := string(data)
	if !utf8.ValidString(text) {
		var western bool
		if text, western = fromWindows1252(text); !western {
			return "", errCodePage
		}
	}
	return strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n"), nil
}

// wideEncoding knows UTF-16 and UTF-32 by their marks, or by the zero bytes around a first character in ASCII.
func wideEncoding(data []byte) encoding.Encoding {
	start := string(data[:min(len(data), 4)])
	switch {
	case len(start) < 2:
		return nil
	case start == "\xff\xfe\x00\x00" || start[1:] == "\x00\x00\x00":
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case strings.HasPrefix(start, "\x00\x00"):
		return utf32.UTF32(utf32.BigEndian, utf32.UseBOM)
	case start[:2] == "\xff\xfe" || start[1] == 0:
		return utf16.UTF16(utf16.LittleEndian, utf16.UseBOM)
	case start[:2] == "\xfe\xff" || start[0] == 0:
		return utf16.UTF16(utf16.BigEndian, utf16.UseBOM)
	}
	return nil
}

// fromWindows1252 decodes text that is not valid UTF-8, and reports whether the result reads as a Western language.
func fromWindows1252(text string) (string, bool) {
	mostlyUTF8 := mostlyUTF8(text)
	var runes []rune
	var legacy []bool
	for len(text) > 0 {
		r, size := utf8.DecodeRuneInString(text)
		// Windows-1252 makes valid UTF-8 by chance: É and a no-break space read as ɠ.
		stray := size == 1 && r == utf8.RuneError || size > 1 && !mostlyUTF8 && !plainlyUTF8(text[:size])
		if stray {
			r, size = charmap.Windows1252.DecodeByte(text[0]), 1
		}
		runes, legacy, text = append(runes, r), append(legacy, stray), text[size:]
	}
	return string(runes), western(runes, legacy)
}

func mostlyUTF8(text string) bool {
	balance := 0
	for _, r := range text {
		if r == utf8.RuneError {
			balance--
		} else if r >= utf8.RuneSelf {
			balance++
		}
	}
	return balance > 0
}

// afterWord holds the Windows-1252 characters that follow a word in ordinary text, such as one that ends in Ã.
const afterWord = "\u00a0’”´–—»…"

// plainlyUTF8 reports whether one character's UTF-8 bytes make sense as UTF-8 and none as Windows-1252.
func plainlyUTF8(char string) bool {
	r, _ := utf8.DecodeRuneInString(char)
	_, known := charmap.Windows1252.EncodeRune(r)
	return known && (char[0] != 0xC3 || !strings.ContainsRune(afterWord, charmap.Windows1252.DecodeByte(char[1])))
}

// maxAccentRun is the most accented letters that a Western word has in a row.
const maxAccentRun = 3

// western tells Windows-1252 from other code pages, which give runs of accented letters, or symbols inside words.
func western(runes []rune, legacy []bool) bool {
	run := 0
	for i, r := range runes {
		switch {
		case !legacy[i] || strings.ContainsRune(afterWord+"‘“«ºª°§•\u00ad", r):
			run = 0
		case unicode.Is(unicode.Latin, r) && r != 'ƒ':
			run++
		case r == utf8.RuneError || unicode.IsControl(r),
			i+1 < len(runes) && unicode.IsLetter(runes[i+1]),
			i > 0 && unicode.IsLetter(runes[i-1]) && !strings.ContainsRune("²³®™", r):
			return false
		}
		if run > maxAccentRun {
			return false
		}
	}
	return true
}

// undoMojibake mends UTF-8 that some program read as Windows-1252 and saved again, as in "SÃ£o". Other text stays as it is.
func undoMojibake(text string) string {
	if !strings.ContainsAny(text, "ÃÂâ") {
		return text
	}
	raw := make([]byte, 0, len(text))
	for _, r := range text {
		b, known := charmap.Windows1252.EncodeRune(r)
		if !known && r > unicode.MaxLatin1 {
			return text
		}
		if !known {
			b = byte(r)
		}
		raw = append(raw, b)
	}
	if utf8.Valid(raw) && bytes.ContainsFunc(raw, func(r rune) bool { return r >= utf8.RuneSelf && plainlyUTF8(string(r)) }) {
		return string(raw)
	}
	return text
}
