package convert

import (
	"errors"
	"os"
	"path/filepath"
	"strings"

	"ficha/internal/lang"
)

func save(files []file, in, out string, asFolder bool) (written []string, err error) {
	extension, dir := filepath.Ext(out), filepath.Dir(out)
	if asFolder {
		dir = out
		// Files of two applicants must never end up in one folder.
		if entries, _ := os.ReadDir(out); len(entries) > 0 {
			return nil, lang.Errorf("the folder %s is not empty; name a new one", "a pasta %s não está vazia; indique uma nova", out)
		}
	}
	source, _ := os.Stat(in)
	for _, f := range files {
		path := strings.TrimSuffix(out, extension) + f.suffix + extension
		if asFolder {
			path = filepath.Join(out, f.suffix)
		}
		if existing, err := os.Stat(path); err == nil && os.SameFile(source, existing) {
			return nil, lang.Errorf("%s would replace the original; choose another name", "%s substituiria o original; escolha outro nome", path)
		}
		written = append(written, path)
	}
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return nil, err
	}
	for i, path := range written {
		if err := replace(path, files[i].data); err != nil {
			return written[:i], lang.Errorf("cannot write %s (%v)", "não foi possível gravar %s (%v)", path, err)
		}
	}
	return written, nil
}

// replace leaves the old file or the new one, never a part. Only its owner can read the new one.
func replace(path string, data []byte) error {
	temporary, err := os.CreateTemp(filepath.Dir(path), ".ficha-*")
	if err != nil {
		return err
	}
	defer os.Remove(temporary.Name())
	_, err = temporary.Write(data)
	if err := errors.Join(err, temporary.Close()); err != nil {
		return err
	}
	return os.Rename(temporary.Name(), path)
}
