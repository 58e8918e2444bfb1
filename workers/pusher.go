package workers

import (
	"context"
	"errors"
	"math/rand/v2"
	"time"

	"ficha/enroll"
	"ficha/storage"
)

var webhookActor = enroll.Actor{Name: "@webhook", Role: enroll.Issuer}

// push sends the webhook each package that is due. One that fails is tried again, ever more slowly, until it is taken or pulled.
func (p *Pool) push(ctx context.Context) error {
	for {
		h, tries, claimed, err := p.store.ClaimPush(ctx, p.config.Webhook.Timeout()+storage.LeaseTime)
		if !claimed {
			return err
		}
		if err := p.pushOne(ctx, h); err != nil {
			p.log.Warn("the webhook did not take a package", "enrollment", h.ID, "tries", tries+1, "error", err)
			if err := p.store.PushLater(context.WithoutCancel(ctx), h, backoff(tries)); err != nil {
				return err
			}
		}
	}
}

func (p *Pool) pushOne(ctx context.Context, h enroll.Handoff) error {
	pkg, err := p.store.Package(ctx, webhookActor, h.ID)
	if err != nil {
		return err
	}
	if (enroll.File{Data: pkg}).Digest() != h.SHA256 {
		return storage.ErrSuperseded
	}
	ack, err := p.config.Webhook.Send(ctx, h, pkg)
	if err != nil {
		return err
	}
	ctx = context.WithoutCancel(ctx)
	if ack != nil {
		_, err := p.store.Acknowledge(ctx, webhookActor, h.ID, *ack)
		if _, refused := errors.AsType[*enroll.Refusal](err); refused {
			p.log.Error("the webhook's acknowledgement was refused; the handoff stays open", "enrollment", h.ID, "error", err)
		} else if err != nil {
			return err
		}
	}
	return p.store.Pushed(ctx, webhookActor, h)
}

// backoff doubles with each try, less up to a quarter so that packages do not all come back together.
func backoff(tries int) time.Duration {
	wait := firstPushRetry
	for ; tries > 0 && wait < lastPushRetry; tries-- {
		wait *= 2
	}
	wait = min(wait, lastPushRetry)
	return wait - rand.N(wait/4)
}
