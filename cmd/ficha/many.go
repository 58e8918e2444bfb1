package main

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"runtime"

	"ficha/enroll"
	"ficha/enroll/client"
	"ficha/internal/lang"
)

func parallelism() int { return runtime.GOMAXPROCS(0) }

// inOrder works on several inputs at once, and hands on their results in the order given.
func inOrder[T any](ctx context.Context, inputs []string, work func(string) (T, error), done func(string, T, error)) {
	type result struct {
		value T
		err   error
	}
	pending := make(chan chan result, parallelism())
	go func() {
		defer close(pending)
		for _, input := range inputs {
			if ctx.Err() != nil {
				return
			}
			promised := make(chan result, 1)
			pending <- promised
			go func() {
				value, err := work(input)
				promised <- result{value, err}
			}()
		}
	}()
	i := 0
	for promised := range pending {
		r := <-promised
		done(inputs[i], r.value, r.err)
		i++
	}
}

// exitStatus remembers the worst that befell several inputs, so that one bad input does not stop the rest.
type exitStatus struct{ rejected, fault bool }

func (s *exitStatus) note(out *output, input string, err error) {
	if err == nil {
		return
	}
	if errors.Is(err, errRejected) || overLimit(err) {
		s.rejected = true
	} else {
		s.fault = true
	}
	if errors.Is(err, errRejected) || errors.Is(err, errFault) || errors.Is(err, context.Canceled) {
		return
	}
	if input != "" {
		input += ": "
	}
	fmt.Fprintln(out.stderr, printable("ficha: "+input+lang.Of(err).Get(out.lang)))
}

func overLimit(err error) bool {
	if refusal, ok := errors.AsType[*enroll.Refusal](err); ok {
		return refusal.Cause == enroll.TooLarge
	}
	problem, ok := errors.AsType[*client.Problem](err)
	return ok && problem.Status == http.StatusRequestEntityTooLarge
}

func (s *exitStatus) err(ctx context.Context) error {
	switch {
	case ctx.Err() != nil:
		return lang.Errorf("interrupted", "interrompido")
	case s.fault:
		return errFault
	case s.rejected:
		return errRejected
	}
	return nil
}
