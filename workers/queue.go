// Package workers runs the checks in the background. Redis only wakes it: whatever Redis loses, the sweeper finds in SQL.
package workers

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"sync/atomic"
	"time"

	"github.com/hibiken/asynq"
	"github.com/redis/go-redis/v9"

	"ficha/storage"
)

const (
	taskType = "ficha:check"
	// Kiosk work always goes ahead of batch work.
	kioskQueue, batchQueue = "ficha-kiosk", "ficha-batch"
)

// Queue wakes workers, and tells whoever waits that a verdict is in.
type Queue struct {
	store *storage.Store
	log   *slog.Logger
	redis redis.UniversalClient
	tasks atomic.Pointer[asynq.Client]
	*watchers
	release func()
}

// OpenQueue connects to the Redis at a URL or, without one, to the private Redis of a data folder.
func OpenQueue(ctx context.Context, redisURL, dir string, store *storage.Store, log *slog.Logger) (*Queue, error) {
	client, release, err := connect(ctx, redisURL, dir, log)
	if err != nil {
		return nil, err
	}
	q := &Queue{store: store, log: log, redis: client, watchers: listen(client), release: release}
	q.tasks.Store(asynq.NewClientFromRedisClient(client))
	return q, nil
}

// Close disconnects, and ends the private Redis if this process runs it.
func (q *Queue) Close() {
	q.stop()
	_ = q.redis.Close()
	q.release()
}

// Ping checks that Redis answers.
func (q *Queue) Ping(ctx context.Context) error {
	if err := q.redis.Ping(ctx).Err(); err != nil {
		return fmt.Errorf("queue: %w", err)
	}
	return nil
}

// Wake tells the workers about an enrollment. If that fails, the sweeper tells them later.
func (q *Queue) Wake(ctx context.Context, id string) {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), wakeTimeout)
	defer cancel()
	tickets, err := q.store.Tickets(ctx, id)
	for _, ticket := range tickets {
		err = q.enqueue(ctx, ticket)
	}
	if err != nil {
		q.log.Warn("the queue missed an enrollment; the sweeper will add it", "enrollment", id, "error", err)
	}
}

func place(t storage.Ticket) (queue, taskID string) {
	if queue = kioskQueue; t.Batch {
		queue = batchQueue
	}
	return queue, fmt.Sprintf("%s.%d", t.ID, t.Serial)
}

// enqueue leaves retries to our leases, which take seconds where asynq's take over a minute.
func (q *Queue) enqueue(ctx context.Context, t storage.Ticket) error {
	queue, taskID := place(t)
	_, err := q.tasks.Load().EnqueueContext(ctx, asynq.NewTask(taskType, []byte(t.ID)),
		asynq.Queue(queue), asynq.TaskID(taskID), asynq.MaxRetry(0), asynq.Timeout(jobTimeout+time.Minute))
	if errors.Is(err, asynq.ErrTaskIDConflict) {
		return nil
	}
	return err
}

// pending reports whether a ticket still waits in Redis.
func (q *Queue) pending(t storage.Ticket) (bool, error) {
	info, err := asynq.NewInspectorFromRedisClient(q.redis).GetTaskInfo(place(t))
	switch {
	case errors.Is(err, asynq.ErrQueueNotFound):
		// Redis has lost its data, and a client registers each queue only once.
		q.tasks.Store(asynq.NewClientFromRedisClient(q.redis))
		return false, nil
	case errors.Is(err, asynq.ErrTaskNotFound):
		return false, nil
	}
	return err == nil && info.State == asynq.TaskStatePending, err
}
