package fleettest

import (
	"crypto/rand"
	"slices"
	"testing"
	"time"

	"ficha/capture"
	"ficha/enroll"
	"ficha/internal/testenv/rig"
	"ficha/quality/identity"
	"ficha/storage"
)

// BenchmarkStages times each stage of one accepted enrollment, as the API and a worker call them. Run it with -cpuprofile to look inside.
func BenchmarkStages(b *testing.B) {
	shop := newWorkshop(b)
	people, c := shop.realPeople(), benchCluster(b)
	config := storage.Config{Dir: c.data}
	if c.postgres != nil {
		config = storage.Config{DatabaseURL: c.postgres.URL, S3URL: c.minio.URL, MasterKeyFile: c.keyFile}
	}
	store, err := storage.Open(b.Context(), config)
	c.check(err)
	defer store.Close()
	s := &stages{cluster: c, store: store, times: map[string][]time.Duration{}}
	stranger, err := shop.analyse(rig.Applicant(1, nil))
	c.check(err)
	prints, _ := stranger.Biometrics()
	fullShortlist := slices.Repeat([]enroll.Rival{{Prints: prints.Prints}}, identity.ShortlistSize)

	for n := range size(b, "FICHA_BENCH_PASSES", 3) * len(people) {
		files := nth(people, n)
		var a *enroll.Assessment
		var pkg []byte
		s.time("analyse", func() (err error) { a, err = shop.analyse(files); return err })
		s.time("shortlist-of-32", func() error { return a.Confront(fullShortlist) })
		s.time("pack", func() (err error) { pkg, err = shop.pack(a); return err })
		s.keep(files, a, pkg, "")
		// With blobs of one byte, nearly all that is left of the store's work is done under its write lock.
		s.keep(rig.Files{capture.Record: {Data: []byte{0}}}, a, []byte{0}, "bare-")
	}
	var locked time.Duration
	for _, stage := range []string{"submit", "register", "conclude", "hand-off"} {
		locked += median(s.times["bare-"+stage])
	}
	for _, stage := range []string{"submit", "load", "analyse", "register", "shortlist-of-32", "pack", "conclude", "hand-off"} {
		b.ReportMetric(ms(median(s.times[stage])), stage+"-ms")
	}
	b.ReportMetric(ms(locked), "locked-at-most-ms")
	b.ReportMetric(0, "ns/op")
}

type stages struct {
	*cluster
	store *storage.Store
	times map[string][]time.Duration
}

func (s *stages) time(stage string, run func() error) {
	s.Helper()
	began := time.Now()
	s.check(run())
	s.times[stage] = append(s.times[stage], time.Since(began))
}

// keep takes an enrollment through the store, from its upload to issuance's acknowledgement.
func (s *stages) keep(files rig.Files, a *enroll.Assessment, pkg []byte, prefix string) {
	ctx, actor := s.Context(), enroll.Actor{Name: "bench", Role: enroll.Admin}
	var e *enroll.Enrollment
	var job *storage.Job
	s.time(prefix+"submit", func() (err error) {
		e, err = s.store.Submit(ctx, actor, enroll.Change{Files: files, Key: rand.Text()}, false)
		return err
	})
	s.time(prefix+"load", func() (err error) {
		if job, err = s.store.Claim(ctx, e.ID); err == nil {
			_, err = s.store.Load(ctx, job)
		}
		return err
	})
	own, _ := a.Biometrics()
	s.time(prefix+"register", func() (err error) { _, err = s.store.Register(ctx, job, own); return err })
	s.time(prefix+"conclude", func() (err error) { _, err = s.store.Conclude(ctx, job, a, pkg); return err })
	s.time(prefix+"hand-off", func() (err error) {
		if _, err = s.store.Package(ctx, actor, e.ID); err == nil {
			_, err = s.store.Acknowledge(ctx, actor, e.ID, enroll.Acknowledgement{})
		}
		return err
	})
}
