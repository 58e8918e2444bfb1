package storage

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"ficha/capture"
	"ficha/enroll"
)

func lateWorker(h *harness) {
	id := h.submit("first")
	late := h.claim(id)
	if _, err := h.Claim(h.Context(), id); !errors.Is(err, ErrSuperseded) {
		h.Fatalf("a second claim gave %v", err)
	}
	must(h.Revise(h.Context(), kiosk, id, text(capture.Record, "second")))
	if _, err := h.Conclude(h.Context(), late, h.assessment(true), []byte("package")); !errors.Is(err, ErrSuperseded) || len(h.offered()) > 0 {
		h.Fatalf("the late worker got %v", err)
	}
	job := h.claim(id)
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
	silent := h.claim(id)
	h.pass(LeaseTime - time.Second)
	h.ok(h.Renew(h.Context(), silent))
	if h.pass(LeaseTime - time.Second); len(must(h.Overdue(h.Context()))) != 0 {
		h.Fatal("a renewed lease ran out")
	}
	h.pass(time.Second)
	ticket := must(h.Overdue(h.Context()))[0]
	for _, want := range []bool{true, false} {
		if fresh, won, err := h.Reissue(h.Context(), ticket); won != want || err != nil || fresh.Serial == ticket.Serial {
			h.Fatalf("won %v (%v), want %v", won, err, want)
		}
	}
	if job := h.claim(id); job.Strikes != 2 || !errors.Is(h.Renew(h.Context(), silent), ErrSuperseded) {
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

func identityLog(h *harness) {
	register := func(cpf string) (string, int64) {
		id := h.submit(cpf)
		job, b := h.claim(id), enroll.Biometrics{CPF: cpf, Descriptor: []byte("face " + cpf), Prints: []byte("prints " + cpf)}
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
