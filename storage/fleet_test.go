//go:build fleet

package storage

import (
	"database/sql"
	"strings"
	"testing"

	"ficha/internal/testenv/services"
)

func TestFleetConformance(t *testing.T) {
	postgres, minio := services.Postgres(t), services.MinIO(t)
	server := must(sql.Open("pgx", postgres.URL))
	defer server.Close()
	conformance(t, func(t *testing.T) Config {
		name := "t" + newID()
		must(server.Exec("CREATE DATABASE " + name))
		return Config{Dir: t.TempDir(), DatabaseURL: strings.Replace(postgres.URL, "/postgres?", "/"+name+"?", 1), S3URL: minio.URL + "/" + name}
	})
}
