package workers

import (
	"context"
	"log/slog"
	"sync"

	"ficha/enroll"
	"ficha/quality/identity"
	"ficha/storage"
)

// identities is this process's index of enrolled faces, which follows the store's identity log.
type identities struct {
	store *storage.Store
	log   *slog.Logger
	index identity.Index

	mu   sync.Mutex
	seen int64
}

func (ids *identities) catchUp(ctx context.Context) error {
	ids.mu.Lock()
	defer ids.mu.Unlock()
	for {
		changes, err := ids.store.IdentityChanges(ctx, ids.seen)
		if err != nil || len(changes) == 0 {
			return err
		}
		for _, c := range changes {
			switch ids.seen = c.Seq; {
			case c.Removes != 0:
				ids.index.Remove(c.Removes)
			case c.Damaged != "":
				ids.log.Error("an entry of the duplicate index is damaged, and is left out; see ficha admin scrub", "enrollment", c.Damaged)
			default:
				ids.index.Add(c.Seq, identity.Descriptor(c.Descriptor))
			}
		}
	}
}

// search compares an enrollment that would otherwise pass with all that came before it: faces shortlist, prints decide.
func (ids *identities) search(ctx context.Context, job *storage.Job, a *enroll.Assessment) error {
	own, searchable := a.Biometrics()
	if !searchable {
		return nil
	}
	place, err := ids.store.Register(ctx, job, own)
	if err != nil {
		return err
	}
	if err := ids.catchUp(ctx); err != nil {
		return err
	}
	var shortlist []int64
	for _, hit := range ids.index.Shortlist(identity.Descriptor(own.Descriptor)) {
		shortlist = append(shortlist, hit.Key)
	}
	rivals, err := ids.store.Rivals(ctx, place, own.CPF, shortlist)
	if err != nil {
		return err
	}
	return a.Confront(rivals)
}
