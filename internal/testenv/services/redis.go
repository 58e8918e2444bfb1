package services

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/redis/go-redis/v9"

	"ficha/internal/testenv"
)

// masterName is the name by which Sentinel knows its master.
const masterName = "ficha"

// Redis starts a Redis that needs a password and keeps nothing on disk.
func Redis(t testing.TB) *Service {
	t.Helper()
	s := newRedis(t, rand.Text())
	s.Start()
	return s
}

// Sentinel starts a Redis, its replica, and a Sentinel that is ready to put the one in the other's place. All have one password.
func Sentinel(t testing.TB) (sentinel, master, replica *Service) {
	t.Helper()
	password := rand.Text()
	master = newRedis(t, password, "--repl-diskless-sync-delay", "0")
	master.Start()
	replica = newRedis(t, password, "--replicaof", loopback, master.port(), "--masterauth", password)
	replica.ready = redisSays(replica.Address, password, "master_link_status:up", "INFO", "replication")
	replica.Start()

	sentinel = newService(t)
	sentinel.URL = fmt.Sprintf("redis-sentinel://:%s@%s?master=%s", password, sentinel.Address, masterName)
	config := filepath.Join(sentinel.Dir, "sentinel.conf")
	err := os.WriteFile(config, fmt.Appendf(nil, `bind %[1]s
port %[2]s
requirepass %[3]s
sentinel monitor %[4]s %[1]s %[5]s 1
sentinel auth-pass %[4]s %[3]s
sentinel down-after-milliseconds %[4]s 3000
sentinel failover-timeout %[4]s 10000
`, loopback, sentinel.port(), password, masterName, master.port()), 0o600)
	if err != nil {
		t.Fatal(err)
	}
	sentinel.command = func() *exec.Cmd { return exec.Command(testenv.Tool(t, "redis-server"), config, "--sentinel") }
	sentinel.ready = redisSays(sentinel.Address, password, "master-link-status ok", "SENTINEL", "REPLICAS", masterName)
	sentinel.Start()
	return sentinel, master, replica
}

func newRedis(t testing.TB, password string, more ...string) *Service {
	t.Helper()
	s, program := newService(t), testenv.Tool(t, "redis-server")
	s.URL = fmt.Sprintf("redis://:%s@%s/0", password, s.Address)
	s.command = func() *exec.Cmd {
		return exec.Command(program, append([]string{"--bind", loopback, "--port", s.port(), "--requirepass", password, "--save", ""}, more...)...)
	}
	s.ready = redisSays(s.Address, password, "PONG", "PING")
	return s
}

// redisSays returns a check that a command's answer holds some words.
func redisSays(address, password, words string, command ...any) func() error {
	return func() error {
		client := redis.NewClient(&redis.Options{Addr: address, Password: password, MaxRetries: -1, Protocol: 2})
		defer client.Close()
		answer, err := client.Do(context.Background(), command...).Result()
		if err == nil && !strings.Contains(fmt.Sprint(answer), words) {
			return errors.New("it has not said " + words)
		}
		return err
	}
}
