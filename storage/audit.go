package storage

import (
	"bytes"
	"context"
	"database/sql"
	"encoding/hex"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"ficha/enroll"
	"ficha/internal/lang"
)

const (
	// No token's name starts with "@".
	systemActor    = "@system"
	retentionActor = "@retention"
	auditBatch     = 5000
)

// ErrAuditBroken means that the audit log is not as it was written.
var ErrAuditBroken = lang.Errorf("the audit log was altered", "o registro de auditoria foi alterado")

// record logs an action on an enrollment. Personal words go in note, which is encrypted with the enrollment's key.
func (t *tx) record(actor enroll.Actor, action string, e *entry, detail, note string) {
	var sealed []byte
	if note != "" {
		sealed = e.key.Seal("note/"+e.ID, []byte(note))
	}
	detail = strings.TrimSuffix(fmt.Sprintf("revision %d: %s", e.Revision, detail), ": ")
	t.audit(enroll.Event{Actor: actor.Name, Action: action, Subject: e.ID, Detail: detail}, sealed)
}

// audit appends to the log. Each entry's keyed hash covers the one before, and the head's seal covers the last,
// so that nobody without the master key can change, drop or add an entry unnoticed.
func (t *tx) audit(event enroll.Event, sealedNote []byte) {
	event.Seq, event.At = t.head.auditSeq+1, t.now
	mac := t.store.chain(t.head.auditMAC, auditRow{Event: event, note: sealedNote})
	t.exec(`INSERT INTO audit (seq, at, actor, action, subject, detail, note, mac) VALUES ($1, $2, $3, $4, $5, $6, $7, $8)`,
		event.Seq, event.At.UnixMilli(), event.Actor, event.Action, event.Subject, event.Detail, sealedNote, mac)
	if t.head.auditSeq > 0 && !bytes.Equal(t.head.auditSeal, t.store.headSeal(t.head.auditMAC)) {
		// Sealing over a forged head would hide the entries that were cut off; a stale seal keeps the evidence.
		t.exec(`UPDATE head SET audit_seq = $1, audit_mac = $2`, event.Seq, mac)
	} else {
		t.head.auditSeal = t.store.headSeal(mac)
		t.exec(`UPDATE head SET audit_seq = $1, audit_mac = $2, audit_seal = $3`, event.Seq, mac, t.head.auditSeal)
	}
	t.head.auditSeq, t.head.auditMAC = event.Seq, mac
}

type auditRow struct {
	enroll.Event
	note, mac []byte
}

const selectAudit = `SELECT seq, at, actor, action, subject, detail, note, mac FROM audit `

func (r *auditRow) fields() []any {
	return []any{&r.Seq, millis{&r.At}, &r.Actor, &r.Action, &r.Subject, &r.Detail, &r.note, &r.mac}
}

func (s *Store) chain(previous []byte, r auditRow) []byte {
	return s.service.MAC("audit", string(previous), strconv.FormatInt(r.Seq, 10), strconv.FormatInt(r.At.UnixMilli(), 10),
		r.Actor, r.Action, r.Subject, r.Detail, string(r.note))
}

func (s *Store) headSeal(last []byte) []byte { return s.service.MAC("audit head", string(last)) }

// Trail returns the audit entries of one enrollment, card or token, with the notes that can still be read.
func (s *Store) Trail(ctx context.Context, id string) ([]enroll.Event, error) {
	rows, err := collect(ctx, s.db.reader, (*auditRow).fields, selectAudit+`WHERE subject = $1 ORDER BY seq`, id)
	if err != nil {
		return nil, err
	}
	key, err := s.key(ctx, s.db.reader, id)
	if err != nil && !errors.Is(err, sql.ErrNoRows) {
		return nil, err
	}
	events := make([]enroll.Event, len(rows))
	for i, r := range rows {
		note, _ := key.Open("note/"+id, r.note) // There is none, or it was erased.
		events[i], events[i].Note = r.Event, string(note)
	}
	return events, nil
}

// VerifyAudit checks the whole chain, and returns its length and last hash. anchor, if not empty, is a last hash
// from an earlier run that must still be in the chain: it shows that the database was not put back to an older state.
func (s *Store) VerifyAudit(ctx context.Context, anchor string) (entries int64, last string, err error) {
	var h head
	if err := queryRow(ctx, s.db.reader, `SELECT audit_seq, audit_mac, audit_seal FROM head`).Scan(&h.auditSeq, &h.auditMAC, &h.auditSeal); err != nil {
		return 0, "", err
	}
	var previous []byte
	anchored := anchor == ""
	for more := true; more; {
		rows, err := collect(ctx, s.db.reader, (*auditRow).fields, selectAudit+`WHERE seq > $1 AND seq <= $2 ORDER BY seq LIMIT $3`, entries, h.auditSeq, auditBatch)
		if err != nil {
			return 0, "", err
		}
		for _, r := range rows {
			if entries++; r.Seq != entries || !bytes.Equal(r.mac, s.chain(previous, r)) {
				return 0, "", lang.Errorf("%v: entry %d was changed or removed", "%v: a entrada %d foi alterada ou removida", ErrAuditBroken, entries)
			}
			previous, anchored = r.mac, anchored || strings.EqualFold(anchor, hex.EncodeToString(r.mac))
		}
		more = len(rows) == auditBatch
	}
	if entries != h.auditSeq || !bytes.Equal(h.auditSeal, s.headSeal(previous)) || !anchored {
		return 0, "", lang.Errorf("%v: entries were cut from its end", "%v: entradas foram cortadas do seu final", ErrAuditBroken)
	}
	var stray int
	if err := queryRow(ctx, s.db.reader, `SELECT COUNT(*) FROM audit WHERE seq < 1 OR seq > (SELECT audit_seq FROM head)`).Scan(&stray); err != nil {
		return 0, "", err
	}
	if stray > 0 {
		return 0, "", lang.Errorf("%v: entries were added outside the chain", "%v: entradas foram acrescentadas fora da cadeia", ErrAuditBroken)
	}
	return entries, hex.EncodeToString(previous), nil
}
