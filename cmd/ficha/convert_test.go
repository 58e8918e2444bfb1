package main

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"ficha/internal/lang"
)

func TestConvertInspectAndSheet(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	in, broken, record := filepath.Join(dir, "in.pgm"), filepath.Join(dir, "broken.pgm"), filepath.Join(dir, "out.fir")
	if err := errors.Join(os.WriteFile(in, []byte("P5 3 2 255\nabcdef"), 0o600), os.WriteFile(broken, []byte("P5 3 2 255\nab"), 0o600)); err != nil {
		t.Fatal(err)
	}
	for _, step := range []struct {
		args []string
		says string
		want error
	}{
		{[]string{"convert", in, record, "--dpi", "500", "--slot", "dedo-3"}, record, nil},
		{[]string{"inspect", record}, "finger-3  png, 3x2, 500 dpi", nil},
		{[]string{"inspect", "--json", broken, record}, `"standard":"ISO/IEC 19794-4:2011"`, errRejected},
		{[]string{"convert", "--json", broken, record}, `"code":"file.unreadable"`, errRejected},
		{[]string{"sheet", "--lang", "pt-BR", filepath.Join(dir, "sheet.pdf")}, "tamanho real", nil},
	} {
		var printed bytes.Buffer
		err := run(t.Context(), step.args, &output{stdout: &printed, stderr: &printed, lang: lang.English})
		if !errors.Is(err, step.want) || !strings.Contains(printed.String(), step.says) {
			t.Errorf("%v: %v\n%s", step.args, err, &printed)
		}
	}
}
