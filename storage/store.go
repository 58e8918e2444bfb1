// Package storage keeps enrollments in SQL and their files in a blob store, encrypted with a key for each enrollment.
package storage

import (
	"context"
	"crypto/ed25519"
	"errors"
	"fmt"
	"path/filepath"
	"time"

	"ficha/internal/durable"
	"ficha/internal/lang"
	"ficha/internal/seal"
	"ficha/storage/internal/blob"
)

// What the data folder holds.
const (
	databaseFile  = "ficha.db"
	blobFolder    = "blobs"
	masterKeyFile = "master.key"
)

// ErrCorrupt means that something stored is damaged or missing. Trying again will not help.
var ErrCorrupt = seal.ErrCorrupt

// Config says where things are kept. Whatever has no URL is kept in Dir.
type Config struct {
	Dir         string
	DatabaseURL string
	S3URL       string
	// MasterKey holds the master keys, or MasterKeyFile names a file of them. With neither, they are kept in Dir.
	MasterKey     string
	MasterKeyFile string
}

// Store is the system's truth. Any number of processes may share one.
type Store struct {
	config Config
	db     *database
	blobs  blob.Store
	ring   *seal.Ring
	// service is the secret behind keyed hashes, the audit chain and the default signing key.
	service seal.Key
	now     func() time.Time
}

// Open connects to a store, making or upgrading it as needed.
func Open(ctx context.Context, config Config) (*Store, error) {
	s := &Store{config: config, now: func() time.Time { return time.Now().UTC().Truncate(time.Millisecond) }}
	var err error
	if s.local() {
		if err = s.makeDir(); err != nil {
			return nil, err
		}
	}
	if s.db, err = openDatabase(ctx, config); err != nil {
		return nil, err
	}
	for _, step := range []func(context.Context) error{s.db.migrate, s.openBlobs, s.unlock} {
		if err := step(ctx); err != nil {
			return nil, errors.Join(err, s.Close())
		}
	}
	return s, nil
}

func (s *Store) local() bool { return s.config.DatabaseURL == "" || s.config.S3URL == "" }

func (s *Store) makeDir() error {
	if err := durable.MakeDir(s.config.Dir); err != nil {
		return lang.Errorf("cannot make the data folder (%v); choose another with --data",
			"não foi possível criar a pasta de dados (%v); escolha outra com --data", err)
	}
	return nil
}

func (s *Store) openBlobs(ctx context.Context) (err error) {
	if s.config.S3URL == "" {
		s.blobs = blob.Folder(filepath.Join(s.config.Dir, blobFolder))
		return s.blobs.Ping(ctx)
	}
	s.blobs, err = blob.OpenS3(ctx, s.config.S3URL)
	return err
}

// Close releases the database.
func (s *Store) Close() error { return s.db.close() }

// Ping checks that the database and the blob store answer.
func (s *Store) Ping(ctx context.Context) error {
	var seq int64
	if err := queryRow(ctx, s.db.reader, `SELECT audit_seq FROM head`).Scan(&seq); err != nil {
		return fmt.Errorf("database: %w", err)
	}
	if err := s.blobs.Ping(ctx); err != nil {
		return fmt.Errorf("blob store: %w", err)
	}
	return nil
}

// SigningKey returns the installation's own key for signing packages. Every node derives the same one.
func (s *Store) SigningKey() ed25519.PrivateKey {
	return ed25519.NewKeyFromSeed(s.service.MAC("package signing key"))
}

// Exists reports whether Open would find a store, instead of making one.
func (c Config) Exists() bool {
	return c.DatabaseURL != "" || fileExists(filepath.Join(c.Dir, databaseFile))
}
