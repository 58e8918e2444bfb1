package enroll

import (
	"encoding/json"
	"maps"
	"slices"
	"sync"

	"ficha/capture"
	"ficha/internal/version"
)

// memo keeps analyses under a key made of all that they depend on, so that a stale one is never found.
type memo struct {
	settings string

	mu        sync.Mutex
	old, used map[string]*analysis
}

func (c *Checker) openMemo(stored []byte) *memo {
	m := &memo{settings: digestOf(version.Engine, c.Profile, c.Layout, c.NFIQ2), used: map[string]*analysis{}}
	if json.Unmarshal(stored, &m.old) != nil {
		m.old = nil // It is only a cache.
	}
	return m
}

func digestOf(values ...any) string {
	data, _ := json.Marshal(values) // Plain data always can be.
	return File{Data: data}.Digest()
}

func (m *memo) key(slot capture.Slot, digest string, dpi int, who Applicant) string {
	var bearing any
	child := who.child()
	position, single := slot.Finger()
	switch {
	case slot == capture.Face:
		bearing = []any{who.Age, who.FaceExceptions}
	case single:
		bearing = []any{child, reasonFor(who.Unavailable, position)}
	case slot != capture.Signature:
		bearing = []any{child, who.Unavailable}
	}
	return digestOf(m.settings, slot, digest, dpi, bearing)
}

func (m *memo) get(key string) *analysis {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.used[key] == nil && m.old[key] != nil {
		m.used[key] = m.old[key]
	}
	return m.used[key]
}

func (m *memo) put(key string, made *analysis) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.used[key] = made
}

// Memo returns the analyses that the next revision, or a reviewer's acceptance, can reuse.
func (a *Assessment) Memo() []byte {
	var earlier []string
	for _, files := range a.submission.Earlier {
		for _, file := range files {
			earlier = append(earlier, file.Digest())
		}
	}
	kept := maps.Clone(a.memo.used)
	for key, made := range a.memo.old {
		if made != nil && slices.Contains(earlier, made.Digest) {
			kept[key] = made
		}
	}
	data, _ := json.Marshal(kept) // Without it, the analyses are made again.
	return data
}
