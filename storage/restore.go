package storage

import (
	"archive/tar"
	"cmp"
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"ficha/enroll"
	"ficha/internal/durable"
	"ficha/internal/lang"
	"ficha/storage/internal/blob"
)

const maxBlobInBackup = maxStoredBytes

// Restore makes an embedded store from a backup, in a folder that has none, and returns how many enrollments it holds.
// It reads everything back first. If only some enrollments are damaged, it restores the rest and names those in its error.
func Restore(ctx context.Context, actor enroll.Actor, config Config, backup io.Reader) (int, error) {
	if config.DatabaseURL != "" || config.S3URL != "" {
		return 0, errNotEmbedded
	}
	if config.Exists() {
		return 0, lang.Errorf("%s already holds a store; restore into a new folder with --data", "%s já contém um armazenamento; restaure em uma pasta nova com --data", config.Dir)
	}
	if err := durable.MakeDir(config.Dir); err != nil {
		return 0, err
	}
	staging, err := os.MkdirTemp(config.Dir, ".restore-")
	if err != nil {
		return 0, err
	}
	defer os.RemoveAll(staging)
	if err := unpackBackup(ctx, staging, backup); err != nil {
		return 0, lang.Errorf("this is not a whole ficha backup (%v)", "este não é um backup íntegro do ficha (%v)", err)
	}
	n, damaged, err := checkRestored(ctx, actor, config, staging)
	if err != nil {
		return 0, err
	}
	// The database goes last, since it is what makes the folder a store.
	for _, name := range []string{masterKeyFile, blobFolder, databaseFile} {
		if err := os.Rename(filepath.Join(staging, name), filepath.Join(config.Dir, name)); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return 0, err
		}
	}
	if len(damaged) > 0 {
		return n, lang.Errorf("restored, but the backup lacks whole files for these enrollments, which were damaged or were erased while it was made: %v",
			"restaurado, mas o backup não tem os arquivos íntegros destes cadastros, danificados ou eliminados enquanto era feito: %v", damaged)
	}
	return n, nil
}

func unpackBackup(ctx context.Context, dir string, backup io.Reader) error {
	archive := tar.NewReader(backup)
	for ctx.Err() == nil {
		header, err := archive.Next()
		if err != nil {
			return err
		}
		switch name, isBlob := strings.CutPrefix(header.Name, blobFolder+"/"); {
		case header.Name == backupEnd && (Config{Dir: dir}).Exists():
			return nil
		case header.Name == databaseFile, header.Name == masterKeyFile:
			err = durable.Stream(filepath.Join(dir, name), func(w io.Writer) error { _, err := io.Copy(w, archive); return err })
		case isBlob && wellFormedBlobName(name) && header.Size <= maxBlobInBackup:
			var envelope []byte
			if envelope, err = io.ReadAll(archive); err == nil {
				err = blob.Folder(filepath.Join(dir, blobFolder)).Put(ctx, name, envelope)
			}
		default:
			err = lang.Errorf("it holds %.60q", "contém %.60q", header.Name)
		}
		if err != nil {
			return err
		}
	}
	return ctx.Err()
}

func checkRestored(ctx context.Context, actor enroll.Actor, config Config, staging string) (n int, damaged []string, err error) {
	if own := filepath.Join(config.Dir, masterKeyFile); fileExists(own) {
		// The key that the operator put there stays, and is the one that has to open the store.
		if err := durable.Remove(filepath.Join(staging, masterKeyFile)); err != nil {
			return 0, nil, err
		}
		config.MasterKeyFile = cmp.Or(config.MasterKeyFile, own)
	}
	config.Dir = staging
	s, err := Open(ctx, config)
	if err != nil {
		return 0, nil, err
	}
	defer func() { err = errors.Join(err, s.db.forget(ctx), s.Close()) }()
	if _, _, err := s.VerifyAudit(ctx, ""); err != nil {
		return 0, nil, err
	}
	err = s.EachID(ctx, "", func(id string) error {
		n++
		err := s.Scrub(ctx, id)
		if errors.Is(err, ErrCorrupt) {
			damaged, err = append(damaged, id), nil
		}
		return err
	})
	return n, damaged, errors.Join(err, s.logEvent(ctx, actor, "store.restored"))
}

func fileExists(path string) bool {
	_, err := os.Stat(path)
	return !errors.Is(err, fs.ErrNotExist)
}
