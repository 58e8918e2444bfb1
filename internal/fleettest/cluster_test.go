package fleettest

import (
	"bytes"
	"database/sql"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	_ "github.com/jackc/pgx/v5/stdlib"
	_ "modernc.org/sqlite"

	"ficha/enroll/client"
	"ficha/internal/testenv"
	"ficha/internal/testenv/services"
	"ficha/storage"
)

const (
	// patience bounds every wait, so that a test ends by itself. Nothing that works comes near it.
	patience  = 4 * time.Minute
	pollPause = 5 * time.Millisecond
)

// cluster is one installation of ficha.
type cluster struct {
	testing.TB
	// home is the processes' working directory, and holds their logs.
	home, data, keyFile string
	env                 []string
	// These are nil for the embedded default.
	postgres, redis, minio *services.Service
	db                     *sql.DB
	apis, workers          []*node
}

func embedded(t testing.TB, data string) *cluster {
	c := &cluster{TB: t, home: t.TempDir(), data: data, keyFile: filepath.Join(data, "master.key"), env: []string{"FICHA_DATA=" + data}}
	c.openDatabase("sqlite", "file:"+filepath.Join(data, "ficha.db")+"?mode=ro&_pragma=busy_timeout(15000)")
	// A connection left open would keep SQLite's shared index alive, and spare a killed server its recovery.
	c.db.SetMaxIdleConns(0)
	return c
}

func fleet(t testing.TB) *cluster {
	c := &cluster{TB: t, home: t.TempDir(), postgres: services.Postgres(t), redis: services.Redis(t), minio: services.MinIO(t)}
	c.keyFile = c.write("master.key", []byte(storage.NewMasterKey()))
	c.env = []string{"FICHA_DATABASE_URL=" + c.postgres.URL, "FICHA_REDIS_URL=" + c.redis.URL, "FICHA_S3_URL=" + c.minio.URL, "FICHA_MASTER_KEY_FILE=" + c.keyFile}
	c.openDatabase("pgx", c.postgres.URL)
	return c
}

func (c *cluster) openDatabase(driver, address string) {
	db, err := sql.Open(driver, address)
	c.check(err)
	c.db = db
	c.Cleanup(func() { _ = db.Close() })
}

func (c *cluster) check(err error) {
	c.Helper()
	if err != nil {
		c.Fatal(err)
	}
}

func (c *cluster) write(name string, data []byte) string {
	c.Helper()
	path := filepath.Join(c.home, name)
	c.check(os.MkdirAll(filepath.Dir(path), 0o700))
	c.check(os.WriteFile(path, data, 0o600))
	return path
}

func (c *cluster) command(args ...string) *exec.Cmd {
	cmd := exec.Command(testenv.Bin(c, "ficha"), args...)
	cmd.Dir, cmd.Env = c.home, append([]string{"HOME=" + c.home, "PATH=" + os.Getenv("PATH")}, c.env...)
	return cmd
}

// run checks a command's exit status, and returns what it printed.
func (c *cluster) run(status int, args ...string) string {
	c.Helper()
	var stdout, stderr bytes.Buffer
	cmd := c.command(args...)
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	if err := cmd.Run(); cmd.ProcessState.ExitCode() != status {
		c.Fatalf("ficha %s: %v, want status %d\n%.3000s\n%.3000s", strings.Join(args, " "), err, status, &stdout, &stderr)
	}
	return strings.TrimSpace(stdout.String())
}

func (c *cluster) token(role string) string {
	c.Helper()
	return c.run(0, "token", "create", "--role", role, "--name", role)
}

// as returns a client of the first API node, with a new token whose name is its role.
func (c *cluster) as(role string) *client.Client {
	c.Helper()
	server, err := client.New(c.apis[0].url(), c.token(role))
	c.check(err)
	server.Patience = patience
	return server
}

// column returns the first column of a query's rows.
func (c *cluster) column(query string, args ...any) (values []string) {
	c.Helper()
	rows, err := c.db.QueryContext(c.Context(), query, args...)
	c.check(err)
	defer rows.Close()
	for rows.Next() {
		var value string
		c.check(rows.Scan(&value))
		values = append(values, value)
	}
	c.check(rows.Err())
	return values
}

func (c *cluster) number(query string, args ...any) int {
	c.Helper()
	n, err := strconv.Atoi(c.column(query, args...)[0])
	c.check(err)
	return n
}

// blobFolder is where the blobs lie: each is a file in the embedded store, and a folder in MinIO.
func (c *cluster) blobFolder() string {
	if c.minio != nil {
		return filepath.Join(c.minio.Dir, "data", "ficha")
	}
	return filepath.Join(c.data, "blobs")
}

// eachFile visits the files under a folder, less those that vanish meanwhile.
func eachFile(dir string, visit func(path string, size int64)) {
	_ = filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Type().IsRegular() {
			if info, err := entry.Info(); err == nil {
				visit(path, info.Size())
			}
		}
		return nil
	})
}

// within reports whether something came to pass in time.
func within(limit time.Duration, happened func() bool) bool {
	for giveUp, pause := time.Now().Add(limit), pollPause; !happened(); pause = min(pause+time.Millisecond, 10*pollPause) {
		if time.Now().After(giveUp) {
			return false
		}
		time.Sleep(pause)
	}
	return true
}

func (c *cluster) await(what string, happened func() bool) {
	c.Helper()
	if !within(patience, happened) {
		c.Fatalf("gave up waiting for %s", what)
	}
}

// size returns the number in a variable, or else the full size.
func size(t testing.TB, variable string, full int) int {
	t.Helper()
	n := full
	if text := os.Getenv(variable); text != "" {
		if _, err := fmt.Sscan(text, &n); err != nil || n < 1 {
			t.Fatalf("%s must be a whole number above zero", variable)
		}
	}
	return n
}
