// Package load sends a server a bounded number of test enrollments, and measures the time from upload to verdict.
package load

import (
	"context"
	"sync"
	"time"

	"ficha/enroll"
	"ficha/internal/lang"
)

const (
	maxConcurrency = 1000
	// minRate keeps the time of every start within what a Duration holds.
	minRate, maxRate = 0.001, 100_000
)

// Plan bounds a run. It ends at Count or at Duration, whichever comes first; 0 leaves either open, but not both.
type Plan struct {
	Count    int
	Duration time.Duration
	// Concurrency is the most enrollments that may await a verdict at once.
	Concurrency int
	// Rate, if set, starts that many a second, evenly spaced. Without it, each starts as soon as there is room.
	Rate float64
}

// Check returns why a plan cannot be run, or nil.
func (p Plan) Check() error {
	switch {
	case p.Count < 0 || p.Duration < 0 || p.Count == 0 && p.Duration == 0:
		return lang.Errorf("--count or --duration must be above zero", "--count ou --duration deve ser maior que zero")
	case p.Concurrency < 1 || p.Concurrency > maxConcurrency:
		return lang.Errorf("--concurrency is from 1 to %d", "--concurrency vai de 1 a %d", maxConcurrency)
	case p.Rate == 0 || p.Rate >= minRate && p.Rate <= maxRate:
		return nil
	}
	return lang.Errorf("--rate is from %g to %d enrollments a second", "--rate vai de %g a %d cadastros por segundo", minRate, maxRate)
}

// Verdict is what one enrollment came to, and when.
type Verdict struct {
	Status enroll.Status
	// Causes are the codes of the findings that stopped it.
	Causes []string
	At     time.Time
}

// Run follows a plan. The first error, or the end of ctx, stops new enrollments; those under way are seen through.
// With a rate, each is timed from when it was due, so that a server that falls behind cannot hide it by slowing the sender.
func Run(ctx context.Context, plan Plan, enrollOne func(context.Context) (Verdict, error)) (Summary, error) {
	if err := plan.Check(); err != nil {
		return Summary{}, err
	}
	starting, stop := context.WithCancel(ctx)
	defer stop()
	t, room := newTally(), make(chan struct{}, plan.Concurrency)
	var running sync.WaitGroup
	for n := 0; plan.Count == 0 || n < plan.Count; n++ {
		due, ok := plan.turn(starting, t.began, n, room)
		if !ok {
			break
		}
		running.Go(func() {
			verdict, err := enrollOne(context.WithoutCancel(ctx))
			if t.add(due, verdict, err); err != nil {
				stop()
			}
			<-room
		})
	}
	running.Wait()
	return t.summary(), t.err
}

// turn waits until the nth enrollment is due and has room. It returns false if the run ends first.
func (p Plan) turn(ctx context.Context, began time.Time, n int, room chan<- struct{}) (due time.Time, ok bool) {
	over := func(t time.Time) bool { return p.Duration > 0 && t.Sub(began) >= p.Duration }
	if p.Rate > 0 {
		if due = began.Add(time.Duration(float64(n) / p.Rate * float64(time.Second))); over(due) {
			return due, false
		}
		select {
		case <-time.After(time.Until(due)):
		case <-ctx.Done():
		}
	}
	select {
	case room <- struct{}{}:
	case <-ctx.Done():
	}
	if p.Rate == 0 {
		due = time.Now()
	}
	return due, ctx.Err() == nil && !over(time.Now())
}
