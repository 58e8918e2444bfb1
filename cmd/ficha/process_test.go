package main

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"ficha/internal/child"
	"ficha/internal/testenv"
)

// shell runs the built ficha as a user would, in a home and a working directory of its own.
type shell struct {
	*testing.T
	home string
	env  []string
}

func newShell(t *testing.T) *shell { return &shell{T: t, home: t.TempDir()} }

func (s *shell) path(name ...string) string { return filepath.Join(s.home, filepath.Join(name...)) }

func (s *shell) command(args ...string) *exec.Cmd {
	cmd := exec.Command(testenv.Bin(s, "ficha"), args...)
	cmd.Dir, cmd.Env = s.home, append([]string{"HOME=" + s.home, "PATH=" + os.Getenv("PATH")}, s.env...)
	return cmd
}

// run checks the exit status, and returns standard output and then standard error.
func (s *shell) run(status int, args ...string) (string, string) {
	s.Helper()
	var stdout, stderr bytes.Buffer
	cmd := s.command(args...)
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	if err := cmd.Run(); cmd.ProcessState.ExitCode() != status {
		s.Fatalf("ficha %s: %v, want status %d\n%.2000s\n%.2000s", strings.Join(args, " "), err, status, &stdout, &stderr)
	}
	return stdout.String(), stderr.String()
}

// says checks the exit status, and that the output holds each of the texts.
func (s *shell) says(status int, line string, texts ...string) string {
	s.Helper()
	stdout, stderr := s.run(status, strings.Fields(line)...)
	for _, text := range texts {
		if !strings.Contains(stdout+stderr, text) {
			s.Errorf("ficha %s: %q is not in\n%.2000s%.2000s", line, text, stdout, stderr)
		}
	}
	return stdout
}

func jsonLines[T any](t *testing.T, printed string) (all []T) {
	t.Helper()
	for line := range strings.Lines(printed) {
		var v T
		if err := json.Unmarshal([]byte(line), &v); err != nil {
			t.Fatalf("%v in %.300s", err, line)
		}
		all = append(all, v)
	}
	return all
}

type served struct {
	*exec.Cmd
	URL   string `json:"url"`
	Token string `json:"admin_token"`
}

func (s *shell) serve(args ...string) *served {
	s.Helper()
	server := &served{Cmd: s.command(append([]string{"serve", "--json", "--listen", "127.0.0.1:0"}, args...)...)}
	stdout, _ := server.StdoutPipe()
	if err := child.Start(server.Cmd); err != nil {
		s.Fatal(err)
	}
	s.Cleanup(func() { _, _ = server.Process.Kill(), server.Wait() })
	line, err := bufio.NewReader(stdout).ReadBytes('\n')
	if err != nil || json.Unmarshal(line, server) != nil {
		s.Fatalf("serve printed %q (%v)", line, err)
	}
	return server
}

// children returns the IDs of a process's children, by the names of their programs.
func (s *served) children() map[string][]int {
	found := map[string][]int{}
	stats, _ := filepath.Glob("/proc/[0-9]*/stat")
	for _, path := range stats {
		stat, _ := os.ReadFile(path)
		head, tail, _ := strings.Cut(string(stat), ") ")
		id, name, _ := strings.Cut(head, " (")
		if fields := strings.Fields(tail); len(fields) > 1 && fields[1] == strconv.Itoa(s.Process.Pid) {
			pid, _ := strconv.Atoi(id)
			found[name] = append(found[name], pid)
		}
	}
	return found
}

func awaitEnd(t *testing.T, pid int) {
	t.Helper()
	for giveUp := time.Now().Add(time.Minute); ; time.Sleep(10 * time.Millisecond) {
		if stat, err := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid)); err != nil || bytes.Contains(stat, []byte(") Z")) {
			return
		}
		if time.Now().After(giveUp) {
			_ = syscall.Kill(pid, syscall.SIGKILL)
			t.Fatalf("process %d lives on", pid)
		}
	}
}
