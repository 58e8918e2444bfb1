package workers

import "context"

// sweep queues again whatever Redis has lost, whatever a dead worker held, and whatever has rested.
func (p *Pool) sweep(ctx context.Context) error {
	for {
		overdue, err := p.store.Overdue(ctx)
		if err != nil || len(overdue) == 0 {
			return err
		}
		for _, ticket := range overdue {
			queued, err := p.pending(ticket)
			if err != nil {
				return err
			}
			ticket, won, err := p.store.Reissue(ctx, ticket, queued)
			if err == nil && won && !queued {
				p.log.Info("queued again", "enrollment", ticket.ID)
				err = p.enqueue(ctx, ticket)
			}
			if err != nil {
				return err
			}
		}
	}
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
