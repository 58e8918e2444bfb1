// Package blob keeps named, immutable byte strings in a folder or an S3 bucket.
package blob

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"ficha/internal/durable"
)

// ErrMissing means that the store answered, and has no such blob.
var ErrMissing = errors.New("the blob is missing")

// Store is a place for blobs. A Put is durable once it returns; deleting what is absent succeeds.
type Store interface {
	Put(ctx context.Context, name string, data []byte) error
	Get(ctx context.Context, name string) ([]byte, error)
	Delete(ctx context.Context, name string) error
	Ping(ctx context.Context) error
}

// Folder is a Store in a local folder.
type Folder string

// fanOut is how many letters of a name choose its subfolder.
const fanOut = 2

func (f Folder) path(name string) string { return filepath.Join(string(f), name[:fanOut], name) }

// Put implements Store.
func (f Folder) Put(_ context.Context, name string, data []byte) error {
	if err := durable.MakeDir(filepath.Dir(f.path(name))); err != nil {
		return err
	}
	return durable.Replace(f.path(name), data)
}

// Get implements Store.
func (f Folder) Get(_ context.Context, name string) ([]byte, error) {
	data, err := os.ReadFile(f.path(name))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, ErrMissing
	}
	return data, err
}

// Delete implements Store.
func (f Folder) Delete(_ context.Context, name string) error { return durable.Remove(f.path(name)) }

// Ping implements Store.
func (f Folder) Ping(context.Context) error { return durable.MakeDir(string(f)) }
