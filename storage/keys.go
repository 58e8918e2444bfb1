package storage

import (
	"context"
	"database/sql"
	"errors"
	"io/fs"
	"path/filepath"

	"ficha/enroll"
	"ficha/internal/lang"
	"ficha/internal/seal"
)

const (
	serviceOwner = "service"
	rewrapBatch  = 500
)

// wrappedKey is a row of data_keys. Its fields are empty once the key has been destroyed.
type wrappedKey struct {
	owner    string
	masterID sql.NullString
	wrapped  []byte
}

func (s *Store) unwrap(w wrappedKey) (seal.Key, error) {
	master, err := s.ring.Find(w.masterID.String)
	if err != nil {
		return seal.Key{}, err
	}
	raw, err := master.Open("key/"+w.owner, w.wrapped)
	if err != nil {
		return seal.Key{}, err
	}
	return seal.Key(raw), nil
}

// key returns an owner's data key, or sql.ErrNoRows.
func (s *Store) key(ctx context.Context, q querier, owner string) (seal.Key, error) {
	w := wrappedKey{owner: owner}
	if err := queryRow(ctx, q, `SELECT master_key_id, wrapped FROM data_keys WHERE owner = $1`, owner).Scan(&w.masterID, &w.wrapped); err != nil {
		return seal.Key{}, err
	}
	return s.unwrap(w)
}

// putKey stores a data key under the master key that is current, which only the lock can tell.
func (t *tx) putKey(owner string, key seal.Key) {
	master, err := t.store.ring.Find(t.head.masterKeyID)
	t.fail(err)
	t.exec(`INSERT INTO data_keys (owner, master_key_id, wrapped) VALUES ($1, $2, $3)
		ON CONFLICT (owner) DO UPDATE SET master_key_id = excluded.master_key_id, wrapped = excluded.wrapped`,
		owner, t.head.masterKeyID, master.Seal("key/"+owner, key[:]))
}

func (t *tx) useMasterKey(id string) {
	t.head.masterKeyID = id
	t.exec(`UPDATE head SET master_key_id = $1`, id)
}

// unlock loads the master keys and the service secret, making both for a new store.
func (s *Store) unlock(ctx context.Context) error {
	return s.write(ctx, func(t *tx) (err error) {
		if s.ring, err = s.loadRing(t.head.masterKeyID); err != nil {
			return err
		}
		if t.head.masterKeyID != "" {
			s.service, err = s.key(t.ctx, t.sql, serviceOwner)
			return err
		}
		s.service = seal.NewKey()
		t.useMasterKey(s.ring.Newest().ID())
		t.putKey(serviceOwner, s.service)
		t.audit(enroll.Event{Actor: systemActor, Action: "store.created"}, nil)
		return nil
	})
}

func (s *Store) loadRing(currentID string) (*seal.Ring, error) {
	switch {
	case s.config.MasterKey != "":
		return seal.ParseRing(s.config.MasterKey)
	case s.config.MasterKeyFile != "":
		return seal.LoadRing(s.config.MasterKeyFile)
	}
	path := filepath.Join(s.config.Dir, masterKeyFile)
	ring, err := seal.LoadRing(path)
	if !errors.Is(err, fs.ErrNotExist) {
		return ring, err
	}
	if currentID != "" {
		return nil, seal.Lacking(currentID)
	}
	if err := s.makeDir(); err != nil {
		return nil, err
	}
	return seal.CreateRing(path)
}

// NewMasterKey returns a random master key, as the key file holds it.
func NewMasterKey() string { return seal.NewKey().Text() }

// RotateMasterKey wraps every data key with the last master key, and returns its ID and how many it wrapped again.
// The embedded store adds that key to its file itself; a fleet must be given it first, on every node.
// The service stays up meanwhile, and an interrupted rotation resumes.
func (s *Store) RotateMasterKey(ctx context.Context, actor enroll.Actor) (id string, rewrapped int, err error) {
	err = s.write(ctx, func(t *tx) error {
		unfinished := len(t.staleKeys()) > 0
		if s.ring.Newest().ID() == t.head.masterKeyID && !unfinished {
			if s.db.postgres || s.ring.Path() == "" {
				return lang.Errorf("the last master key is already in use; add one from ficha keys generate after it, on every node, and run this again",
					"a última chave mestra já está em uso; acrescente uma de ficha keys generate depois dela, em todos os nós, e repita o comando")
			}
			t.fail(s.ring.Grow())
		}
		id = s.ring.Newest().ID()
		t.useMasterKey(id)
		t.audit(enroll.Event{Actor: actor.Name, Action: "master_key.rotated", Detail: id}, nil)
		return nil
	})
	for n := rewrapBatch; err == nil && n == rewrapBatch; rewrapped += n {
		err = s.write(ctx, func(t *tx) error {
			stale := t.staleKeys()
			for _, w := range stale {
				key, err := s.unwrap(w)
				t.fail(err)
				t.putKey(w.owner, key)
			}
			n = len(stale)
			return nil
		})
	}
	if err != nil {
		return "", 0, err
	}
	return id, rewrapped, s.db.forget(ctx)
}

func (t *tx) staleKeys() []wrappedKey {
	stale, err := collect(t.ctx, t.sql, func(w *wrappedKey) []any { return []any{&w.owner, &w.masterID, &w.wrapped} },
		`SELECT owner, master_key_id, wrapped FROM data_keys WHERE master_key_id < $1 OR master_key_id > $1 LIMIT $2`, t.head.masterKeyID, rewrapBatch)
	t.fail(err)
	return stale
}

// forget empties SQLite's write-ahead log, which still holds the keys that were just deleted or replaced.
func (db *database) forget(ctx context.Context) error {
	if db.postgres {
		return nil
	}
	_, err := db.writer.ExecContext(ctx, `PRAGMA wal_checkpoint(TRUNCATE)`)
	return err
}
