package fleettest

import (
	"context"
	"fmt"
	"os"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"ficha/enroll"
	"ficha/internal/load"
	"ficha/internal/testenv"
)

const (
	benchWorkers = 2
	// benchConcurrency keeps one enrollment waiting behind each worker.
	benchConcurrency = 2 * benchWorkers
)

// benchCluster is the embedded default or, with FICHA_BENCH_FLEET, PostgreSQL, Redis and MinIO on the same cores.
func benchCluster(b *testing.B) *cluster {
	if os.Getenv("FICHA_BENCH_FLEET") != "" {
		return fleet(b)
	}
	return embedded(b, b.TempDir())
}

func ms(d time.Duration) float64 { return float64(d.Microseconds()) / 1000 }

func median[T float64 | time.Duration](values []T) T { return load.Percentile(values, 50) }

// service is a server under measurement, beside the same work done with no server.
type service struct {
	*cluster
	b      *testing.B
	shop   *workshop
	people []load.Person
	kiosk  *load.Kiosk
}

// BenchmarkService measures one server when idle, at full load and at half load, on real captures.
func BenchmarkService(b *testing.B) {
	testenv.Shared(b)
	n := size(b, "FICHA_BENCH_ENROLLMENTS", 2000)
	s := &service{cluster: benchCluster(b), b: b, shop: newWorkshop(b)}
	s.serve("--workers", strconv.Itoa(benchWorkers), "--token-rate", "0")
	admin, residents := s.as("admin"), s.shop.residents(max(n/30, 1))
	_, err := load.Run(b.Context(), load.Plan{Count: len(residents), Concurrency: benchConcurrency}, load.NewKiosk(admin, residents).Enroll)
	s.check(err)
	if indexed := s.number(`SELECT COUNT(*) FROM identities`); indexed != len(residents) {
		b.Fatalf("%d of %d residents are in the index", indexed, len(residents))
	}
	s.people = s.shop.realPeople()
	s.kiosk = load.NewKiosk(admin, s.people)
	s.kiosk.Erase = true

	idle := s.whenIdle(max(n/50, len(s.people)))
	rate := s.atFullLoad(n)
	half := s.accepted(load.Plan{Count: max(n/10, len(s.people)), Rate: rate / 2, Concurrency: len(s.people)}, s.kiosk.Enroll)
	b.ReportMetric(half.P95, "half-p95-ms")
	b.ReportMetric(half.P95/ms(idle), "half-p95/idle")
	s.weigh()
	b.ReportMetric(0, "ns/op")
}

// accepted runs a plan, all of whose enrollments must take the accepted path.
func (s *service) accepted(plan load.Plan, one func(context.Context) (load.Verdict, error)) load.Summary {
	s.Helper()
	summary, err := load.Run(s.Context(), plan, one)
	if err != nil || summary.Verdicts[enroll.Accepted] != plan.Count {
		s.Fatalf("not all were accepted: %+v (%v)", summary, err)
	}
	return summary
}

// whenIdle sets each enrollment beside the analysis of the same files, and returns the median time to a verdict.
func (s *service) whenIdle(n int) time.Duration {
	var analyses, verdicts, extras []time.Duration
	for i := range n {
		began := time.Now()
		_, err := s.shop.analyse(nth(s.people, i))
		s.check(err)
		alone := time.Since(began)
		served := time.Duration(s.accepted(load.Plan{Count: 1, Concurrency: 1}, s.kiosk.Enroll).P50 * float64(time.Millisecond))
		analyses, verdicts, extras = append(analyses, alone), append(verdicts, served), append(extras, served-alone)
	}
	s.b.ReportMetric(ms(median(analyses)), "analysis-ms")
	s.b.ReportMetric(ms(median(verdicts)), "idle-p50-ms")
	s.b.ReportMetric(ms(median(extras)), "idle-extra-ms")
	return median(verdicts)
}

// atFullLoad takes turns between the server and the workshop, so that both meet the same machine, and returns the server's rate.
func (s *service) atFullLoad(n int) float64 {
	const turns, aloneShare = 5, 10
	var turn atomic.Int64
	alone := func(context.Context) (load.Verdict, error) {
		a, err := s.shop.analyse(nth(s.people, int(turn.Add(1))))
		if err == nil {
			_, err = s.shop.pack(a)
		}
		return load.Verdict{Status: enroll.Accepted, At: time.Now()}, err
	}
	each := (n + turns - 1) / turns
	eachAlone := max(each/aloneShare, benchConcurrency)
	var seconds, secondsAlone, peak float64
	var memory []float64
	_, cpuBefore := s.usage()
	for range turns {
		secondsAlone += s.accepted(load.Plan{Count: eachAlone, Concurrency: benchConcurrency}, alone).Seconds
		samples := s.watchMemory(func() {
			seconds += s.accepted(load.Plan{Count: each, Concurrency: benchConcurrency}, s.kiosk.Enroll).Seconds
		})
		memory, peak = append(memory, median(samples)), max(peak, slices.Max(samples))
	}
	_, cpu := s.usage()
	rate, rateAlone := float64(turns*each)/seconds, float64(turns*eachAlone)/secondsAlone
	s.b.ReportMetric(rate, "enrollments/s")
	s.b.ReportMetric(rateAlone, "alone/s")
	s.b.ReportMetric(rate/rateAlone, "rate/alone")
	s.b.ReportMetric(ms(cpu-cpuBefore)/float64(turns*each), "cpu-ms/enrollment")
	s.b.ReportMetric(peak, "peak-MB")
	s.b.ReportMetric(memory[turns-1]/memory[0], "memory-last/first")
	s.Logf("%d cores; median MB in each fifth of %d enrollments: %.0f", runtime.GOMAXPROCS(0), turns*each, memory)
	return rate
}

func (c *cluster) watchMemory(work func()) (megabytes []float64) {
	const interval = 100 * time.Millisecond
	ctx, stop := context.WithCancel(c.Context())
	var watching sync.WaitGroup
	defer watching.Wait()
	defer stop()
	pids := c.processes()
	watching.Go(func() {
		for again := true; again; again = ctx.Err() == nil {
			resident, _ := usageOf(pids)
			megabytes = append(megabytes, float64(resident)/1e6)
			time.Sleep(interval)
		}
	})
	work()
	if !slices.Equal(pids, c.processes()) {
		c.Fatal("a process was replaced during the run, so its memory was not counted")
	}
	return // The deferred wait may still add a sample.
}

// processes returns every ficha, ficha-vision and private redis-server.
func (c *cluster) processes() (pids []int) {
	for _, n := range c.nodes() {
		pids = append(append(pids, n.pid), n.children("")...)
	}
	return pids
}

func (c *cluster) usage() (residentBytes int, cpu time.Duration) { return usageOf(c.processes()) }

// usageOf counts a page that several processes share once for each.
func usageOf(pids []int) (residentBytes int, cpu time.Duration) {
	const tick = 10 * time.Millisecond // USER_HZ is 100 on every Linux that we run on.
	for _, pid := range pids {
		if _, _, fields := readStat(fmt.Sprintf("/proc/%d/stat", pid)); fields != nil {
			number := func(place int) int { n, _ := strconv.Atoi(fields[place]); return n }
			residentBytes += number(statResidentPages) * os.Getpagesize()
			cpu += time.Duration(number(statUserTicks)+number(statSystemTicks)) * tick
		}
	}
	return residentBytes, cpu
}

// weigh enrolls each person once more, to stay, and reports what one takes in the store.
func (s *service) weigh() {
	s.kiosk.Erase = false
	s.accepted(load.Plan{Count: len(s.people), Concurrency: 1}, s.kiosk.Enroll)
	ids := s.column(`SELECT id FROM enrollments ORDER BY seq DESC LIMIT $1`, len(s.people))
	sum := func(expression, table string) (bytes int) {
		for _, id := range ids {
			bytes += s.number(`SELECT `+expression+` FROM `+table+` WHERE id = $1`, id)
		}
		return bytes
	}
	blobs := 0
	eachFile(s.blobFolder(), func(path string, size int64) {
		if slices.ContainsFunc(ids, func(id string) bool { return strings.Contains(path, id) }) {
			blobs += int(size)
		}
	})
	packages := sum("size", "handoffs")
	for unit, bytes := range map[string]int{
		"upload-kB": blobs - packages, "package-kB": packages,
		"dossier-kB": sum("length(sealed)", "dossiers"), "templates-kB": sum("length(descriptor) + length(prints)", "identities"),
	} {
		s.b.ReportMetric(float64(bytes)/1e3/float64(len(ids)), unit)
	}
}

// BenchmarkRecovery measures the time from a worker's SIGKILL until another has its enrollment, and reports the longest.
func BenchmarkRecovery(b *testing.B) {
	people := newWorkshop(b).realPeople()
	c := benchCluster(b)
	c.serve("--workers", "0")
	worker, kiosk := c.worker("--workers", "1"), c.as("kiosk")
	var waits []time.Duration
	for n, kills := 0, size(b, "FICHA_BENCH_KILLS", 3); len(waits) < kills; n++ {
		if n == 10*kills {
			b.Fatal("the worker always finished before it was killed")
		}
		report, err := kiosk.Submit(b.Context(), enroll.Change{Files: nth(people, n)})
		c.check(err)
		tries := func() []string { return c.column(`SELECT strikes FROM jobs WHERE id = $1`, report.ID) }
		c.await("a worker", func() bool { return !slices.Contains(tries(), "0") })
		worker.kill()
		killed, held := time.Now(), len(tries()) > 0
		if worker.start(); held {
			c.await("another worker", func() bool { return !slices.Contains(tries(), "1") })
			waits = append(waits, time.Since(killed))
		}
		if report, err = kiosk.Wait(b.Context(), report.ID); err != nil || report.Status == enroll.Failed {
			b.Fatalf("%s (%v)", report.Status, err)
		}
	}
	b.ReportMetric(slices.Max(waits).Seconds(), "taken-up-s")
	b.ReportMetric(0, "ns/op")
}
