package child

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"time"
)

const (
	defaultTimeout = 60 * time.Second
	triesPerCall   = 2
)

// ErrCrashed means that a request killed or hung two fresh, healthy children in a row, so its input is the likely cause.
var ErrCrashed = errors.New("the analyser crashed")

// Caller sends a request to a child. head and reply are JSON values; bulk data goes in parts.
type Caller interface {
	Call(ctx context.Context, op string, head any, parts [][]byte, reply any) ([][]byte, error)
}

// Pool keeps up to a fixed number of long-lived children, starts them on demand and replaces those that die.
type Pool struct {
	// Timeout is how long one request may take before its child is killed.
	Timeout time.Duration

	path string
	args []string
	// idle holds one entry for each place in the pool; nil is a place with no child yet.
	idle chan *process
}

// NewPool makes a pool of size children of the executable at path.
func NewPool(path string, size int, args ...string) *Pool {
	p := &Pool{Timeout: defaultTimeout, path: path, args: args, idle: make(chan *process, max(size, 1))}
	for range cap(p.idle) {
		p.idle <- nil
	}
	return p
}

// Call implements Caller. A child that dies or overruns is replaced, and the request is tried once more.
func (p *Pool) Call(ctx context.Context, op string, head any, parts [][]byte, reply any) ([][]byte, error) {
	rawHead, err := json.Marshal(head)
	if err != nil {
		return nil, err
	}
	var proc *process
	select {
	case proc = <-p.idle:
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	defer func() { p.idle <- proc }()

	for range triesPerCall {
		if proc == nil {
			if proc, err = p.start(ctx); err != nil {
				return nil, err
			}
		}
		var answer envelope
		var answerParts [][]byte
		if answer, answerParts, err = p.exchange(ctx, proc, envelope{Op: op, Head: rawHead}, parts); err == nil {
			return answerParts, p.open(answer, reply)
		}
		if proc = nil; ctx.Err() != nil {
			return nil, ctx.Err()
		}
	}
	return nil, fmt.Errorf("%w: %s: %v", ErrCrashed, filepath.Base(p.path), err) //nolint:errorlint // A child's timeout is not the caller's.
}

// Warm starts every child now, so that no applicant waits for models to load.
func (p *Pool) Warm(ctx context.Context) error {
	for range cap(p.idle) {
		if _, err := p.Call(ctx, opPing, nil, nil, nil); err != nil {
			return err
		}
	}
	return nil
}

// Close waits for calls in flight and ends the children.
func (p *Pool) Close() {
	for range cap(p.idle) {
		if proc := <-p.idle; proc != nil {
			proc.end()
		}
	}
	for range cap(p.idle) {
		p.idle <- nil
	}
}

// start waits for a new child's first answer, to tell a broken installation from a request that crashes it.
func (p *Pool) start(ctx context.Context) (*process, error) {
	proc, err := spawn(p.path, p.args)
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(ctx, defaultTimeout)
	defer cancel()
	if _, _, err := proc.exchange(ctx, envelope{Op: opPing}, nil); err != nil {
		return nil, Missing(p.path, err)
	}
	return proc, nil
}

func (p *Pool) exchange(ctx context.Context, proc *process, request envelope, parts [][]byte) (envelope, [][]byte, error) {
	ctx, cancel := context.WithTimeout(ctx, p.Timeout)
	defer cancel()
	return proc.exchange(ctx, request, parts)
}

func (p *Pool) open(answer envelope, reply any) error {
	if answer.Error != "" {
		return fmt.Errorf("%s: %s", filepath.Base(p.path), answer.Error)
	}
	if reply == nil {
		return nil
	}
	return json.Unmarshal(answer.Head, reply)
}
