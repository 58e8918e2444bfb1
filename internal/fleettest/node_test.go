package fleettest

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"

	"ficha/internal/child"
	"ficha/internal/testenv/services"
)

// node is a ficha process that can be killed and started again. All its lives write one log.
type node struct {
	cluster      *cluster
	args         []string
	address, log string
	pid          int
	exited       chan struct{}
}

func (c *cluster) serve(args ...string) *node {
	c.Helper()
	address := services.FreeAddress(c)
	n := c.launch(address, append([]string{"serve", "--listen", address}, args...))
	c.apis = append(c.apis, n)
	return n
}

func (c *cluster) worker(args ...string) *node {
	c.Helper()
	n := c.launch("", append([]string{"worker"}, args...))
	c.workers = append(c.workers, n)
	return n
}

func (c *cluster) nodes() []*node { return slices.Concat(c.apis, c.workers) }

func (c *cluster) launch(address string, args []string) *node {
	c.Helper()
	n := &node{cluster: c, args: args, address: address, log: c.write(fmt.Sprintf("logs/%d-%s.log", len(c.nodes()), args[0]), nil)}
	c.Cleanup(func() {
		if n.kill(); c.Failed() {
			c.Logf("trouble in %s:\n%s", filepath.Base(n.log), n.trouble())
		}
	})
	n.start()
	return n
}

func (n *node) url() string { return "http://" + n.address }

// start waits until the process is ready for work.
func (n *node) start() {
	c := n.cluster
	c.Helper()
	lives := func() int { return len(n.logged("serving")) + len(n.logged("working")) }
	before := lives()
	log, err := os.OpenFile(n.log, os.O_APPEND|os.O_WRONLY, 0)
	c.check(err)
	defer log.Close()
	cmd, exited := c.command(n.args...), make(chan struct{})
	cmd.Stdout, cmd.Stderr = log, log
	c.check(child.Start(cmd))
	n.pid, n.exited = cmd.Process.Pid, exited
	go func() {
		_ = cmd.Wait()
		close(exited)
	}()
	if c.await(n.args[0]+" to start", func() bool { return lives() > before || !n.alive() }); !n.alive() {
		c.Fatalf("%s did not start: %v", n.args[0], cmd.ProcessState)
	}
}

func (n *node) alive() bool {
	select {
	case <-n.exited:
		return false
	default:
		return n.exited != nil
	}
}

func (n *node) kill() {
	if n.alive() {
		_ = syscall.Kill(n.pid, syscall.SIGKILL)
		<-n.exited
	}
}

type logLine struct{ Msg, Enrollment, Error string }

// logged returns the log's lines with a message.
func (n *node) logged(message string) (lines []logLine) {
	text, _ := os.ReadFile(n.log)
	wanted := fmt.Appendf(nil, `"msg":%q`, message)
	for raw := range bytes.Lines(text) {
		var line logLine
		if bytes.Contains(raw, wanted) && json.Unmarshal(raw, &line) == nil {
			lines = append(lines, line)
		}
	}
	return lines
}

func (c *cluster) logged(message string) (lines []logLine) {
	for _, n := range c.nodes() {
		lines = append(lines, n.logged(message)...)
	}
	return lines
}

// trouble returns the last lines of the log that are not routine.
func (n *node) trouble() string {
	const kept = 6
	text, _ := os.ReadFile(n.log)
	lines := slices.DeleteFunc(strings.Split(string(text), "\n"), func(line string) bool { return strings.Contains(line, `"level":"INFO"`) })
	return strings.Join(lines[max(0, len(lines)-kept):], "\n")
}

// children returns the IDs of the process's own children that run a program, or of all of them for "".
func (n *node) children(program string) (pids []int) {
	stats, _ := filepath.Glob("/proc/[0-9]*/stat")
	for _, path := range stats {
		if pid, name, fields := readStat(path); fields != nil && fields[statParent] == strconv.Itoa(n.pid) && (program == "" || name == program) {
			pids = append(pids, pid)
		}
	}
	return pids
}

// The places of fields after the name, in proc_pid_stat(5).
const statState, statParent, statUserTicks, statSystemTicks, statResidentPages = 0, 1, 11, 12, 21

// readStat returns no fields for a process that has gone.
func readStat(path string) (pid int, name string, fields []string) {
	stat, _ := os.ReadFile(path)
	head, tail, _ := strings.Cut(string(stat), ") ")
	id, name, _ := strings.Cut(head, " (")
	pid, _ = strconv.Atoi(id)
	if fields = strings.Fields(tail); len(fields) <= statResidentPages {
		return 0, "", nil
	}
	return pid, name, fields
}
