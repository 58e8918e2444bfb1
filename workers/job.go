package workers

import (
	"context"
	"errors"
	"fmt"
	"time"

	"ficha/capture"
	"ficha/enroll"
	"ficha/storage"
)

// errDefect marks a failure of our own code on one enrollment, as opposed to an outage.
var errDefect = errors.New("defect")

// work takes one enrollment from its lease to its verdict. Whatever goes wrong, the sweeper brings it back.
func (p *Pool) work(ctx context.Context, id string) {
	job, err := p.store.Claim(ctx, id)
	if err != nil {
		if !errors.Is(err, storage.ErrSuperseded) {
			p.log.Error("cannot take up an enrollment", "enrollment", id, "error", err)
			sleep(ctx, outageRest) // Or an outage of the database would empty the queue.
		}
		return
	}
	started := time.Now()
	var e *enroll.Enrollment
	if job.Strikes > maxStrikes {
		e, err = p.store.GiveUp(ctx, job, "")
	} else if e, err = p.underLease(ctx, job); err != nil {
		e, err = p.setBack(context.WithoutCancel(ctx), job, err)
	}
	if err != nil && !errors.Is(err, storage.ErrSuperseded) {
		p.log.Error("cannot give an enrollment back; its lease will run out", "enrollment", id, "error", err)
	}
	if e != nil {
		p.announce(ctx, id)
		p.log.Info("verdict", "enrollment", id, "revision", e.Revision, "status", e.Status, "ms", time.Since(started).Milliseconds())
	}
}

// underLease keeps the lease alive while the job runs, and stops the job if the lease is lost.
func (p *Pool) underLease(ctx context.Context, job *storage.Job) (e *enroll.Enrollment, err error) {
	ctx, cancel := context.WithCancelCause(ctx)
	overrun := time.AfterFunc(jobTimeout, func() { cancel(fmt.Errorf("%w: the checks took over %v", errDefect, jobTimeout)) })
	beating := make(chan struct{})
	go func() {
		defer close(beating)
		for sleep(ctx, heartbeatInterval) {
			if err := p.store.Renew(ctx, job); errors.Is(err, storage.ErrSuperseded) {
				cancel(err)
			}
		}
	}()
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%w: panic: %v", errDefect, cause)
		}
		if err != nil && ctx.Err() != nil {
			err = context.Cause(ctx)
		}
		overrun.Stop()
		cancel(nil)
		<-beating
	}()
	return p.process(ctx, job)
}

func (p *Pool) process(ctx context.Context, job *storage.Job) (*enroll.Enrollment, error) {
	submission, err := p.store.Load(ctx, job)
	if err != nil {
		return nil, err
	}
	assessment, err := p.config.Checker.Check(ctx, submission)
	if err != nil {
		return nil, err
	}
	assessment.Consider(job.Enrollment.Review)
	if err := p.identities.search(ctx, job, assessment); err != nil {
		return nil, err
	}
	pkg, err := p.pack(job.Enrollment, assessment)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", errDefect, err)
	}
	return p.store.Conclude(ctx, job, assessment, pkg)
}

func (p *Pool) pack(e enroll.Enrollment, a *enroll.Assessment) ([]byte, error) {
	if e.IsStudent() || a.Status() != enroll.Accepted {
		return nil, nil
	}
	approved, err := a.Approve(e)
	if err != nil {
		return nil, err
	}
	return p.config.Packer.Pack(approved)
}

// setBack deals with a job that failed. It returns the enrollment if it was set aside, and nil if it will be tried again.
func (p *Pool) setBack(ctx context.Context, job *storage.Job, cause error) (*enroll.Enrollment, error) {
	if errors.Is(cause, storage.ErrSuperseded) {
		return nil, nil
	}
	p.log.Error("checking failed", "enrollment", job.Enrollment.ID, "error", cause)
	var slot capture.Slot
	crash, crashed := errors.AsType[*enroll.Crash](cause)
	if crashed {
		slot = crash.Slot
	}
	rest := crashRest
	switch {
	case errors.Is(cause, storage.ErrCorrupt):
		job.Strikes = maxStrikes
	case crashed || errors.Is(cause, errDefect):
		job.Strikes += crashStrikes - 1
	default:
		job.Strikes, rest = job.Strikes-1, outageRest
	}
	if job.Strikes >= maxStrikes {
		return p.store.GiveUp(ctx, job, slot)
	}
	return nil, p.release(ctx, job, rest)
}

// release waits out a short outage of the database, since a lease that merely runs out counts as a strike.
func (p *Pool) release(ctx context.Context, job *storage.Job, rest time.Duration) error {
	ctx, cancel := context.WithTimeout(ctx, storage.LeaseTime)
	defer cancel()
	for {
		if err := p.store.Release(ctx, job, rest); err == nil || errors.Is(err, storage.ErrSuperseded) || !sleep(ctx, releasePause) {
			return err
		}
	}
}
