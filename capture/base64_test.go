package capture

import (
	"bytes"
	"encoding/base64"
	"math/rand/v2"
	"net/url"
	"regexp"
	"strings"
	"testing"
)

func TestBase64HoweverItWasSaved(t *testing.T) {
	random, lines := rand.NewChaCha8([32]byte{}), regexp.MustCompile(".{64}")
	for size := 1; size < 1200; size += 7 {
		file := make([]byte, size)
		_, _ = random.Read(file)
		file = append([]byte("\xFF\xD8\xFF"), file...)
		text := base64.StdEncoding.EncodeToString(file)
		for name, saved := range map[string]string{
			"plain":       text,
			"URL":         base64.RawURLEncoding.EncodeToString(file),
			"data URI":    "data:image/jpeg;base64," + text,
			"odd URI":     " DATA:image/jpeg;name=a.jpg;BASE64, " + url.QueryEscape(text),
			"mail":        lines.ReplaceAllString(text, "$0\r\n") + "\n",
			"JSON string": `"data:image\/jpeg;base64,` + strings.ReplaceAll(lines.ReplaceAllString(text, `$0\n`), "/", `\/`) + `"`,
			"Notepad":     "\uFEFF" + text,
			"PowerShell":  "\xFF\xFE" + strings.Join(strings.Split(text+"\r\n", ""), "\x00") + "\x00",
			"certutil":    "-----BEGIN CERTIFICATE-----\r\n" + text + "\r\n-----END CERTIFICATE-----\r\n",
		} {
			if !bytes.Equal(FromBase64([]byte(saved)), file) {
				t.Fatalf("%s, %d bytes: not decoded", name, size)
			}
		}
	}
}

func TestWhatIsNotBase64IsLeftAlone(t *testing.T) {
	for _, text := range []string{"", " \n", "====", `{"cpf": "1"}`, "P2 2 1 255 0 255 ", "olá", "\x00\x01\x02\x03", "QUJD!", "data:text/plain,ABCD"} {
		if got := FromBase64([]byte(text)); string(got) != text {
			t.Errorf("%q became %q", text, got)
		}
	}
}
