// Package durable writes private files so that a crash or a power cut leaves each one whole or absent.
package durable

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Replace writes a file, over any that is there.
func Replace(path string, data []byte) error { return write(path, os.Rename, all(data)) }

// Create writes a file, and fails with fs.ErrExist if one is there.
func Create(path string, data []byte) error { return write(path, os.Link, all(data)) }

// Stream is Replace for a file too large to hold in memory.
func Stream(path string, fill func(io.Writer) error) error { return write(path, os.Rename, fill) }

// Remove deletes a file, and whatever an interrupted write of it left behind.
func Remove(path string) error {
	leftovers, _ := filepath.Glob(filepath.Join(filepath.Dir(path), partialPattern(path)))
	for _, name := range append(leftovers, path) {
		if err := os.Remove(name); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return nil
}

// MakeDir makes a private folder and any missing parents.
func MakeDir(dir string) error {
	if _, err := os.Stat(dir); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	if err := MakeDir(filepath.Dir(dir)); err != nil {
		return err
	}
	if err := os.Mkdir(dir, 0o700); err != nil && !errors.Is(err, fs.ErrExist) {
		return err
	}
	return syncDir(filepath.Dir(dir))
}

func all(data []byte) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	}
}

func partialPattern(path string) string { return "." + filepath.Base(path) + ".*.partial" }

func write(path string, publish func(from, to string) error, fill func(io.Writer) error) error {
	f, err := os.CreateTemp(filepath.Dir(path), partialPattern(path))
	if err != nil {
		return err
	}
	defer os.Remove(f.Name())
	if err := errors.Join(fill(f), f.Sync(), f.Close()); err != nil {
		return err
	}
	if err := publish(f.Name(), path); err != nil {
		return err
	}
	return syncDir(filepath.Dir(path))
}

func syncDir(path string) error {
	dir, err := os.Open(path)
	if err != nil {
		return err
	}
	return errors.Join(dir.Sync(), dir.Close())
}
