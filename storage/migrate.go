package storage

import (
	"context"
	"embed"
	"fmt"
	"io/fs"

	"ficha/internal/lang"
)

// Migrations run in the order of their names, and a released one never changes.
//
//go:embed migrations/*.sql
var migrations embed.FS

const migrationLock = 0x6669636861 // "ficha"

// migrate applies what the database lacks, in one transaction.
func (db *database) migrate(ctx context.Context) error {
	names, err := fs.Glob(migrations, "migrations/*.sql")
	if err != nil {
		return err
	}
	sqlTx, err := db.writer.BeginTx(ctx, nil)
	if err != nil {
		return err
	}
	defer func() { _ = sqlTx.Rollback() }()
	t := &tx{ctx: ctx, sql: sqlTx}
	if db.postgres {
		t.exec(`SELECT pg_advisory_xact_lock($1)`, int64(migrationLock))
	}
	t.exec(`CREATE TABLE IF NOT EXISTS schema_versions (version INTEGER PRIMARY KEY)`)
	var applied int
	t.scan(`SELECT COALESCE(MAX(version), 0) FROM schema_versions`, nil, &applied)
	if applied > len(names) {
		return lang.Errorf("the database has schema version %d and this release knows %d; install the newer ficha",
			"o banco tem a versão %d do esquema e esta edição conhece a %d; instale o ficha mais novo", applied, len(names))
	}
	for i := applied; i < len(names); i++ {
		script, err := migrations.ReadFile(names[i])
		if err != nil {
			return err
		}
		t.exec(string(script))
		t.exec(`INSERT INTO schema_versions (version) VALUES ($1)`, i+1)
	}
	if t.err != nil {
		return fmt.Errorf("migrating the database: %w", t.err)
	}
	return sqlTx.Commit()
}
