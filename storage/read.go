package storage

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"ficha/capture"
	"ficha/enroll"
	"ficha/internal/civil"
	"ficha/internal/lang"
)

const defaultPage, largestPage = 50, 200

// Get returns an enrollment.
func (s *Store) Get(ctx context.Context, id string) (*enroll.Enrollment, error) {
	e, err := s.load(ctx, s.db.reader, id)
	if errors.Is(err, ErrCorrupt) && e.Status == enroll.Failed {
		e.Fail("")
	} else if err != nil {
		return nil, err
	}
	return &e.Enrollment, nil
}

// List returns a page of enrollments, and the cursor of the next page, or "" after the last.
func (s *Store) List(ctx context.Context, q enroll.Query) ([]*enroll.Enrollment, string, error) {
	after, limit, err := page(q)
	if err != nil {
		return nil, "", err
	}
	where, args := `WHERE e.seq > $1`, []any{after, limit + 1}
	for _, filter := range [][2]string{{"kiosk", q.Kiosk}, {"status", string(q.Status)}} {
		if filter[1] != "" {
			args = append(args, filter[1])
			where += fmt.Sprintf(` AND e.%s = $%d`, filter[0], len(args))
		}
	}
	rows, err := collect(ctx, s.db.reader, (*entryRow).fields, selectEntries+where+` ORDER BY e.seq LIMIT $2`, args...)
	if err != nil {
		return nil, "", err
	}
	rows, next := cut(rows, limit, func(r entryRow) int64 { return r.seq })
	list := make([]*enroll.Enrollment, len(rows))
	for i := range rows {
		e, err := s.open(&rows[i])
		if err != nil && !errors.Is(err, ErrCorrupt) {
			return nil, "", err
		}
		list[i] = &e.Enrollment
	}
	return list, next, nil
}

func page(q enroll.Query) (after int64, limit int, err error) {
	if limit = min(q.Limit, largestPage); limit <= 0 {
		limit = defaultPage
	}
	if q.Cursor != "" {
		if after, err = strconv.ParseInt(q.Cursor, 10, 64); err != nil {
			return 0, 0, &enroll.Refusal{Cause: enroll.Invalid, Detail: lang.T(
				"Give the cursor as next_cursor had it, or leave it out.", "Informe o cursor como veio em next_cursor, ou omita-o.")}
		}
	}
	return after, limit, nil
}

// cut trims rows, read with one to spare, to a page.
func cut[T any](rows []T, limit int, seq func(T) int64) ([]T, string) {
	if len(rows) <= limit {
		return rows, ""
	}
	return rows[:limit], strconv.FormatInt(seq(rows[limit-1]), 10)
}

// Read returns the files of an enrollment's current revision. The audit log records who read them, and what for.
func (s *Store) Read(ctx context.Context, actor enroll.Actor, id, purpose string) (enroll.Submission, error) {
	e, err := s.load(ctx, s.db.reader, id)
	if err != nil {
		return enroll.Submission{}, err
	}
	if e.Status == enroll.Erased {
		return enroll.Submission{}, enroll.ErrErased
	}
	if err := s.recordRead(ctx, actor, "biometrics.read", e, purpose); err != nil {
		return enroll.Submission{}, err
	}
	return s.submission(ctx, e)
}

func (s *Store) recordRead(ctx context.Context, actor enroll.Actor, action string, e *entry, detail string) error {
	return s.write(ctx, func(t *tx) error {
		t.record(actor, action, e, detail, "")
		return nil
	})
}

func (s *Store) submission(ctx context.Context, e *entry) (sub enroll.Submission, err error) {
	blobs := map[string][]byte{}
	read := func(stored enroll.StoredFile) (file enroll.File, err error) {
		if _, ok := blobs[stored.Blob]; !ok {
			if blobs[stored.Blob], err = s.getBlob(ctx, e, stored.Blob); err != nil {
				return file, err
			}
		}
		end := stored.Offset + stored.Size
		file = enroll.File{Data: blobs[stored.Blob][stored.Offset:end:end], DPI: stored.DPI}
		if file.Digest() != stored.SHA256 {
			return file, fmt.Errorf("blob %s: %w", stored.Blob, ErrCorrupt)
		}
		return file, nil
	}
	sub = enroll.Submission{Files: map[capture.Slot]enroll.File{}, Earlier: map[capture.Slot][]enroll.File{}, Date: civil.Of(e.SubmittedAt)}
	for slot, stored := range e.Files {
		if sub.Files[slot], err = read(stored); err != nil {
			return sub, err
		}
		for _, stored := range e.Earlier[slot] {
			file, err := read(stored)
			if err != nil {
				return sub, err
			}
			sub.Earlier[slot] = append(sub.Earlier[slot], file)
		}
	}
	return sub, nil
}

// Scrub reads all that is stored of an enrollment, and returns ErrCorrupt if one is damaged or missing.
func (s *Store) Scrub(ctx context.Context, id string) error {
	e, err := s.load(ctx, s.db.reader, id)
	if err != nil {
		return err
	}
	e.Memo = "" // Only a cache.
	for _, name := range e.blobs() {
		if _, err := s.getBlob(ctx, e, name); err != nil {
			return err
		}
	}
	return s.scrubIdentity(ctx, id)
}

func sortedSlots(files map[capture.Slot]enroll.File) []capture.Slot {
	return slices.Sorted(maps.Keys(files))
}

// EachID visits the enrollments with a status, or all of them for "", oldest first, until visit fails.
func (s *Store) EachID(ctx context.Context, status enroll.Status, visit func(id string) error) error {
	type place struct {
		seq int64
		id  string
	}
	query, args := `SELECT seq, id FROM enrollments WHERE seq > $1 `, []any{int64(0), largestPage}
	if status != "" {
		query, args = query+`AND status = $3 `, append(args, status)
	}
	for {
		places, err := collect(ctx, s.db.reader, func(p *place) []any { return []any{&p.seq, &p.id} }, query+`ORDER BY seq LIMIT $2`, args...)
		if err != nil || len(places) == 0 {
			return err
		}
		for _, p := range places {
			if err := visit(p.id); err != nil {
				return err
			}
			args[0] = p.seq
		}
	}
}
