package workers

import (
	"context"
	"sync"

	"github.com/redis/go-redis/v9"
)

const verdictChannel = "ficha:verdicts"

// watchers passes word of verdicts, from any worker, to the requests of this process that wait for them.
type watchers struct {
	subscription *redis.PubSub

	mu   sync.Mutex
	byID map[string]map[chan struct{}]bool
}

func listen(client redis.UniversalClient) *watchers {
	w := &watchers{subscription: client.Subscribe(context.Background(), verdictChannel), byID: map[string]map[chan struct{}]bool{}}
	messages := w.subscription.Channel()
	go func() {
		for message := range messages {
			w.notify(message.Payload)
		}
	}()
	return w
}

func (w *watchers) stop() { _ = w.subscription.Close() }

// Watch returns a channel that receives when an enrollment may have its verdict. Word can be lost, so look now and then regardless.
func (w *watchers) Watch(id string) (word <-chan struct{}, cancel func()) {
	ch := make(chan struct{}, 1)
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.byID[id] == nil {
		w.byID[id] = map[chan struct{}]bool{}
	}
	w.byID[id][ch] = true
	return ch, func() {
		w.mu.Lock()
		defer w.mu.Unlock()
		if delete(w.byID[id], ch); len(w.byID[id]) == 0 {
			delete(w.byID, id)
		}
	}
}

func (w *watchers) notify(id string) {
	w.mu.Lock()
	defer w.mu.Unlock()
	for ch := range w.byID[id] {
		select {
		case ch <- struct{}{}:
		default:
		}
	}
}

func (q *Queue) announce(ctx context.Context, id string) {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), wakeTimeout)
	defer cancel()
	_ = q.redis.Publish(ctx, verdictChannel, id).Err() // Those who wait also poll.
}
