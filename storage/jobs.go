package storage

import (
	"context"
	"database/sql"
	"errors"
	"time"

	"ficha/enroll"
)

const (
	// LeaseTime is how long a worker may stay silent before its enrollment goes to another.
	LeaseTime = 8 * time.Second
	// queueGrace is how long an enrollment waits in the queue before the sweeper makes sure that it is still there.
	queueGrace = 4 * time.Second
	dueBatch   = 200
	// resting, in place of a lease, marks a job that waits before it is tried again.
	resting = "resting"
)

// ErrSuperseded tells a worker that its job has gone to another worker or another revision. It has changed nothing.
var ErrSuperseded = errors.New("the job has moved on")

// Job is a worker's lease on one revision.
type Job struct {
	// Enrollment has only its ID and revision until Load.
	Enrollment enroll.Enrollment
	// Strikes counts the tries so far that ended in a crash, this one included.
	Strikes int

	entry *entry
	// id is apart from Enrollment, which Load writes while the heartbeat may be reading.
	id, lease string
}

// Ticket is one entry of the queue. Its ID and serial are all that Redis holds.
type Ticket struct {
	ID     string
	Serial int64
	Batch  bool

	due time.Time
}

func (t *tx) addJob(e *entry) {
	t.exec(`INSERT INTO jobs (id, revision, batch, ticket, queued_at, due_at, lease, strikes) VALUES ($1, $2, $3, $4, $5, $6, '', 0)`,
		e.ID, e.Revision, flag(e.Batch), t.next("tickets")<<reissueBits, t.now.UnixMilli(), t.now.Add(queueGrace).UnixMilli())
}

// reissueBits leaves room between the serials of two jobs for the sweeper to count in.
const reissueBits = 20

func (t *Ticket) fields() []any { return []any{&t.ID, &t.Serial, &t.Batch, millis{&t.due}} }

// Tickets returns the ticket of an enrollment, unless it needs no worker or already has one.
func (s *Store) Tickets(ctx context.Context, id string) ([]Ticket, error) {
	return collect(ctx, s.db.reader, (*Ticket).fields, `SELECT id, ticket, batch, due_at FROM jobs WHERE id = $1 AND lease = ''`, id)
}

// Overdue returns the tickets whose worker has fallen silent, whose rest is over, or that have waited long in the queue.
func (s *Store) Overdue(ctx context.Context) ([]Ticket, error) {
	return collect(ctx, s.db.reader, (*Ticket).fields,
		`SELECT id, ticket, batch, due_at FROM jobs WHERE due_at <= $1 ORDER BY batch, due_at LIMIT $2`, s.now().UnixMilli(), dueBatch)
}

// Reissue ends any lease on an overdue ticket, and gives it a new serial. Of several sweepers that try, one gets true.
func (s *Store) Reissue(ctx context.Context, t Ticket) (Ticket, bool, error) {
	won, err := s.db.changedOne(ctx, `UPDATE jobs SET ticket = ticket + 1, due_at = $1, lease = '' WHERE id = $2 AND ticket = $3 AND due_at = $4`,
		s.now().Add(queueGrace).UnixMilli(), t.ID, t.Serial, t.due.UnixMilli())
	t.Serial++
	return t, won, err
}

// LeaveQueued puts off the next look at overdue tickets that still wait in the queue. It is one write, however long the backlog.
func (s *Store) LeaveQueued(ctx context.Context, tickets []Ticket) error {
	if len(tickets) == 0 {
		return nil
	}
	args := []any{s.now().Add(queueGrace).UnixMilli(), s.now().UnixMilli()}
	for _, t := range tickets {
		args = append(args, t.ID)
	}
	_, err := s.db.changedOne(ctx, `UPDATE jobs SET due_at = $1, lease = '' WHERE due_at <= $2 AND id IN (`+placeholders(3, len(args))+`)`, args...)
	return err
}

// Claim leases an enrollment that waits to be checked, or returns ErrSuperseded.
func (s *Store) Claim(ctx context.Context, id string) (*Job, error) {
	job := &Job{Enrollment: enroll.Enrollment{ID: id}, id: id, lease: newID()}
	err := queryRow(ctx, s.db.jobs, `UPDATE jobs SET lease = $1, due_at = $2, strikes = strikes + 1 WHERE id = $3 AND lease = '' RETURNING strikes, revision`,
		job.lease, s.now().Add(LeaseTime).UnixMilli(), id).Scan(&job.Strikes, &job.Enrollment.Revision)
	if errors.Is(err, sql.ErrNoRows) {
		return nil, ErrSuperseded
	}
	if err != nil {
		return nil, err
	}
	return job, nil
}

// Renew extends a lease, or returns ErrSuperseded.
func (s *Store) Renew(ctx context.Context, job *Job) error {
	return s.updateJob(ctx, job, job.lease, LeaseTime)
}

// Release gives a job back, with job.Strikes, to be tried again after a rest.
func (s *Store) Release(ctx context.Context, job *Job, rest time.Duration) error {
	return s.updateJob(ctx, job, resting, rest)
}

func (s *Store) updateJob(ctx context.Context, job *Job, lease string, due time.Duration) error {
	held, err := s.db.changedOne(ctx, `UPDATE jobs SET lease = $1, due_at = $2, strikes = $3 WHERE id = $4 AND lease = $5`,
		lease, s.now().Add(due).UnixMilli(), job.Strikes, job.id, job.lease)
	if err == nil && !held {
		return ErrSuperseded
	}
	return err
}

// holds fails the transaction unless the job's lease still stands. Every change of revision or state ends the lease.
func (t *tx) holds(job *Job) bool {
	var one int
	if !t.scan(`SELECT 1 FROM jobs WHERE id = $1 AND revision = $2 AND lease = $3`, []any{job.id, job.Enrollment.Revision, job.lease}, &one) {
		t.fail(ErrSuperseded)
	}
	return t.err == nil
}

// Waiting counts the enrollments that are being checked, from counters or in batches.
func (s *Store) Waiting(ctx context.Context, batch bool) (n int, err error) {
	err = queryRow(ctx, s.db.reader, `SELECT COUNT(*) FROM jobs WHERE batch = $1`, flag(batch)).Scan(&n)
	return n, err
}
