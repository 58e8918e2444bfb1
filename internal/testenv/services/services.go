// Package services runs real PostgreSQL, Redis and MinIO servers on loopback for tests, and lets a test stop and start them.
package services

import (
	"crypto/rand"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
	"time"

	"ficha/internal/child"
)

const (
	loopback     = "127.0.0.1"
	startTimeout = 2 * time.Minute
	pollPause    = 20 * time.Millisecond
)

// Service is one server. The test's end stops it.
type Service struct {
	// URL is what ficha takes to reach it, and Address its host and port.
	URL, Address string
	// Dir holds its data.
	Dir string

	t       testing.TB
	command func() *exec.Cmd
	ready   func() error
	// abrupt is the signal that ends it with no chance to tidy up.
	abrupt  syscall.Signal
	running *exec.Cmd
	exited  chan struct{}
}

// FreeAddress returns a loopback address that nothing listens on. It is below the range that outgoing connections use,
// so that none takes it while its server restarts.
func FreeAddress(t testing.TB) string {
	t.Helper()
	const first, count = 20_000, 12_000
	for range 100 {
		var pick [2]byte
		_, _ = rand.Read(pick[:])
		address := fmt.Sprintf("%s:%d", loopback, first+(int(pick[0])<<8|int(pick[1]))%count)
		if l, err := net.Listen("tcp", address); err == nil {
			_ = l.Close()
			return address
		}
	}
	t.Fatal("no free port")
	return ""
}

func newService(t testing.TB) *Service {
	t.Helper()
	// Not t.TempDir, whose parent PostgreSQL's own user could not enter.
	dir, err := os.MkdirTemp("", "ficha-service-")
	if err != nil {
		t.Fatal(err)
	}
	s := &Service{t: t, Dir: dir, Address: FreeAddress(t), abrupt: syscall.SIGKILL}
	t.Cleanup(func() {
		s.Kill()
		_ = os.RemoveAll(dir)
	})
	return s
}

func (s *Service) port() string {
	_, port, _ := net.SplitHostPort(s.Address)
	return port
}

// Start starts the server, with whatever data it had, and waits until it answers.
func (s *Service) Start() {
	s.t.Helper()
	logPath := filepath.Join(s.Dir, "server.log")
	log, err := os.Create(logPath)
	if err != nil {
		s.t.Fatal(err)
	}
	defer log.Close()
	cmd, exited := s.command(), make(chan struct{})
	cmd.Dir, cmd.Stdout, cmd.Stderr = s.Dir, log, log
	if err := child.Start(cmd); err != nil {
		s.t.Fatal(err)
	}
	s.running, s.exited = cmd, exited
	go func() {
		_ = cmd.Wait()
		close(exited)
	}()
	for giveUp := time.After(startTimeout); ; {
		if err = s.ready(); err == nil {
			return
		}
		select {
		case <-time.After(pollPause):
			continue
		case <-exited:
		case <-giveUp:
		}
		printed, _ := os.ReadFile(logPath)
		s.t.Fatalf("%s did not start: %v\n%s", cmd.Path, err, printed)
	}
}

// Kill ends the server as a crash would.
func (s *Service) Kill() {
	if s.running == nil {
		return
	}
	s.Signal(syscall.SIGCONT)
	s.Signal(s.abrupt)
	<-s.exited
	s.running = nil
}

// Signal sends the server a signal, such as SIGSTOP to make it hang.
func (s *Service) Signal(signal syscall.Signal) { _ = s.running.Process.Signal(signal) }
