package workers

import (
	"context"

	"ficha/storage"
)

// sweep queues again whatever Redis has lost, whatever a dead worker held, and whatever has rested.
func (p *Pool) sweep(ctx context.Context) error {
	for {
		overdue, err := p.store.Overdue(ctx)
		if err != nil || len(overdue) == 0 {
			return err
		}
		var waiting []storage.Ticket
		for _, ticket := range overdue {
			queued, err := p.pending(ticket)
			if queued {
				waiting = append(waiting, ticket)
			} else if err == nil {
				err = p.requeue(ctx, ticket)
			}
			if err != nil {
				return err
			}
		}
		if err := p.store.LeaveQueued(ctx, waiting); err != nil {
			return err
		}
	}
}

func (p *Pool) requeue(ctx context.Context, overdue storage.Ticket) error {
	ticket, won, err := p.store.Reissue(ctx, overdue)
	if !won {
		return err
	}
	p.log.Info("queued again", "enrollment", ticket.ID)
	return p.enqueue(ctx, ticket)
}

// tidy erases what is past its retention, and deletes the blobs that nothing holds.
func (p *Pool) tidy(ctx context.Context) error {
	for more := p.config.Retention > 0; more; {
		n, err := p.store.Expire(ctx, p.config.Retention)
		if more = n > 0; err != nil {
			return err
		}
	}
	for more := true; more; {
		n, err := p.store.CollectBlobs(ctx)
		if more = n > 0; err != nil {
			return err
		}
	}
	return p.store.PruneTallies(ctx)
}
