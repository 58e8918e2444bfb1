package storage

import (
	"context"
	"database/sql"
	"errors"
	"time"
)

// tx is a transaction that holds the store's one lock. After its first error its methods do nothing,
// and write returns that error.
type tx struct {
	ctx   context.Context
	sql   *sql.Tx
	err   error
	store *Store
	now   time.Time
	head  head
}

type head struct {
	masterKeyID string
	auditSeq    int64
	auditMAC    []byte
	auditSeal   []byte
}

// write runs change in a transaction. The audit chain needs one order of all changes, so all take the same lock,
// and sequence numbers therefore become visible in order. A caller that hangs up does not leave the commit in doubt.
func (s *Store) write(ctx context.Context, change func(*tx) error) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), writeTimeout)
	defer cancel()
	sqlTx, err := s.db.writer.BeginTx(ctx, nil)
	if err != nil {
		return err
	}
	defer func() { _ = sqlTx.Rollback() }()
	t := &tx{ctx: ctx, sql: sqlTx, store: s}
	lock := `SELECT master_key_id, audit_seq, audit_mac, audit_seal FROM head`
	if s.db.postgres {
		lock += ` FOR UPDATE`
	}
	if !t.scan(lock, nil, &t.head.masterKeyID, &t.head.auditSeq, &t.head.auditMAC, &t.head.auditSeal) {
		t.fail(ErrCorrupt)
		return t.err
	}
	t.now = s.now()
	t.fail(change(t))
	if t.err != nil {
		return t.err
	}
	return sqlTx.Commit()
}

func (t *tx) fail(err error) {
	if t.err == nil {
		t.err = err
	}
}

// exec returns how many rows a statement changed.
func (t *tx) exec(query string, args ...any) int64 {
	if t.err != nil {
		return 0
	}
	result, err := t.sql.ExecContext(t.ctx, query, args...)
	if t.fail(err); err != nil {
		return 0
	}
	n, _ := result.RowsAffected() // Both drivers always know.
	return n
}

// scan reads one row, and reports whether there was one.
func (t *tx) scan(query string, args []any, into ...any) bool {
	if t.err != nil {
		return false
	}
	err := t.sql.QueryRowContext(t.ctx, query, args...).Scan(into...)
	if !errors.Is(err, sql.ErrNoRows) {
		t.fail(err)
	}
	return err == nil
}

// next returns the next number of a sequence, from 1 and without gaps.
func (t *tx) next(name string) (n int64) {
	t.scan(`INSERT INTO counters (name, n) VALUES ($1, 1) ON CONFLICT (name) DO UPDATE SET n = counters.n + 1 RETURNING n`, []any{name}, &n)
	return n
}
