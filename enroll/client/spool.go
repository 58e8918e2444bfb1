package client

import (
	"cmp"
	"context"
	"crypto/rand"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"ficha/enroll"
	"ficha/internal/durable"
	"ficha/internal/lang"
	"ficha/internal/seal"
)

const (
	spoolFormat                  = 1
	waitingSuffix, refusedSuffix = ".upload", ".refused"
)

// Upload is an enrollment or a retake on its way to the server.
type Upload struct {
	// Label is the kiosk's own name for it, such as a ticket or a folder.
	Label string
	// Retakes is the ID of the enrollment that it changes, or empty for a new one.
	Retakes string
	Change  enroll.Change
}

type spooled struct {
	Format int
	Batch  bool
	Upload
}

// Spool keeps uploads on disk, encrypted, from before they are sent until the server has stored them.
// Each keeps its idempotency key, so that no crash or lost answer can enroll anyone twice.
type Spool struct {
	client *Client
	dir    string
	key    seal.Key
}

// OpenSpool opens the spool of a client's server inside dir. It makes keyFile if that is absent;
// keep it apart from dir, on another disk if you can.
func OpenSpool(c *Client, dir, keyFile string) (*Spool, error) {
	if err := durable.MakeDir(filepath.Dir(keyFile)); err != nil {
		return nil, err
	}
	ring, err := seal.LoadRing(keyFile)
	if errors.Is(err, fs.ErrNotExist) {
		ring, err = seal.CreateRing(keyFile)
	}
	if err != nil {
		return nil, err
	}
	const nameLength = 16
	dir = filepath.Join(dir, enroll.File{Data: []byte(c.server)}.Digest()[:nameLength])
	return &Spool{c, dir, ring.Newest()}, durable.MakeDir(dir)
}

// Send spools an upload and sends it. With ErrOffline, or an error of the token's, it stays in the spool for Flush.
// Sending the same files again meanwhile does not make a second enrollment.
func (s *Spool) Send(ctx context.Context, u Upload) (enroll.Report, error) {
	if err := u.Change.Admit(); err != nil {
		return enroll.Report{}, err
	}
	content, _ := json.Marshal([]any{u.Retakes, u.Change}) // Plain data always can be.
	path := filepath.Join(s.dir, hex.EncodeToString(s.key.MAC("spool", string(content)))+waitingSuffix)
	u.Change.Key = cmp.Or(u.Change.Key, rand.Text())
	data, _ := json.Marshal(spooled{spoolFormat, s.client.Batch, u})
	if err := durable.Create(path, s.key.Seal("spool", data)); err != nil && !errors.Is(err, fs.ErrExist) {
		return enroll.Report{}, err
	}
	_, report, err := s.deliver(ctx, path)
	if refusedForGood(err) {
		return report, errors.Join(err, durable.Remove(path)) // The caller still has the files, and is told.
	}
	return report, err
}

// Flush sends what waits, oldest first, and calls sent for each. An upload that the server refuses for good, or that cannot be read,
// is passed to sent with its error, and kept under a name that ends in ".refused".
func (s *Spool) Flush(ctx context.Context, sent func(label string, report enroll.Report, err error)) error {
	for _, path := range s.waiting() {
		label, report, err := s.deliver(ctx, path)
		switch {
		case errors.Is(err, fs.ErrNotExist):
			continue // Another process sent it.
		case refusedForGood(err) || errors.Is(err, seal.ErrCorrupt):
			if err := os.Rename(path, strings.TrimSuffix(path, waitingSuffix)+refusedSuffix); err != nil {
				return err
			}
		case err != nil:
			return err
		}
		sent(label, report, err)
	}
	return nil
}

// Len returns how many uploads wait.
func (s *Spool) Len() int { return len(s.waiting()) }

func (s *Spool) waiting() (paths []string) {
	entries, _ := os.ReadDir(s.dir) // A spool that is gone holds nothing.
	since := map[string]time.Time{}
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil && strings.HasSuffix(entry.Name(), waitingSuffix) {
			path := filepath.Join(s.dir, entry.Name())
			paths, since[path] = append(paths, path), info.ModTime()
		}
	}
	slices.SortStableFunc(paths, func(a, b string) int { return since[a].Compare(since[b]) })
	return paths
}

func (s *Spool) deliver(ctx context.Context, path string) (label string, report enroll.Report, err error) {
	item, err := s.read(path)
	if err != nil {
		return path, report, err
	}
	sender := *s.client
	if sender.Batch = item.Batch; item.Retakes == "" {
		report, err = sender.Submit(ctx, item.Change)
	} else {
		report, err = sender.Retake(ctx, item.Retakes, item.Change)
	}
	if err == nil {
		err = durable.Remove(path)
	}
	return item.Label, report, err
}

func (s *Spool) read(path string) (item spooled, err error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return item, err
	}
	if data, err = s.key.Open("spool", data); err != nil {
		return item, lang.Errorf("it is damaged or was spooled with another key: %v", "está danificado ou foi guardado com outra chave: %v", err)
	}
	if err := json.Unmarshal(data, &item); err != nil || item.Format != spoolFormat {
		return item, fmt.Errorf("%s was spooled by a newer release", path)
	}
	return item, nil
}

// refusedForGood leaves out 401 and 403, which a new token mends.
func refusedForGood(err error) bool {
	p, ok := errors.AsType[*Problem](err)
	return ok && p.Status/100 == 4 && p.Status != http.StatusUnauthorized && p.Status != http.StatusForbidden
}
