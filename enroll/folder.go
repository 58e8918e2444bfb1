package enroll

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"ficha/capture"
	"ficha/internal/lang"
)

// litter is what desktops leave in folders, besides hidden files.
var litter = []string{"thumbs.db", "desktop.ini", "ehthumbs.db"}

// ReadFolder reads an enrollment folder. It also returns the names of the files that fit no slot.
func ReadFolder(dir string, dpi int) (files map[capture.Slot]File, ignored []string, err error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, nil, lang.Errorf("cannot read the folder %s (%v); name a folder that holds record.json and the captures",
			"não foi possível ler a pasta %s (%v); indique uma pasta com record.json e as capturas", dir, withoutPath(err))
	}
	files = map[capture.Slot]File{}
	names, room := map[capture.Slot]string{}, capture.MaxBytes
	for _, entry := range entries {
		name := entry.Name()
		if entry.IsDir() || strings.HasPrefix(name, ".") || slices.Contains(litter, strings.ToLower(name)) {
			continue
		}
		slot, ok := capture.ParseSlot(name)
		if !ok {
			ignored = append(ignored, name)
			continue
		}
		if other, taken := names[slot]; taken {
			return nil, nil, refuse(Invalid, "%s and %s are both for %s; remove one of them.",
				"%s e %s são ambos para %s; remova um deles.", other, name, slot)
		}
		data, err := readAtMost(filepath.Join(dir, name), room)
		if err != nil {
			return nil, nil, err
		}
		files[slot], names[slot], room = File{Data: data, DPI: dpi}, name, room-len(data)
	}
	return files, ignored, nil
}

func readAtMost(path string, limit int) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	if info, err := f.Stat(); err == nil && info.Size() > int64(limit) {
		return nil, ErrUploadTooLarge
	}
	data, err := io.ReadAll(io.LimitReader(f, int64(limit)+1))
	if len(data) > limit {
		return nil, ErrUploadTooLarge
	}
	return data, err
}

func withoutPath(err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return e.Err
	}
	return err
}
