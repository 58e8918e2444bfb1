package storage

import (
	"errors"
	"fmt"
	"strings"
	"time"

	"ficha/enroll"
	"ficha/storage/internal/blob"
)

func erasure(h *harness) {
	id := h.submit("a")
	job := h.claim(id)
	place := must(h.Register(h.Context(), job, enroll.Biometrics{CPF: "1", Descriptor: []byte("face")}))
	must(h.Conclude(h.Context(), job, h.assessment(true), []byte("package")))
	must(h.Acknowledge(h.Context(), issuer, id, enroll.Acknowledgement{Espelho: "SECRET"}))
	blobs := h.blobsOf(id)
	if trail := fmt.Sprint(must(h.Trail(h.Context(), id))); !strings.Contains(trail, "SECRET") {
		h.Fatal(trail)
	}
	for range 2 {
		if e := must(h.Erase(h.Context(), admin, id)); e.Status != enroll.Erased || len(e.Files) != 0 {
			h.Fatalf("%+v", e)
		}
	}
	for _, name := range blobs {
		if !errors.Is(second(h.blobs.Get(h.Context(), name)), blob.ErrMissing) {
			h.Errorf("%s remains", name)
		}
	}
	if trail := fmt.Sprint(must(h.Trail(h.Context(), id))); strings.Contains(trail, "SECRET") || strings.Count(trail, "enrollment.erased") != 1 {
		h.Error(trail)
	}
	if log := must(h.IdentityChanges(h.Context(), 0)); len(log) != 1 || log[0].Removes != place || second(h.key(h.Context(), h.db.reader, id)) == nil {
		h.Errorf("the key or the identity remains: %v", log)
	}
	h.refused(enroll.Gone, second(h.Package(h.Context(), issuer, id)))
	_, _, err := h.VerifyAudit(h.Context(), "")
	h.ok(err)
}

func retention(h *harness) {
	old, offered, checking, recent := h.submit("a"), h.submit("b"), h.submit("c"), h.submit("d")
	h.conclude(old, nil)
	h.conclude(offered, []byte("package"))
	h.pass(48 * time.Hour)
	h.conclude(recent, nil)
	must(h.Expire(h.Context(), 24*time.Hour))
	for id, want := range map[string]enroll.Status{old: enroll.Erased, offered: enroll.Accepted, checking: enroll.Checking, recent: enroll.Rejected} {
		if got := must(h.Get(h.Context(), id)).Status; got != want {
			h.Errorf("got %s, want %s", got, want)
		}
	}
}

func rotation(h *harness) {
	before, signingKey, oldKey := h.submit("a"), h.SigningKey(), h.ring.Newest()
	rotator := must(Open(h.Context(), h.config))
	defer rotator.Close()
	if h.db.postgres {
		h.ok(rotator.ring.Grow())
	}
	if _, n, err := rotator.RotateMasterKey(h.Context(), admin); err != nil || n != 2 {
		h.Fatal(n, err)
	}
	after := h.submit("b") // By a process that started with the old key alone.
	config := h.config
	config.MasterKey = rotator.ring.Newest().Text()
	fresh := must(Open(h.Context(), config))
	defer fresh.Close()
	h.ok(errors.Join(fresh.Scrub(h.Context(), before), fresh.Scrub(h.Context(), after)))
	if config.MasterKey = oldKey.Text(); !fresh.SigningKey().Equal(signingKey) || second(Open(h.Context(), config)) == nil {
		h.Error("the signing key changed, or the old master key still opens the store")
	}
}

func auditChain(h *harness) {
	h.conclude(h.submit("a"), nil)
	entries, last, err := h.VerifyAudit(h.Context(), "")
	if entries != 3 || err != nil {
		h.Fatal(entries, err)
	}
	h.sql(`CREATE TABLE saved_audit AS SELECT * FROM audit`)
	h.sql(`CREATE TABLE saved_head AS SELECT * FROM head`)
	const cutEnd = `DELETE FROM audit WHERE seq = 3; UPDATE head SET audit_seq = 2, audit_mac = (SELECT mac FROM audit WHERE seq = 2)`
	for _, tamper := range []string{
		`UPDATE audit SET actor = 'another' WHERE seq = 2`, `DELETE FROM audit WHERE seq = 2`, `DELETE FROM audit WHERE seq = 3`, cutEnd,
		`INSERT INTO audit SELECT 9, at, actor, action, subject, detail, note, mac FROM audit WHERE seq = 3`,
	} {
		h.sql(tamper)
		if tamper == cutEnd {
			h.submit("work goes on over the cut")
		}
		if _, _, err := h.VerifyAudit(h.Context(), ""); !errors.Is(err, ErrAuditBroken) {
			h.Errorf("%s: got %v", tamper, err)
		}
		h.sql(`DELETE FROM audit; DELETE FROM head; INSERT INTO audit SELECT * FROM saved_audit; INSERT INTO head SELECT * FROM saved_head`)
	}
	h.submit("b")
	for anchor, want := range map[string]error{last: nil, strings.Repeat("0", 64): ErrAuditBroken} {
		if _, _, err := h.VerifyAudit(h.Context(), anchor); !errors.Is(err, want) {
			h.Errorf("anchor %s: got %v", anchor, err)
		}
	}
}

func tokens(h *harness) {
	valid := func(secret string) bool {
		_, id, err := h.Authenticate(h.Context(), secret)
		h.ok(err)
		return id != ""
	}
	first, short := must(h.FirstAdminToken(h.Context(), time.Hour)), must(h.CreateToken(h.Context(), admin, kiosk, time.Minute))
	if !valid(first) || !valid(short) || valid(short+"x") || must(h.FirstAdminToken(h.Context(), time.Hour)) != "" {
		h.Fatal("new tokens")
	}
	if h.pass(time.Minute); valid(short) || !valid(first) {
		h.Error("expiry")
	}
	if must(h.RevokeTokens(h.Context(), admin, "admin")); valid(first) || second(h.RevokeTokens(h.Context(), admin, "nobody")) == nil {
		h.Error("revocation")
	}
	if second(h.CreateToken(h.Context(), admin, enroll.Actor{Name: systemActor, Role: enroll.Kiosk}, time.Hour)) == nil {
		h.Error("a token took the system's name")
	}
}

func wrongMasterKey(h *harness) {
	config := h.config
	config.MasterKey = NewMasterKey()
	if _, err := Open(h.Context(), config); err == nil || !strings.Contains(err.Error(), "FICHA_MASTER_KEY") {
		h.Errorf("got %v", err)
	}
}
