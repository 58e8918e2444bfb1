package capture

import (
	"bytes"
	"encoding/base64"
	"regexp"
	"strings"
)

var (
	dataURIPrefix = regexp.MustCompile(`(?i)^data:[^,]*;\s*base64\s*,`)
	// base64Spellings undoes line breaks, the URL alphabet, and the escapes of JSON strings and URLs.
	base64Spellings = strings.NewReplacer(" ", "", "\t", "", "\r", "", "\n", "", `\r`, "", `\n`, "", `\/`, "/", "-", "+", "_", "/",
		"%2B", "+", "%2b", "+", "%2F", "/", "%2f", "/", "%3D", "=", "%3d", "=", `\u002B`, "+", `\u002b`, "+", `\u003D`, "=", `\u003d`, "=")
	armourLine = regexp.MustCompile(`-----(BEGIN|END) [A-Z0-9 ]+-----`)
)

// FromBase64 decodes base64 however it was saved: in either alphabet, with or without padding, line breaks, quotes,
// a data: prefix or a byte-order mark. It returns anything else as it is.
func FromBase64(data []byte) []byte {
	// A PGM in text would pass for base64.
	if Sniff(data) != Unknown || !isText(head(data)) {
		return data
	}
	text := bytes.Trim(withoutByteOrderMark(data), " \t\r\n\"'\x00")
	text = text[len(dataURIPrefix.Find(head(text))):]
	if bytes.HasPrefix(text, []byte("-----BEGIN")) { // As Windows' certutil writes it.
		text = armourLine.ReplaceAll(text, nil)
	}
	decoded, err := base64.RawStdEncoding.DecodeString(strings.TrimRight(base64Spellings.Replace(string(text)), "="))
	if err != nil || len(decoded) == 0 {
		return data
	}
	return decoded
}

func isText(data []byte) bool {
	return !bytes.ContainsFunc(withoutByteOrderMark(data), func(r rune) bool { return r > '~' || r < '\t' && r != 0 })
}

// withoutByteOrderMark also narrows UTF-16, as PowerShell writes it, on the assumption that it is ASCII.
func withoutByteOrderMark(text []byte) []byte {
	if startsWith("\xFF\xFE", "\xFE\xFF")(text) {
		return bytes.ReplaceAll(text[2:], []byte{0}, nil)
	}
	return bytes.TrimPrefix(text, []byte("\uFEFF"))
}
