package storage

import (
	"context"
	"database/sql"
	"errors"
	"net/url"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/stdlib"
	_ "modernc.org/sqlite" // The embedded database.

	"ficha/internal/lang"
)

const (
	maxConnections = 8
	connectTimeout = 5 * time.Second
	// A database that hangs must look like one that is down, or leases and sweeps would hang with it.
	readTimeout  = 15 * time.Second
	writeTimeout = 20 * time.Second
	// A node that freezes while it holds the lock loses its connection, so that the others go on.
	idleInTransactionMS = "10000"
	// FULL syncs every commit; secure_delete overwrites the keys that erasure deletes.
	sqliteOptions = "_pragma=busy_timeout(15000)&_pragma=synchronous(FULL)&_pragma=secure_delete(ON)"
)

// database is SQLite or PostgreSQL. Writers queue for one connection, as they would for the lock anyway.
type database struct {
	reader, writer *sql.DB
	// jobs renews leases, which must not wait behind PostgreSQL's writers.
	jobs     *sql.DB
	postgres bool
}

func openDatabase(ctx context.Context, config Config) (db *database, err error) {
	if config.DatabaseURL == "" {
		db, err = openSQLite(ctx, filepath.Join(config.Dir, databaseFile))
	} else {
		db, err = openPostgres(ctx, config.DatabaseURL)
	}
	if err != nil {
		return nil, err
	}
	db.reader.SetMaxOpenConns(maxConnections)
	db.reader.SetMaxIdleConns(maxConnections)
	db.writer.SetMaxOpenConns(1)
	return db, nil
}

func openSQLite(ctx context.Context, path string) (*database, error) {
	path, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	// Turning WAL on ignores the busy timeout, so processes that start together take turns.
	unlock, err := lockFolder(filepath.Dir(path))
	if err != nil {
		return nil, err
	}
	defer unlock()
	dsn := (&url.URL{Scheme: "file", Path: path, RawQuery: sqliteOptions}).String()
	reader, _ := sql.Open("sqlite", dsn) // It fails only for an unknown driver.
	writer, _ := sql.Open("sqlite", dsn+"&_txlock=immediate&_pragma=journal_mode(WAL)")
	db := &database{reader: reader, writer: writer, jobs: writer}
	if err := writer.PingContext(ctx); err != nil {
		return nil, errors.Join(lang.Errorf("cannot open %s (%v); check the folder's owner and its free space",
			"não foi possível abrir %s (%v); confira o dono da pasta e o espaço livre", path, err), db.close())
	}
	for _, suffix := range []string{"", "-wal", "-shm"} {
		_ = os.Chmod(path+suffix, 0o600) // Only the owner can, and the content is encrypted in any case.
	}
	return db, nil
}

func openPostgres(ctx context.Context, address string) (*database, error) {
	config, err := pgx.ParseConfig(address)
	if err != nil {
		return nil, lang.Errorf("FICHA_DATABASE_URL must look like postgres://USER:PASSWORD@host:5432/database",
			"FICHA_DATABASE_URL deve ter a forma postgres://USUARIO:SENHA@host:5432/banco")
	}
	if config.ConnectTimeout == 0 {
		config.ConnectTimeout = connectTimeout
	}
	config.RuntimeParams["idle_in_transaction_session_timeout"] = idleInTransactionMS
	reader := stdlib.OpenDB(*config)
	db := &database{reader: reader, writer: stdlib.OpenDB(*config), jobs: reader, postgres: true}
	if err := db.writer.PingContext(ctx); err != nil {
		return nil, errors.Join(lang.Errorf("cannot reach PostgreSQL (%v); check FICHA_DATABASE_URL and that the server runs",
			"não foi possível acessar o PostgreSQL (%v); confira FICHA_DATABASE_URL e se o servidor está no ar", err), db.close())
	}
	return db, nil
}

func (db *database) close() error { return errors.Join(db.reader.Close(), db.writer.Close()) }

// querier is a pool or a transaction.
type querier interface {
	QueryContext(ctx context.Context, query string, args ...any) (*sql.Rows, error)
	QueryRowContext(ctx context.Context, query string, args ...any) *sql.Row
}

// collect reads every row of a query. fields returns where the columns of one row go.
func collect[T any](ctx context.Context, q querier, fields func(*T) []any, query string, args ...any) ([]T, error) {
	ctx, cancel := context.WithTimeout(ctx, readTimeout)
	defer cancel()
	rows, err := q.QueryContext(ctx, query, args...)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	all := []T{}
	for rows.Next() {
		var item T
		if err := rows.Scan(fields(&item)...); err != nil {
			return nil, err
		}
		all = append(all, item)
	}
	return all, rows.Err()
}

// oneRow is a query of one row, which runs when it is scanned.
type oneRow func(into ...any) error

// Scan returns sql.ErrNoRows if there is none.
func (r oneRow) Scan(into ...any) error { return r(into...) }

func queryRow(ctx context.Context, q querier, query string, args ...any) oneRow {
	return func(into ...any) error {
		ctx, cancel := context.WithTimeout(ctx, readTimeout)
		defer cancel()
		return q.QueryRowContext(ctx, query, args...).Scan(into...)
	}
}

func column[T any](v *T) []any { return []any{v} }

// changedOne runs a conditional update outside the lock, and reports whether its condition held.
func (db *database) changedOne(ctx context.Context, query string, args ...any) (bool, error) {
	ctx, cancel := context.WithTimeout(ctx, writeTimeout)
	defer cancel()
	result, err := db.jobs.ExecContext(ctx, query, args...)
	if err != nil {
		return false, err
	}
	n, err := result.RowsAffected()
	return n == 1, err
}

// millis scans a column of Unix milliseconds into a time.
type millis struct{ *time.Time }

func (m millis) Scan(value any) error {
	ms, ok := value.(int64)
	if !ok {
		return ErrCorrupt
	}
	*m.Time = time.UnixMilli(ms).UTC()
	return nil
}

// placeholders returns "$first, ..., $last".
func placeholders(first, last int) string {
	var marks []string
	for n := first; n <= last; n++ {
		marks = append(marks, "$"+strconv.Itoa(n))
	}
	return strings.Join(marks, ", ")
}

func flag(b bool) int {
	if b {
		return 1
	}
	return 0
}
