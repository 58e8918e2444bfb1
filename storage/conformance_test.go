package storage

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"ficha/capture"
	"ficha/enroll"
	"ficha/storage/internal/blob"
)

func TestConformance(t *testing.T) {
	conformance(t, func(t *testing.T) Config { return Config{Dir: t.TempDir()} })
}

// conformance is what every pair of database and blob store must do.
func conformance(t *testing.T, fresh func(*testing.T) Config) {
	for name, test := range map[string]func(*harness){
		"files come back untouched":         filesComeBack,
		"one key makes one enrollment":      oneKeyOneEnrollment,
		"a late worker changes nothing":     lateWorker,
		"a silent worker loses its lease":   silentWorker,
		"one CPF has one open handoff":      oneOpenHandoff,
		"a refusal reaches the kiosk":       refusalReachesKiosk,
		"pages hold every enrollment once":  paging,
		"orphans are collected":             orphans,
		"a corrupt blob is noticed":         corruptBlob,
		"erasure destroys key and blobs":    erasure,
		"retention spares unfinished work":  retention,
		"the master key rotates":            rotation,
		"the audit chain shows any change":  auditChain,
		"tokens expire and can be revoked":  tokens,
		"the identity log is in one order":  identityLog,
		"verdicts are counted":              counting,
		"a newer schema is left untouched":  newerSchema,
		"another master key does not open":  wrongMasterKey,
		"one process gets each due webhook": pushes,
	} {
		t.Run(name, func(t *testing.T) { test(newHarness(t, fresh(t))) })
	}
	t.Run("processes may start together", func(t *testing.T) {
		config := fresh(t)
		keys := make([][]byte, 4)
		var starting sync.WaitGroup
		for i := range keys {
			starting.Go(func() {
				s := must(Open(t.Context(), config))
				defer s.Close()
				keys[i] = s.SigningKey()
			})
		}
		starting.Wait()
		if len(slices.CompactFunc(keys, bytes.Equal)) != 1 {
			t.Error("they have different keys")
		}
	})
}

func filesComeBack(h *harness) {
	first := text("finger-1", "first try")
	first.Files[capture.Record], first.Files[capture.Face] = enroll.File{Data: []byte("the record")}, enroll.File{}
	id := must(h.Submit(h.Context(), kiosk, first, false)).ID
	retake := enroll.Change{Files: map[capture.Slot]enroll.File{"finger-1": {Data: []byte("second try"), DPI: 1000}}, Remove: []capture.Slot{capture.Face}}
	for range 2 {
		if e := must(h.Revise(h.Context(), kiosk, id, retake)); e.Revision != 2 || e.Status != enroll.Checking {
			h.Fatalf("revision %d, %s", e.Revision, e.Status)
		}
	}
	sub := must(h.Read(h.Context(), admin, id, "test"))
	got := fmt.Sprintf("%d %s %s %d %s", len(sub.Files), sub.Files[capture.Record].Data, sub.Files["finger-1"].Data, sub.Files["finger-1"].DPI, sub.Earlier["finger-1"][0].Data)
	if got != "2 the record second try 1000 first try" {
		h.Error(got)
	}
	for _, name := range h.blobsOf(id) {
		if bytes.Contains(must(h.blobs.Get(h.Context(), name)), []byte("try")) {
			h.Error("a blob is in clear")
		}
	}
	for _, unknown := range []string{newID(), "'; DROP TABLE head; --", "\x00\xff"} {
		h.refused(enroll.NotFound, second(h.Get(h.Context(), unknown)))
	}
}

func oneKeyOneEnrollment(h *harness) {
	change := text(capture.Record, "same")
	change.Key = "ticket-7"
	ids := make([]string, 6)
	var racing sync.WaitGroup
	for i := range ids {
		racing.Go(func() { ids[i] = must(h.Submit(h.Context(), kiosk, change, false)).ID })
	}
	racing.Wait()
	if len(slices.Compact(ids)) != 1 || must(h.Waiting(h.Context(), false)) != 1 {
		h.Fatalf("got %v", ids)
	}
	if other := must(h.Submit(h.Context(), admin, change, false)); other.ID == ids[0] {
		h.Error("one kiosk's key found another's enrollment")
	}
	change.Files[capture.Face] = enroll.File{Data: []byte("more")}
	if _, err := h.Submit(h.Context(), kiosk, change, false); !errors.Is(err, enroll.ErrKeyReused) {
		h.Errorf("got %v", err)
	}
}

func lateWorker(h *harness) {
	id := h.submit("first")
	late := must(h.Claim(h.Context(), id))
	if _, err := h.Claim(h.Context(), id); !errors.Is(err, ErrSuperseded) {
		h.Fatalf("a second claim gave %v", err)
	}
	must(h.Revise(h.Context(), kiosk, id, text(capture.Record, "second")))
	if _, err := h.Conclude(h.Context(), late, h.assessment(true), []byte("package")); !errors.Is(err, ErrSuperseded) || len(h.offered()) > 0 {
		h.Fatalf("the late worker got %v", err)
	}
	job := must(h.Claim(h.Context(), id))
	must(h.Conclude(h.Context(), job, h.assessment(true), []byte("package")))
	if _, err := h.Conclude(h.Context(), job, h.assessment(true), []byte("again")); !errors.Is(err, ErrSuperseded) {
		h.Fatalf("the repeated worker got %v", err)
	}
	if pkg := must(h.Package(h.Context(), issuer, id)); string(pkg) != "package" {
		h.Errorf("got %s", pkg)
	}
	h.refused(enroll.Conflict, second(h.Revise(h.Context(), kiosk, id, text(capture.Record, "third"))))
}

func silentWorker(h *harness) {
	id := h.submit("x")
	silent := must(h.Claim(h.Context(), id))
	h.pass(LeaseTime - time.Second)
	h.ok(h.Renew(h.Context(), silent))
	if h.pass(LeaseTime - time.Second); len(must(h.Overdue(h.Context()))) != 0 {
		h.Fatal("a renewed lease ran out")
	}
	h.pass(time.Second)
	ticket := must(h.Overdue(h.Context()))[0]
	for _, want := range []bool{true, false} {
		if fresh, won, err := h.Reissue(h.Context(), ticket, false); won != want || err != nil || fresh.Serial == ticket.Serial {
			h.Fatalf("won %v (%v), want %v", won, err, want)
		}
	}
	if job := must(h.Claim(h.Context(), id)); job.Strikes != 2 || !errors.Is(h.Renew(h.Context(), silent), ErrSuperseded) {
		h.Errorf("strikes: %d", job.Strikes)
	}
}

func oneOpenHandoff(h *harness) {
	first, later := h.submit("a"), h.submit("b")
	h.conclude(first, []byte("a"))
	held := h.conclude(later, []byte("b")).Outcome.Findings
	if !slices.Equal(h.offered(), []string{first}) || held[len(held)-1].Code != "issuance.held" {
		h.Fatalf("offered %v", h.offered())
	}
	h.refused(enroll.Conflict, second(h.Package(h.Context(), issuer, later)))
	h.refused(enroll.Conflict, second(h.Acknowledge(h.Context(), issuer, later, enroll.Acknowledgement{})))
	for _, espelho := range []string{"", "ab123", "AB123", ""} {
		must(h.Acknowledge(h.Context(), issuer, first, enroll.Acknowledgement{Espelho: espelho}))
	}
	h.refused(enroll.Conflict, second(h.Acknowledge(h.Context(), issuer, first, enroll.Acknowledgement{Espelho: "OTHER"})))
	if e := must(h.Get(h.Context(), first)); e.Status != enroll.HandedOff || e.Espelho != "AB123" || !slices.Equal(h.offered(), []string{later}) {
		h.Errorf("%s, %q, offered %v", e.Status, e.Espelho, h.offered())
	}
}

func refusalReachesKiosk(h *harness) {
	id := h.submit("a")
	h.conclude(id, []byte("first"))
	h.refused(enroll.Invalid, second(h.Return(h.Context(), issuer, id, enroll.Return{})))
	report := must(h.Return(h.Context(), issuer, id, enroll.Return{Reason: "misspelt", Retake: []capture.Slot{capture.Record}})).ReportForKiosk()
	if why := report.Findings[len(report.Findings)-1]; report.Status != enroll.Rejected || !strings.Contains(why.Message.PT, "misspelt") || len(report.Retake) != 1 || len(h.offered()) != 0 {
		h.Fatalf("%+v", report)
	}
	must(h.Revise(h.Context(), kiosk, id, text(capture.Record, "b")))
	h.conclude(id, []byte("second"))
	h.refused(enroll.Conflict, second(h.Acknowledge(h.Context(), issuer, id, enroll.Acknowledgement{Revision: 1})))
	if pkg := must(h.Package(h.Context(), issuer, id)); string(pkg) != "second" {
		h.Errorf("got %s", pkg)
	}
}

func paging(h *harness) {
	var want, got []string
	for i := range 7 {
		want = append(want, h.submit(fmt.Sprint(i)))
		must(h.Submit(h.Context(), admin, text(capture.Record, "another kiosk's"), false))
	}
	h.conclude(want[2], nil)
	want = slices.Delete(want, 2, 3)
	for query := (enroll.Query{Kiosk: kiosk.Name, Status: enroll.Checking, Limit: 3}); ; {
		list, next, err := h.List(h.Context(), query)
		h.ok(err)
		for _, e := range list {
			got = append(got, e.ID)
		}
		if query.Cursor = next; next == "" {
			break
		}
	}
	if !slices.Equal(got, want) {
		h.Errorf("got %v, want %v", got, want)
	}
}

func orphans(h *harness) {
	id := h.submit("kept")
	e := must(h.load(h.Context(), h.db.reader, id))
	orphan := must(h.putBlob(h.Context(), e, []byte("its transaction never came")))
	if must(h.CollectBlobs(h.Context())) != 0 {
		h.Fatal("a blob was collected while its transaction could still come")
	}
	h.pass(orphanAge + time.Second)
	if must(h.CollectBlobs(h.Context())) != 1 || !errors.Is(second(h.blobs.Get(h.Context(), orphan)), blob.ErrMissing) {
		h.Error("the orphan is still there")
	}
	if h.write(h.Context(), func(t *tx) error { t.adoptBlob(orphan); return nil }) == nil {
		h.Error("a collected blob was adopted")
	}
	h.ok(h.Scrub(h.Context(), id))
}

func corruptBlob(h *harness) {
	id, other := h.submit("a"), h.submit("b")
	name := h.blobsOf(id)[0]
	flipped := must(h.blobs.Get(h.Context(), name))
	flipped[len(flipped)/2] ^= 1
	for _, damaged := range [][]byte{flipped, must(h.blobs.Get(h.Context(), h.blobsOf(other)[0])), {}} {
		h.ok(h.blobs.Put(h.Context(), name, damaged))
		if _, err := h.Read(h.Context(), admin, id, "test"); !errors.Is(err, ErrCorrupt) {
			h.Errorf("got %v", err)
		}
	}
	h.ok(h.blobs.Delete(h.Context(), name))
	if err := h.Scrub(h.Context(), id); !errors.Is(err, ErrCorrupt) {
		h.Errorf("got %v", err)
	}
}

func erasure(h *harness) {
	id := h.submit("a")
	job := must(h.Claim(h.Context(), id))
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

func identityLog(h *harness) {
	register := func(cpf string) (string, int64) {
		id := h.submit(cpf)
		job, b := must(h.Claim(h.Context(), id)), enroll.Biometrics{CPF: cpf, Descriptor: []byte("face " + cpf), Prints: []byte("prints " + cpf)}
		place := must(h.Register(h.Context(), job, b))
		if must(h.Register(h.Context(), job, b)) != place {
			h.Fatal("a retry took a new place")
		}
		return id, place
	}
	a, placeA := register("1")
	b, placeB := register("2")
	_, placeC := register("1")
	got := must(h.Rivals(h.Context(), placeC, "1", []int64{placeB, placeC}))
	if want := []enroll.Rival{{ID: a, SameCPF: true, Prints: []byte("prints 1")}, {ID: b, Prints: []byte("prints 2")}}; fmt.Sprint(got) != fmt.Sprint(want) {
		h.Errorf("got %v", got)
	}
	if got := must(h.Rivals(h.Context(), placeA, "1", []int64{placeB})); len(got) != 0 {
		h.Errorf("the first met later ones: %v", got)
	}
	must(h.Revise(h.Context(), kiosk, b, text(capture.Face, "another face")))
	if log := must(h.IdentityChanges(h.Context(), placeA)); len(log) != 2 || string(log[0].Descriptor) != "face 1" || log[1].Removes != placeB {
		h.Errorf("got %v", log)
	}
}

func counting(h *harness) {
	a, b := h.submit("a"), h.submit("b")
	h.submit("c")
	h.pass(700 * time.Millisecond)
	h.conclude(a, nil)
	h.conclude(b, []byte("package"))
	if got, want := must(h.Backlog(h.Context())), (enroll.Backlog{Checking: 1, OpenHandoffs: 1, OldestSeconds: 0.7}); got != want {
		h.Errorf("got %+v", got)
	}
	got := must(h.Tallies(h.Context(), time.Hour))[0]
	if got.Verdicts[enroll.Accepted] != 1 || got.Verdicts[enroll.Rejected] != 1 || got.Causes["finger.missing"] != 1 || got.Waits[1000] != 2 || got.TotalWaitMS != 1400 {
		h.Errorf("got %+v", got)
	}
	h.pass(2 * tallyLife)
	h.ok(h.PruneTallies(h.Context()))
	if len(must(h.Tallies(h.Context(), time.Hour))) != 0 || fmt.Sprint(must(h.Tallies(h.Context(), 0))[0]) != fmt.Sprint(got) {
		h.Error("the hours must pass and the totals stay")
	}
}

func newerSchema(h *harness) {
	h.sql(`INSERT INTO schema_versions VALUES (999)`)
	if _, err := Open(h.Context(), h.config); err == nil || !strings.Contains(err.Error(), "newer") {
		h.Errorf("got %v", err)
	}
}

func wrongMasterKey(h *harness) {
	config := h.config
	config.MasterKey = NewMasterKey()
	if _, err := Open(h.Context(), config); err == nil || !strings.Contains(err.Error(), "FICHA_MASTER_KEY") {
		h.Errorf("got %v", err)
	}
}

func pushes(h *harness) {
	h.conclude(h.submit("a"), []byte("package"))
	var handoff enroll.Handoff
	expect := func(want bool, wantTries int) {
		h.Helper()
		got, tries, claimed, err := h.ClaimPush(h.Context(), time.Minute)
		if err != nil || claimed != want || tries != wantTries {
			h.Fatal(claimed, tries, err)
		}
		if claimed {
			handoff = got
		}
	}
	expect(true, 0)
	expect(false, 0)
	h.pass(time.Minute)
	expect(true, 1)
	h.ok(h.Pushed(h.Context(), issuer, handoff))
	h.pass(time.Hour)
	expect(false, 0)
}
