package workers_test

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	standardwebhooks "github.com/standard-webhooks/standard-webhooks/libraries/go"

	"ficha/capture"
	"ficha/enroll"
	"ficha/internal/span"
	"ficha/internal/stack"
	"ficha/internal/testenv/rig"
	"ficha/internal/testenv/site"
	"ficha/issuance"
)

var (
	kiosk   = enroll.Actor{Name: "kiosk", Role: enroll.Kiosk}
	trivial = enroll.Change{Files: rig.Files{"record": {Data: []byte("{}")}}}
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for giveUp := time.Now().Add(3 * time.Minute); !holds(); time.Sleep(50 * time.Millisecond) {
		if time.Now().After(giveUp) {
			t.Fatal("never: ", what)
		}
	}
}

// hooked is a site with one worker, which calls hook with the text of each PDF that it is asked to read.
func hooked(t *testing.T, hook func(name string)) *site.Site {
	return site.Start(t, func(c *stack.Config, _ *stack.ListenFlags) {
		c.Workers, c.Checker = 1, rig.Checker(t)
		c.Checker.Decoder.PDF = func(_ context.Context, data []byte) ([]capture.Picture, error) {
			hook(string(data[len("%PDF-1.4\n"):]))
			return nil, &capture.Error{Fault: capture.Unreadable}
		}
	})
}

func pdf(name string) enroll.Change {
	return enroll.Change{Files: rig.Files{"finger-2": {Data: []byte("%PDF-1.4\n" + name)}}}
}

func TestTheSweeperFindsWhatRedisNeverHeardOfAndWhatADeadWorkerHeld(t *testing.T) {
	t.Parallel()
	s := site.Start(t, nil)
	unheard, held := must(s.Store.Submit(t.Context(), kiosk, trivial, false)), must(s.Store.Submit(t.Context(), kiosk, trivial, false))
	must(s.Store.Claim(t.Context(), held.ID))
	for _, e := range []*enroll.Enrollment{unheard, held} {
		if got := s.Verdict(e.ID).Status; got != enroll.Rejected {
			t.Errorf("got %s", got)
		}
	}
}

func TestACaptureThatKeepsCrashingIsSetAsideAndCanBeRequeued(t *testing.T) {
	t.Parallel()
	var crashes atomic.Int32
	var mended atomic.Bool
	s := hooked(t, func(string) {
		if !mended.Load() {
			crashes.Add(1)
			panic("boom")
		}
	})
	poison := must(s.As(enroll.Kiosk).Submit(t.Context(), pdf("poison")))
	if other := s.Enroll(trivial.Files); other.Status != enroll.Rejected {
		t.Errorf("the next enrollment is %s", other.Status)
	}
	if got := s.Verdict(poison.ID); fmt.Sprint(got.Status, got.Retake, crashes.Load()) != "failed[finger-2] 3" {
		t.Fatal(got.Status, got.Retake, crashes.Load())
	}
	mended.Store(true)
	must(s.Store.Requeue(t.Context(), kiosk, poison.ID))
	if got := s.Verdict(poison.ID).Status; got != enroll.Rejected {
		t.Errorf("got %s", got)
	}
}

func TestACorruptBlobFailsItsEnrollmentAndBlamesNoApplicant(t *testing.T) {
	t.Parallel()
	s := site.Start(t, nil)
	e := must(s.Store.Submit(t.Context(), kiosk, trivial, false))
	if err := os.Truncate(must(filepath.Glob(filepath.Join(s.Dir, "blobs", "*", "*")))[0], 20); err != nil {
		t.Fatal(err)
	}
	if got := s.Verdict(e.ID); got.Status != enroll.Failed || !slices.Equal(rig.Stops(got.Findings), []string{"system.failed enrollment"}) {
		t.Errorf("%+v", got)
	}
}

func TestKioskWorkGoesAheadOfBatchWork(t *testing.T) {
	started, release := make(chan string, 8), make(chan struct{})
	s := hooked(t, func(name string) {
		started <- name
		<-release
	})
	counter, batch := s.As(enroll.Kiosk), s.As(enroll.Kiosk)
	batch.Batch = true
	must(batch.Submit(t.Context(), pdf("running")))
	order := []string{<-started}
	must(batch.Submit(t.Context(), pdf("batch")))
	must(counter.Submit(t.Context(), pdf("counter")))
	close(release)
	if order = append(order, <-started, <-started); fmt.Sprint(order) != "[running counter batch]" {
		t.Error(order)
	}
}

func TestStoppingLetsTheJobInHandFinish(t *testing.T) {
	started, release := make(chan string, 1), make(chan struct{})
	s := hooked(t, func(name string) {
		started <- name
		<-release
	})
	id := must(s.As(enroll.Kiosk).Submit(t.Context(), pdf("slow"))).ID
	<-started
	time.AfterFunc(300*time.Millisecond, func() { close(release) })
	s.Close()
	store := must(stack.StoreFlags{Data: s.Dir}.OpenStore(t.Context()))
	defer store.Close()
	if got := must(store.Get(t.Context(), id)).Status; got != enroll.Rejected {
		t.Errorf("got %s", got)
	}
}

// receiver is an issuance system that fails, redirects, hangs after storing, and then recovers.
type receiver struct {
	*testing.T
	verifier *standardwebhooks.Webhook

	mu       sync.Mutex
	tries    map[string]int
	packages map[string][]string
}

func (r *receiver) ServeHTTP(w http.ResponseWriter, request *http.Request) {
	body, err := io.ReadAll(request.Body)
	if err != nil {
		return
	}
	var event struct{ Data struct{ Package []byte } }
	if request.URL.Path != "/hook" || r.verifier.Verify(body, request.Header) != nil || json.Unmarshal(body, &event) != nil || !issuance.Verify(event.Data.Package, nil).Valid {
		r.Errorf("a bad request to %s", request.URL.Path)
	}
	id := request.Header.Get("webhook-id")
	r.mu.Lock()
	r.tries[id]++
	try := r.tries[id]
	r.packages[id] = slices.Compact(append(r.packages[id], enroll.File{Data: event.Data.Package}.Digest()))
	r.mu.Unlock()
	switch try {
	case 1:
		w.WriteHeader(http.StatusInternalServerError)
	case 2:
		http.Redirect(w, request, "/elsewhere", http.StatusTemporaryRedirect)
	case 3:
		<-request.Context().Done()
	default:
		fmt.Fprint(w, `{"espelho": "B7"}`)
	}
}

func TestAWebhookThatFailsHangsAndRecoversEndsWithEachPackageOnce(t *testing.T) {
	t.Parallel()
	const secret = "whsec_dGhpcyBpcyBvbmx5IHRoZSBzZWNyZXQgb2YgYSB0ZXN0"
	r := &receiver{T: t, verifier: must(standardwebhooks.NewWebhook(secret)), tries: map[string]int{}, packages: map[string][]string{}}
	server := httptest.NewServer(r)
	t.Cleanup(server.Close)
	s := site.Start(t, func(c *stack.Config, _ *stack.ListenFlags) {
		c.WebhookURL, c.WebhookSecret, c.WebhookTimeout = server.URL+"/hook", secret, span.Flag(3*time.Second)
	})
	want := map[string][]string{}
	for seed := range uint64(3) {
		id := s.Enroll(rig.Applicant(seed+1, nil)).ID
		want[id+"-1"] = []string{enroll.File{Data: must(s.As(enroll.Issuer).Package(t.Context(), id))}.Digest()}
	}
	eventually(t, "all were acknowledged", func() bool { return must(s.Store.Backlog(t.Context())).OpenHandoffs == 0 })
	r.mu.Lock()
	defer r.mu.Unlock()
	if fmt.Sprint(r.packages) != fmt.Sprint(want) {
		t.Errorf("got %v, want %v", r.packages, want)
	}
	for id := range want {
		if got := s.Verdict(id[:len(id)-2]); got.Status != enroll.HandedOff || got.Espelho != "B7" {
			t.Errorf("%s, %q", got.Status, got.Espelho)
		}
	}
}
