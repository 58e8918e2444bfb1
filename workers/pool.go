package workers

import (
	"context"
	"fmt"
	"log/slog"
	"sync"
	"time"

	"github.com/hibiken/asynq"

	"ficha/enroll"
	"ficha/issuance"
)

// Config says what a pool does.
type Config struct {
	// Workers is how many enrollments are checked at once. With 0 the pool only sweeps, tidies and pushes.
	Workers int
	Checker *enroll.Checker
	Packer  issuance.Packer
	// Webhook, if set, is sent every package.
	Webhook *issuance.Webhook
	// Retention, if set, is how long finished enrollments are kept.
	Retention time.Duration
}

// Pool is the background work of one process. Any number of pools may share a store and a queue.
type Pool struct {
	config Config
	*Queue
	server     *asynq.Server
	identities identities

	endLoops context.CancelFunc
	loops    sync.WaitGroup
	// abandon ends the jobs that outlast the drain.
	abandon context.CancelFunc
	jobs    sync.WaitGroup
}

// Start begins the background work.
func Start(queue *Queue, config Config) (*Pool, error) {
	p := &Pool{config: config, Queue: queue, identities: identities{store: queue.store, log: queue.log}}
	var loops, jobs context.Context
	loops, p.endLoops = context.WithCancel(context.Background())
	jobs, p.abandon = context.WithCancel(context.Background())
	if config.Workers > 0 {
		if err := p.serve(jobs); err != nil {
			return nil, err
		}
		p.every(loops, sweepInterval, "following the identity log", p.identities.catchUp)
	}
	p.every(loops, sweepInterval, "sweeping", p.sweep)
	p.every(loops, tidyInterval, "tidying", p.tidy)
	for i := 0; config.Webhook != nil && i < pushers; i++ {
		p.every(loops, pushInterval, "sending to the webhook", p.push)
	}
	return p, nil
}

// Stop drains: it takes no new work, lets the jobs in hand finish, and gives back any that take too long.
func (p *Pool) Stop() {
	p.endLoops()
	if p.server != nil {
		p.server.Shutdown()
	}
	p.abandon()
	p.jobs.Wait()
	p.loops.Wait()
}

func (p *Pool) serve(ctx context.Context) error {
	p.server = asynq.NewServerFromRedisClient(p.redis, asynq.Config{
		Concurrency: p.config.Workers, Queues: map[string]int{kioskQueue: 2, batchQueue: 1}, StrictPriority: true,
		TaskCheckInterval: pollInterval, ShutdownTimeout: drainTimeout, Logger: asynqLog{p.log}, LogLevel: asynq.WarnLevel,
	})
	// The task's own context ends when Redis is lost, which is no reason to drop a job that SQL still leases to us.
	return p.server.Start(asynq.HandlerFunc(func(_ context.Context, task *asynq.Task) error {
		p.jobs.Add(1)
		defer p.jobs.Done()
		p.work(ctx, string(task.Payload()))
		return nil
	}))
}

// every runs a step now and then at each interval, and logs only when its failure begins and ends.
func (p *Pool) every(ctx context.Context, interval time.Duration, what string, step func(context.Context) error) {
	p.loops.Go(func() {
		failing := false
		for again := true; again; again = sleep(ctx, interval) {
			err := step(ctx)
			if err != nil && !failing && ctx.Err() == nil {
				p.log.Error(what+" failed; it will be tried again", "error", err)
			} else if err == nil && failing {
				p.log.Info(what + " works again")
			}
			failing = err != nil
		}
	})
}

type asynqLog struct{ log *slog.Logger }

func (l asynqLog) Debug(args ...any) { l.log.Debug(fmt.Sprint(args...), "from", "asynq") }
func (l asynqLog) Info(args ...any)  { l.log.Info(fmt.Sprint(args...), "from", "asynq") }
func (l asynqLog) Warn(args ...any)  { l.log.Warn(fmt.Sprint(args...), "from", "asynq") }
func (l asynqLog) Error(args ...any) { l.log.Error(fmt.Sprint(args...), "from", "asynq") }
func (l asynqLog) Fatal(args ...any) { l.Error(args...) }
