package loose

import (
	"errors"
	"io"
	"io/fs"
	"os"

	"ficha/internal/lang"
)

// ReadFile reads a file that an operator named, unless it is larger than limit bytes. The caller's error names the file.
func ReadFile(path string, limit int) ([]byte, error) {
	file, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, lang.Errorf("there is no such file: check the path", "o arquivo não existe: confira o caminho")
	}
	if err != nil {
		return nil, err
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, int64(limit)+1))
	if len(data) > limit {
		return nil, lang.Errorf("it is larger than %d KiB: check that it is the right file", "tem mais de %d KiB: confira se é o arquivo certo", limit>>10)
	}
	return data, err
}
