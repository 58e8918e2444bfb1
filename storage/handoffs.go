package storage

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"time"

	"ficha/enroll"
	"ficha/internal/lang"
)

var errHeld = &enroll.Refusal{Cause: enroll.Conflict, Detail: lang.T(
	"This package waits behind an earlier one of the same CPF; acknowledge or refuse that one first.",
	"Este pacote aguarda um anterior do mesmo CPF; confirme ou recuse aquele primeiro.")}

type handoffRow struct {
	enroll.Handoff
	seq, pushDue int64
	pushTries    int
}

const selectHandoffs = `SELECT id, revision, sha256, size, created_at, follows, seq, push_tries, COALESCE(push_due_at, 0) FROM handoffs `

func (h *handoffRow) fields() []any {
	return []any{&h.ID, &h.Revision, &h.SHA256, &h.Size, millis{&h.CreatedAt}, &h.Follows, &h.seq, &h.pushTries, &h.pushDue}
}

func (s *Store) cpfMAC(cpf string) []byte { return s.service.MAC("cpf", cpf) }

// openHandoff offers a package to issuance, or holds it while its CPF has another open.
func (t *tx) openHandoff(e *entry, cpf string, pkg []byte) {
	mac := t.store.cpfMAC(cpf)
	var follows string
	var pushDue any = t.now.UnixMilli()
	held := t.scan(`SELECT id FROM handoffs WHERE cpf_mac = $1 ORDER BY held DESC, seq DESC LIMIT 1`, []any{mac}, &follows)
	if held {
		e.Hold()
		pushDue = nil
	}
	t.exec(`INSERT INTO handoffs (id, seq, revision, cpf_mac, held, follows, sha256, size, created_at, push_tries, push_due_at)
		VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, 0, $10)`,
		e.ID, t.next("handoffs"), e.Revision, mac, flag(held), follows, enroll.File{Data: pkg}.Digest(), len(pkg), t.now.UnixMilli(), pushDue)
}

// closeHandoff withdraws an enrollment's package, if it has one on offer, and offers the next of that CPF.
func (t *tx) closeHandoff(id string) {
	var mac []byte
	var held bool
	var next string
	if t.scan(`DELETE FROM handoffs WHERE id = $1 RETURNING cpf_mac, held`, []any{id}, &mac, &held) && !held &&
		t.scan(`SELECT id FROM handoffs WHERE cpf_mac = $1 ORDER BY seq LIMIT 1`, []any{mac}, &next) {
		t.exec(`UPDATE handoffs SET held = 0, seq = $1, push_due_at = $2 WHERE id = $3`, t.next("handoffs"), t.now.UnixMilli(), next)
	}
}

func refuseIfHeld(ctx context.Context, q querier, id string) error {
	var held bool
	err := queryRow(ctx, q, `SELECT held FROM handoffs WHERE id = $1`, id).Scan(&held)
	if held {
		return errHeld
	}
	if errors.Is(err, sql.ErrNoRows) {
		return nil
	}
	return err
}

// Handoffs returns a page of the packages on offer, oldest first, and the cursor of the next page.
func (s *Store) Handoffs(ctx context.Context, q enroll.Query) ([]enroll.Handoff, string, error) {
	after, limit, err := page(q)
	if err != nil {
		return nil, "", err
	}
	rows, err := collect(ctx, s.db.reader, (*handoffRow).fields, selectHandoffs+`WHERE held = 0 AND seq > $1 ORDER BY seq LIMIT $2`, after, limit+1)
	rows, next := cut(rows, limit, func(h handoffRow) int64 { return h.seq })
	list := make([]enroll.Handoff, len(rows))
	for i, row := range rows {
		list[i] = row.Handoff
	}
	return list, next, err
}

// Package returns an accepted enrollment's package, always the same bytes. Only an admin gets one that is held.
func (s *Store) Package(ctx context.Context, actor enroll.Actor, id string) ([]byte, error) {
	e, err := s.load(ctx, s.db.reader, id)
	switch {
	case err != nil:
		return nil, err
	case e.Status == enroll.Erased:
		return nil, enroll.ErrErased
	case !e.Status.Passed() || len(e.Packages) == 0:
		return nil, &enroll.Refusal{Cause: enroll.NotFound, Detail: lang.T(
			"This enrollment has no package; only an accepted CIN enrollment does.", "Este cadastro não tem pacote; só um cadastro de CIN aceito tem.")}
	case actor.Role != enroll.Admin:
		if err := refuseIfHeld(ctx, s.db.reader, id); err != nil {
			return nil, err
		}
	}
	if err := s.recordRead(ctx, actor, "package.read", e, ""); err != nil {
		return nil, err
	}
	return s.getBlob(ctx, e, e.Packages[len(e.Packages)-1])
}

// Acknowledge records that issuance has a package.
func (s *Store) Acknowledge(ctx context.Context, actor enroll.Actor, id string, a enroll.Acknowledgement) (*enroll.Enrollment, error) {
	return s.change(ctx, id, func(t *tx, e *entry) error {
		t.fail(refuseIfHeld(t.ctx, t.sql, id))
		changed, err := e.Acknowledge(a)
		if changed {
			t.record(actor, "handoff.acknowledged", e, "", e.Espelho)
		}
		return err
	})
}

// Return records that issuance refuses a package, and sends the enrollment back to its kiosk.
func (s *Store) Return(ctx context.Context, actor enroll.Actor, id string, r enroll.Return) (*enroll.Enrollment, error) {
	return s.change(ctx, id, func(t *tx, e *entry) error {
		t.fail(e.Return(r))
		t.record(actor, "handoff.refused", e, "", r.Reason)
		return nil
	})
}

// ClaimPush takes a handoff that is due to be sent to the webhook, for the length of lease, and returns how often it was tried before.
// Of several processes that try, one gets true.
func (s *Store) ClaimPush(ctx context.Context, lease time.Duration) (h enroll.Handoff, tries int, claimed bool, err error) {
	for !claimed {
		rows, err := collect(ctx, s.db.reader, (*handoffRow).fields, selectHandoffs+`WHERE push_due_at <= $1 ORDER BY push_due_at LIMIT 1`, s.now().UnixMilli())
		if err != nil || len(rows) == 0 {
			return h, 0, false, err
		}
		h, tries = rows[0].Handoff, rows[0].pushTries
		if claimed, err = s.db.changedOne(ctx, `UPDATE handoffs SET push_due_at = $1, push_tries = push_tries + 1 WHERE id = $2 AND push_due_at = $3`,
			s.now().Add(lease).UnixMilli(), h.ID, rows[0].pushDue); err != nil {
			return h, 0, false, err
		}
	}
	return h, tries, true, nil
}

// PushLater sets when a handoff is sent to the webhook again.
func (s *Store) PushLater(ctx context.Context, h enroll.Handoff, after time.Duration) error {
	_, err := s.db.changedOne(ctx, `UPDATE handoffs SET push_due_at = $1 WHERE id = $2 AND revision = $3 AND push_due_at IS NOT NULL`,
		s.now().Add(after).UnixMilli(), h.ID, h.Revision)
	return err
}

// Pushed records that the webhook has taken a handoff, which stays open until it is acknowledged.
func (s *Store) Pushed(ctx context.Context, actor enroll.Actor, h enroll.Handoff) error {
	return s.write(ctx, func(t *tx) error {
		t.exec(`UPDATE handoffs SET push_due_at = NULL WHERE id = $1 AND revision = $2`, h.ID, h.Revision)
		t.audit(enroll.Event{Actor: actor.Name, Action: "handoff.pushed", Subject: h.ID, Detail: fmt.Sprint("revision ", h.Revision)}, nil)
		return nil
	})
}
