package storage

import (
	"archive/tar"
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"

	"ficha/enroll"
	"ficha/internal/lang"
	"ficha/storage/internal/blob"
)

// A backup is a tar of the database, then perhaps the master keys, then the blobs, then this empty file.
const backupEnd = "ficha-backup-1"

var errNotEmbedded = lang.Errorf("this is for the embedded store; for a fleet use pg_dump, and then copy the bucket",
	"isto é para o armazenamento embutido; em uma frota use pg_dump e depois copie o bucket")

// Backup writes the embedded store as it is at one instant. The service may go on running.
func (s *Store) Backup(ctx context.Context, actor enroll.Actor, w io.Writer, withKey bool) error {
	if s.config.DatabaseURL != "" || s.config.S3URL != "" {
		return errNotEmbedded
	}
	if err := s.logEvent(ctx, actor, "store.backed_up"); err != nil {
		return err
	}
	dir, err := os.MkdirTemp(s.config.Dir, ".backup-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	path := filepath.Join(dir, databaseFile)
	if _, err := s.db.reader.ExecContext(ctx, `VACUUM INTO $1`, path); err != nil {
		return err
	}
	archive := tar.NewWriter(w)
	if err := addFile(archive, path); err != nil {
		return err
	}
	if withKey {
		if err := addBytes(archive, masterKeyFile, s.ring.Text()); err != nil {
			return err
		}
	}
	snapshot := *s
	if snapshot.db, err = openDatabase(ctx, Config{Dir: dir}); err != nil {
		return err
	}
	defer snapshot.Close()
	if err := snapshot.EachID(ctx, "", func(id string) error { return snapshot.addBlobs(ctx, archive, id) }); err != nil {
		return err
	}
	return errors.Join(addBytes(archive, backupEnd, nil), archive.Close())
}

func (s *Store) logEvent(ctx context.Context, actor enroll.Actor, action string) error {
	return s.write(ctx, func(t *tx) error {
		t.audit(enroll.Event{Actor: actor.Name, Action: action}, nil)
		return nil
	})
}

// addBlobs leaves out a blob that is gone: its enrollment was erased since the snapshot, or it was lost, and Restore will say so.
func (s *Store) addBlobs(ctx context.Context, archive *tar.Writer, id string) error {
	e, err := s.load(ctx, s.db.reader, id)
	if err != nil {
		return err
	}
	e.Memo = "" // Only a cache.
	for _, name := range e.blobs() {
		envelope, err := s.blobs.Get(ctx, name)
		if err == nil {
			err = addBytes(archive, blobFolder+"/"+name, envelope)
		}
		if err != nil && !errors.Is(err, blob.ErrMissing) {
			return err
		}
	}
	return nil
}

func addFile(archive *tar.Writer, path string) error {
	f, err := os.Open(path)
	if err != nil {
		return err
	}
	defer f.Close()
	info, err := f.Stat()
	if err != nil {
		return err
	}
	if err := archive.WriteHeader(&tar.Header{Name: info.Name(), Mode: 0o600, Size: info.Size()}); err != nil {
		return err
	}
	_, err = io.Copy(archive, f)
	return err
}

func addBytes(archive *tar.Writer, name string, data []byte) error {
	if err := archive.WriteHeader(&tar.Header{Name: name, Mode: 0o600, Size: int64(len(data))}); err != nil {
		return err
	}
	_, err := archive.Write(data)
	return err
}

func wellFormedBlobName(name string) bool {
	enrollment, own, _ := strings.Cut(name, "-")
	return wellFormedID(enrollment) && wellFormedID(own)
}
