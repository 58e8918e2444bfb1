package cie_test

import (
	"bytes"
	"context"
	"crypto/x509"
	"errors"
	"fmt"
	"log/slog"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"ficha/internal/testenv"
	"ficha/issuance/cie"
	"ficha/storage"
)

var entity = cie.Entity{PublicURL: "https://cie.example.org/", Phone: "0800 000 0000"}

func must[T any](v T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return v
	}
}

func openStore(t *testing.T, config storage.Config) *storage.Store {
	store := must(storage.Open(t.Context(), config))(t)
	t.Cleanup(func() { _ = store.Close() })
	return store
}

func newStore(t *testing.T) *storage.Store { return openStore(t, storage.Config{Dir: t.TempDir()}) }

func newOffice(t *testing.T, e cie.Entity, signer *cie.Signer, store *storage.Store) *cie.Office {
	office := must(cie.NewOffice(e, signer, store))(t)
	setClock(office, 0)
	return office
}

func setClock(office *cie.Office, later time.Duration) {
	office.Now = func() time.Time { return cie.TestNow.Add(later) }
}

func application(t *testing.T, patch string) cie.Application {
	student, _ := cie.CheckStudent(cie.StudentWith(t, patch), cie.TestDay)
	return cie.Application{Request: cie.Request{Actor: "tester"}, Student: student}
}

func issue(t *testing.T, office *cie.Office) *cie.Card {
	return must(office.Issue(t.Context(), application(t, `"social_name": "Amostra Teste"`)))(t)
}

func TestEveryProfileValidatesUntilRevoked(t *testing.T) {
	t.Parallel()
	store := newStore(t)
	for i, profile := range []cie.Profile{cie.Portaria2019, cie.Ministry2019, cie.Portaria2016} {
		e := entity
		e.Profile = profile
		office := newOffice(t, e, nil, store)
		card := issue(t, office)
		verify := func() cie.Validation {
			return cie.Verify(card.Certificate, cie.Trusting(t, card.Signer, nil, must(office.List(t.Context()))(t).DER), profile, cie.TestNow)
		}
		if v := verify(); cie.Outcome(v) != "" || card.Serial != int64(i+1) || !card.Test || !strings.Contains(v.Certificate.Issuer, "TESTE SEM VALOR LEGAL") {
			t.Errorf("%s: serial %d: %+v", profile, card.Serial, v)
		}
		must(office.Revoke(t.Context(), card.ID, "lost", "tester"))(t)
		if again := must(office.Revoke(t.Context(), card.ID, "left", "tester"))(t); again.Revocation.Reason != "lost" || cie.Outcome(verify()) != "revocation" {
			t.Errorf("%s: after revoking: %+v, %v", profile, again.Revocation, verify().Findings)
		}
	}
}

func TestZBarReadsBothCodes(t *testing.T) {
	t.Parallel()
	office := newOffice(t, entity, nil, newStore(t))
	card := issue(t, office)
	file := func(name string) string {
		data, _, err := office.File(card, name)
		return cie.Saved(t, must(data, err)(t))
	}
	pictures := map[string]string{file("qr-app.png"): string(card.Certificate), file("qr-card.png"): card.URL}
	for _, dpi := range []string{"150", "300"} {
		pictures[cie.Saved(t, cie.Run(t, "pdftoppm", "-r", dpi, "-png", "-singlefile", file("card.pdf")))] = card.URL
	}
	for path, want := range pictures {
		if got := cie.Run(t, "zbarimg", "-q", "--nodbus", "--raw", "-Sbinary", path); string(got) != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestAFailedSigningSpendsItsSerialAndKeepsTheLastList(t *testing.T) {
	t.Parallel()
	var broken bool
	signer, _ := cie.RealSigner(t, 2, 24, &broken)
	office := newOffice(t, entity, signer, newStore(t))
	first, list := issue(t, office), must(office.List(t.Context()))(t)
	broken = true
	_, err := office.Issue(t.Context(), application(t, ""))
	cie.WantError(t, err, "unplugged")
	must(office.Revoke(t.Context(), first.ID, "", "tester"))(t)
	if stale, err := office.List(t.Context()); err == nil || !bytes.Equal(stale.DER, list.DER) {
		t.Errorf("with no signer: %v", err)
	}
	broken = false
	if card, next := issue(t, office), must(office.List(t.Context()))(t); card.Serial != 3 || next.Number != 2 || next.Revocations != 1 {
		t.Errorf("serial %d, list %+v", card.Serial, next.Progress)
	}
}

func TestRefusesToIssuePastTheSignersExpiry(t *testing.T) {
	t.Parallel()
	signer, _ := cie.RealSigner(t, 2, 10, nil) // until 4 March
	if _, err := newOffice(t, entity, signer, newStore(t)).Issue(t.Context(), application(t, "")); !errors.Is(err, cie.ErrSignerPeriod) {
		t.Errorf("got %v", err)
	}
}

func TestARenewedSignerStillCoversEarlierCards(t *testing.T) {
	t.Parallel()
	store := newStore(t)
	old, root := cie.RealSigner(t, 2, 12, nil)
	renewed, _ := cie.RealSigner(t, 3, 36, nil)
	trial := newOffice(t, cie.Entity{PublicURL: entity.PublicURL}, nil, store)
	issue(t, trial)
	card := issue(t, newOffice(t, entity, old, store))
	office := newOffice(t, entity, renewed, store)
	must(office.Revoke(t.Context(), card.ID, "", "tester"))(t)
	chain := must(office.Chain(t.Context()))(t)
	v := cie.Verify(card.Certificate, cie.Trusting(t, root, chain, must(office.List(t.Context()))(t).DER), "", cie.TestNow)
	if cie.Outcome(v) != "revocation ?signer_revocation" || v.Certificate.Entity != "UNIAO DE EXEMPLO" {
		t.Errorf("%+v", v)
	}
	if listed := cie.Run(t, "openssl", "pkcs7", "-inform", "DER", "-in", cie.Saved(t, chain), "-print_certs", "-noout"); bytes.Count(listed, []byte("UNIAO")) != 2 ||
		bytes.Contains(listed, []byte("TESTE")) {
		t.Errorf("OpenSSL reads the chain as %s", listed)
	}
	if pdf, _, err := trial.File(card, "card.pdf"); !bytes.Contains(cie.Run(t, "pdftotext", cie.Saved(t, pdf), "-"), []byte(entity.Phone)) {
		t.Errorf("printed again without the settings, the card lost its phone (%v)", err)
	}
}

func TestTheListIsReissuedOnSchedule(t *testing.T) {
	t.Parallel()
	store := newStore(t)
	office := newOffice(t, entity, nil, store)
	must(office.Revoke(t.Context(), issue(t, office).ID, "", "tester"))(t)
	const day = 24 * time.Hour
	for _, step := range []struct {
		later           time.Duration
		number, entries int
	}{{0, 1, 1}, {day - time.Second, 1, 1}, {day, 2, 1}, {800 * day, 3, 0}} {
		setClock(office, step.later)
		list := must(x509.ParseRevocationList(must(office.List(t.Context()))(t).DER))(t)
		if list.Number.Int64() != int64(step.number) || len(list.RevokedCertificateEntries) != step.entries || list.NextUpdate.Sub(list.ThisUpdate) != 30*day {
			t.Errorf("after %v: number %v with %d entries", step.later, list.Number, len(list.RevokedCertificateEntries))
		}
	}

	issue(t, office)
	ctx, stop := context.WithCancel(t.Context())
	watched := &watchedRegistry{Store: store, saved: stop}
	office = must(cie.NewOffice(entity, nil, watched))(t)
	setClock(office, 802*day)
	office.KeepListFresh(ctx, slog.New(slog.DiscardHandler)) // It returns only once a list is saved.
	if watched.number != 4 {
		t.Errorf("the schedule saved list %d", watched.number)
	}
}

type watchedRegistry struct {
	*storage.Store
	saved  func()
	number int64
}

func (w *watchedRegistry) SaveCardList(ctx context.Context, signer string, list cie.List) (bool, error) {
	defer w.saved()
	w.number = list.Number
	return w.Store.SaveCardList(ctx, signer, list)
}

func TestNodesShareOneRegistry(t *testing.T) {
	t.Parallel()
	testNodes(t, storage.Config{Dir: t.TempDir()})
}

// testNodes has three nodes issue, revoke and sign lists at once, all starting with no test authority.
func testNodes(t *testing.T, config storage.Config) {
	const nodes, each = 3, 5
	var mu sync.Mutex
	var group sync.WaitGroup
	serials, shared, signers, lists := map[int64]bool{}, map[string]bool{}, map[string]bool{}, map[int64]bool{}
	var office *cie.Office
	for range nodes {
		node, once := newOffice(t, entity, nil, openStore(t, config)), application(t, "")
		office, once.Key = node, "same key"
		group.Go(func() {
			for range each {
				repeated, err1 := node.Issue(t.Context(), once)
				card, err2 := node.Issue(t.Context(), application(t, ""))
				if err := errors.Join(err1, err2); err != nil {
					t.Error(err)
					return
				}
				_, err1 = node.Revoke(t.Context(), card.ID, "lost", "tester")
				list, err2 := node.ReissueList(t.Context())
				if v := cie.Verify(card.Certificate, cie.Trusting(t, card.Signer, nil, list.DER), "", cie.TestNow); cie.Outcome(v) != "revocation" {
					t.Error(err1, err2, v.Findings)
				}
				mu.Lock()
				serials[card.Serial], shared[repeated.ID], signers[string(card.Signer)], lists[list.Number] = true, true, true, true
				mu.Unlock()
			}
		})
	}
	group.Wait()
	last := must(office.List(t.Context()))(t)
	entries := len(must(x509.ParseRevocationList(last.DER))(t).RevokedCertificateEntries)
	if got := fmt.Sprint(len(serials), len(lists), last.Number, entries, len(shared), len(signers)); got != "15 15 15 15 1 1" {
		t.Errorf("serials, lists, last list, its entries, cards under one key, authorities: %s", got)
	}
	must(office.Chain(t.Context()))(t)
	var roll []string
	if err := office.Roll(t.Context(), "tester", func(c *cie.Card) { roll = append(roll, c.ID) }); err != nil || len(roll) != nodes*each+1 {
		t.Fatalf("the roll has %d cards (%v)", len(roll), err)
	}
	if err := office.Erase(t.Context(), roll[0], "tester"); err != nil {
		t.Error(err)
	}
}

func TestNothingPersonalIsStoredInClear(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	office := newOffice(t, entity, nil, openStore(t, storage.Config{Dir: dir}))
	a := application(t, "")
	a.Key = "request-of-20260042"
	card := must(office.Issue(t.Context(), a))(t)
	var stored []byte
	for _, path := range must(filepath.Glob(filepath.Join(dir, "ficha.db*")))(t) {
		stored = append(stored, testenv.Read(t, path)...)
	}
	for _, secret := range []string{"EXEMPLO", a.Student.CPF, "20260042", card.AccessKey, "PRIVATE KEY"} {
		if bytes.Contains(stored, []byte(secret)) || !bytes.Contains(stored, []byte(card.ID)) {
			t.Errorf("%s is in the database, or the card is not", secret)
		}
	}
}

func TestFindsAndErases(t *testing.T) {
	t.Parallel()
	office := newOffice(t, entity, nil, newStore(t))
	card, foreign := issue(t, office), issue(t, newOffice(t, entity, nil, newStore(t)))
	clues := []string{card.ID, "00000001", strings.ToLower(card.URL), string(card.Certificate)}
	for _, clue := range clues {
		if found := must(office.Find(t.Context(), []byte(clue)))(t); found.ID != card.ID {
			t.Errorf("%.30q found %s", clue, found.ID)
		}
	}
	wantNone := func(clues ...string) {
		for _, clue := range clues {
			if _, err := office.Find(t.Context(), []byte(clue)); !errors.Is(err, cie.ErrNoCard) {
				t.Errorf("%.30q: %v", clue, err)
			}
		}
	}
	wantNone(string(foreign.Certificate), foreign.URL, "2", "", "\xff")
	if err := office.Erase(t.Context(), card.ID, "tester"); err != nil {
		t.Fatal(err)
	}
	wantNone(clues...)
	if v := cie.Verify(card.Certificate, cie.Trusting(t, card.Signer, nil, must(office.List(t.Context()))(t).DER), "", cie.TestNow); cie.Outcome(v) != "revocation" {
		t.Errorf("an erased card: %v", v.Findings)
	}
}

func TestSettings(t *testing.T) {
	t.Parallel()
	signer, _ := cie.RealSigner(t, 2, 24, nil)
	for words, change := range map[string]func(*cie.Entity){
		"plain address":     func(e *cie.Entity) { e.PublicURL = "cie.example.org" },
		"https":             func(e *cie.Entity) { e.PublicURL = "http://cie.example.org" },
		"--entity-phone":    func(e *cie.Entity) { e.Phone = " " },
		"--portaria":        func(e *cie.Entity) { e.Profile = "2018" },
		"demands a revocat": func(e *cie.Entity) { e.Profile, e.NoRevocation = cie.Portaria2016, true },
		"--entity-logo":     func(e *cie.Entity) { e.Logo = []byte("text") },
	} {
		e := entity
		change(&e)
		_, err := cie.NewOffice(e, signer, nil)
		cie.WantError(t, err, words)
	}

	e := entity
	e.NoRevocation, e.Name, e.FirstSerial = true, "Grêmio & União", 5000
	office := newOffice(t, e, signer, newStore(t))
	card := issue(t, office)
	if next := issue(t, office); card.Serial != 5000 || next.Serial != 5001 {
		t.Errorf("serials %d and %d", card.Serial, next.Serial)
	}
	_, err := office.Revoke(t.Context(), card.ID, "", "tester")
	v := cie.Verify(card.Certificate, cie.Trusting(t, card.Signer, nil), "", cie.TestNow)
	if !errors.Is(err, cie.ErrIrrevocable) || !slices.Contains(v.Passed, "cie.profile") || v.Certificate.Entity != "GREMIO & UNIAO" {
		t.Errorf("%v; %+v", err, v)
	}
}
