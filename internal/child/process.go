package child

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"sync"
	"time"
)

const (
	keptStderrBytes = 600
	stderrGrace     = time.Second
)

// singleThreaded keeps native libraries to one thread each: we run one child per core instead.
var singleThreaded = []string{"OMP_NUM_THREADS=1", "OPENBLAS_NUM_THREADS=1", "OPENCV_FOR_THREADS_NUM=1", "MALLOC_ARENA_MAX=2"}

// process is one running child.
type process struct {
	cmd               *exec.Cmd
	requests, replies *os.File
	reader            *bufio.Reader
	stderr            tail
}

func spawn(path string, args []string) (*process, error) {
	childIn, requests, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	defer childIn.Close()
	replies, childOut, err := os.Pipe()
	if err != nil {
		return nil, errors.Join(err, requests.Close())
	}
	defer childOut.Close()

	p := &process{cmd: exec.Command(path, args...), requests: requests, replies: replies, reader: bufio.NewReader(replies)}
	p.cmd.Env = Environment(singleThreaded...)
	p.cmd.ExtraFiles = []*os.File{childIn, childOut}
	p.cmd.Stderr, p.cmd.WaitDelay = &p.stderr, stderrGrace
	if err := Start(p.cmd); err != nil {
		return nil, errors.Join(Missing(path, err), requests.Close(), replies.Close())
	}
	return p, nil
}

// exchange sends one request and reads its reply. After an error the process has been ended.
func (p *process) exchange(ctx context.Context, request envelope, parts [][]byte) (envelope, [][]byte, error) {
	p.stderr.reset()
	keepAlive := context.AfterFunc(ctx, func() { _ = p.cmd.Process.Kill() })
	var reply envelope
	err := writeMessage(p.requests, request, parts)
	if err == nil {
		reply, parts, err = readMessage(p.reader, maxMessageBytes)
	}
	if keepAlive() && err == nil {
		return reply, parts, nil
	}
	p.end()
	if ctx.Err() != nil {
		return reply, nil, ctx.Err()
	}
	return reply, nil, fmt.Errorf("%s: %s", p.cmd.ProcessState, p.stderr.String())
}

func (p *process) end() {
	_ = p.cmd.Process.Kill()
	_ = p.cmd.Wait()
	_ = p.requests.Close()
	_ = p.replies.Close()
}

// tail keeps the start of what a child printed during a call, which is where a crash names its cause.
type tail struct {
	mu   sync.Mutex
	text []byte
}

func (t *tail) Write(p []byte) (int, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.text = append(t.text, p[:min(len(p), keptStderrBytes-len(t.text))]...)
	return len(p), nil
}

func (t *tail) reset() {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.text = t.text[:0]
}

func (t *tail) String() string {
	t.mu.Lock()
	defer t.mu.Unlock()
	// A Go crash goes on to print registers and arguments, which may hold pieces of a capture.
	cause, _, _ := strings.Cut(strings.TrimSpace(string(t.text)), "\n\n")
	return cause
}
