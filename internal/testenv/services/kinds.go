package services

import (
	"context"
	"crypto/rand"
	"fmt"
	"net/http"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"strconv"
	"syscall"
	"testing"

	"github.com/jackc/pgx/v5"

	"ficha/internal/child"
	"ficha/internal/testenv"
)

// MinIO starts the MinIO server that make test-fleet builds.
func MinIO(t testing.TB) *Service {
	t.Helper()
	program := os.Getenv("FICHA_MINIO")
	if program == "" {
		t.Fatal("FICHA_MINIO does not name the MinIO server: run the tests through make test-fleet")
	}
	s, password := newService(t), rand.Text()
	s.URL = fmt.Sprintf("http://ficha:%s@%s/ficha", password, s.Address)
	s.command = func() *exec.Cmd {
		cmd := exec.Command(program, "server", "--quiet", "--address", s.Address, "--certs-dir", filepath.Join(s.Dir, "certs"), filepath.Join(s.Dir, "data"))
		cmd.Env = child.Environment("MINIO_ROOT_USER=ficha", "MINIO_ROOT_PASSWORD="+password, "MINIO_UPDATE=off", "MINIO_BROWSER=off", "MINIO_CI_CD=1")
		return cmd
	}
	s.ready = func() error {
		response, err := http.Get("http://" + s.Address + "/minio/health/cluster")
		if err != nil {
			return err
		}
		defer response.Body.Close()
		if response.StatusCode != http.StatusOK {
			return fmt.Errorf("status %d", response.StatusCode)
		}
		return nil
	}
	s.Start()
	return s
}

// Postgres starts a new PostgreSQL cluster.
func Postgres(t testing.TB) *Service {
	t.Helper()
	found, _ := filepath.Glob("/usr/lib/postgresql/*/bin/initdb")
	if len(found) == 0 {
		found = []string{testenv.Tool(t, "initdb")}
	}
	s, bin, password := newService(t), filepath.Dir(found[len(found)-1]), rand.Text()
	s.URL, s.abrupt = fmt.Sprintf("postgres://ficha:%s@%s/postgres?sslmode=disable", password, s.Address), syscall.SIGQUIT
	data, passwordFile := filepath.Join(s.Dir, "data"), filepath.Join(s.Dir, "password")
	if err := os.WriteFile(passwordFile, []byte(password), 0o644); err != nil {
		t.Fatal(err)
	}
	owner := unprivileged(t, s.Dir)
	command := func(name string, args ...string) *exec.Cmd {
		cmd := exec.Command(filepath.Join(bin, name), append([]string{"-D", data}, args...)...)
		cmd.Dir, cmd.SysProcAttr = s.Dir, &syscall.SysProcAttr{Credential: owner}
		return cmd
	}
	if printed, err := command("initdb", "-U", "ficha", "-A", "scram-sha-256", "--pwfile", passwordFile, "-E", "UTF8", "--locale", "C", "--no-sync").CombinedOutput(); err != nil {
		t.Fatalf("initdb: %v\n%s", err, printed)
	}
	s.command = func() *exec.Cmd { return command("postgres", "-h", loopback, "-p", s.port(), "-k", "") }
	s.ready = func() error {
		conn, err := pgx.Connect(context.Background(), s.URL)
		if err != nil {
			return err
		}
		return conn.Close(context.Background())
	}
	s.Start()
	return s
}

// unprivileged hands a folder to "nobody" when the tests run as root, which PostgreSQL refuses to run as.
func unprivileged(t testing.TB, dir string) *syscall.Credential {
	if os.Geteuid() != 0 {
		return nil
	}
	nobody, err := user.Lookup("nobody")
	if err != nil {
		t.Fatal(err)
	}
	uid, _ := strconv.Atoi(nobody.Uid)
	gid, _ := strconv.Atoi(nobody.Gid)
	if err := os.Chown(dir, uid, gid); err != nil {
		t.Fatal(err)
	}
	return &syscall.Credential{Uid: uint32(uid), Gid: uint32(gid)}
}
