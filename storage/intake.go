package storage

import (
	"bytes"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"strconv"

	"ficha/capture"
	"ficha/enroll"
	"ficha/internal/lang"
	"ficha/internal/seal"
)

// maxStoredBytes bounds all the uploads of one enrollment together.
const maxStoredBytes = 4 * capture.MaxBytes

// errRepeated rolls back a request that another, just like it, has overtaken.
var errRepeated = errors.New("already done")

// Submit stores a new enrollment, durably, and queues it. A change with a key that the kiosk has used returns that enrollment.
func (s *Store) Submit(ctx context.Context, actor enroll.Actor, c enroll.Change, batch bool) (*enroll.Enrollment, error) {
	keyMAC, requestMAC := s.idempotency(actor, c)
	if known, err := s.submittedAs(ctx, keyMAC, requestMAC); known != nil || err != nil {
		return known, err
	}
	e := &entry{Enrollment: enroll.Enrollment{ID: newID(), Kiosk: actor.Name, Batch: batch}, key: seal.NewKey()}
	up, err := s.putUpload(ctx, e, c)
	if err != nil {
		return nil, err
	}
	err = s.write(ctx, func(t *tx) error {
		t.revise(e, c, up)
		if t.exec(`INSERT INTO enrollments (id, seq, kiosk, batch, status, revision, updated_at, idempotency_mac, request_mac)
			VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9) ON CONFLICT (idempotency_mac) DO NOTHING`,
			e.ID, t.next("enrollments"), e.Kiosk, flag(batch), e.Status, e.Revision, t.now.UnixMilli(), keyMAC, requestMAC) == 0 {
			return errRepeated
		}
		t.putKey(e.ID, e.key)
		t.save(e, false)
		t.addJob(e)
		t.record(actor, "enrollment.submitted", e, "", "")
		return nil
	})
	if errors.Is(err, errRepeated) {
		return s.submittedAs(ctx, keyMAC, requestMAC)
	}
	if err != nil {
		return nil, err
	}
	return &e.Enrollment, nil
}

// Submitted returns the enrollment that a kiosk has already made with a change's key, or nil.
func (s *Store) Submitted(ctx context.Context, actor enroll.Actor, c enroll.Change) (*enroll.Enrollment, error) {
	keyMAC, requestMAC := s.idempotency(actor, c)
	return s.submittedAs(ctx, keyMAC, requestMAC)
}

func (s *Store) submittedAs(ctx context.Context, keyMAC, requestMAC any) (*enroll.Enrollment, error) {
	if keyMAC == nil {
		return nil, nil
	}
	var id string
	var firstRequest []byte
	err := queryRow(ctx, s.db.reader, `SELECT id, request_mac FROM enrollments WHERE idempotency_mac = $1`, keyMAC).Scan(&id, &firstRequest)
	switch {
	case errors.Is(err, sql.ErrNoRows):
		return nil, nil
	case err != nil:
		return nil, err
	case firstRequest == nil:
		return nil, enroll.ErrErased
	case !bytes.Equal(firstRequest, requestMAC.([]byte)):
		return nil, enroll.ErrKeyReused
	}
	return s.Get(ctx, id)
}

// idempotency returns the keyed hashes of a change's key and of its content, or SQL nulls if it has no key.
func (s *Store) idempotency(actor enroll.Actor, c enroll.Change) (key, request any) {
	if c.Key == "" {
		return nil, nil
	}
	content := []string{"request"}
	for _, slot := range sortedSlots(c.Files) {
		content = append(content, string(slot), c.Files[slot].Digest(), strconv.Itoa(c.Files[slot].DPI))
	}
	return s.service.MAC("idempotency key", actor.Name, c.Key), s.service.MAC(content...)
}

// Revise stores a retake or a correction as a new revision, and queues it.
func (s *Store) Revise(ctx context.Context, actor enroll.Actor, id string, c enroll.Change) (*enroll.Enrollment, error) {
	e, err := s.load(ctx, s.db.reader, id)
	if err != nil {
		return nil, err
	}
	if e.Has(c) {
		return &e.Enrollment, nil
	}
	if err := e.CanRevise(c); err != nil {
		return nil, err
	}
	up, err := s.putUpload(ctx, e, c)
	if err != nil {
		return nil, err
	}
	revised, err := s.change(ctx, id, func(t *tx, e *entry) error {
		if e.Has(c) {
			return errRepeated
		}
		t.fail(e.CanRevise(c))
		t.revise(e, c, up)
		t.record(actor, "enrollment.revised", e, fmt.Sprint(append(sortedSlots(c.Files), c.Remove...)), "")
		return nil
	})
	if errors.Is(err, errRepeated) {
		return s.Get(ctx, id)
	}
	return revised, err
}

// upload is the files of one request, end to end in one blob: one write and one sync, however many files.
type upload struct {
	blob  string
	size  int
	files map[capture.Slot]enroll.StoredFile
}

func (s *Store) putUpload(ctx context.Context, e *entry, c enroll.Change) (up upload, err error) {
	if len(c.Files) == 0 {
		return up, nil
	}
	slots := sortedSlots(c.Files)
	parts := make([][]byte, len(slots))
	for i, slot := range slots {
		parts[i] = c.Files[slot].Data
	}
	data := bytes.Join(parts, nil)
	held := len(data)
	for _, size := range e.Uploads {
		held += size
	}
	if held > maxStoredBytes {
		return up, &enroll.Refusal{Cause: enroll.TooLarge, Detail: lang.T(
			"With its retakes this enrollment would pass the limit of %d MiB; start a new one.",
			"Com as recapturas, este cadastro passaria do limite de %d MiB; inicie um novo.").Fill(maxStoredBytes >> 20)}
	}
	if up.blob, err = s.putBlob(ctx, e, data); err != nil {
		return up, err
	}
	up.files = map[capture.Slot]enroll.StoredFile{}
	for _, slot := range slots {
		file := c.Files[slot]
		up.files[slot] = enroll.StoredFile{Blob: up.blob, Offset: up.size, Size: len(file.Data), SHA256: file.Digest(), DPI: file.DPI}
		up.size += len(file.Data)
	}
	return up, nil
}

func (t *tx) revise(e *entry, c enroll.Change, up upload) {
	e.Revise(c, up.files, t.now)
	if up.blob == "" {
		return
	}
	if e.Uploads == nil {
		e.Uploads = map[string]int{}
	}
	e.Uploads[up.blob] = up.size
	t.adoptBlob(up.blob)
}
