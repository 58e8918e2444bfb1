//go:build fleet

package fleettest

import (
	"context"
	"encoding/json"
	"net/http"
	"net/http/httptrace"
	"sync"
	"sync/atomic"
	"syscall"
	"time"

	"ficha/enroll"
	"ficha/enroll/client"
	"ficha/internal/testenv/rig"
)

const (
	// triesPerFault is how many waves a fault gets to strike during work, before the test fails for want of it.
	triesPerFault = 5
	smallestWave  = 12
	// strikeWindow is how long a fault waits for its moment or its effect. Missing it costs only another wave.
	strikeWindow = 30 * time.Second
)

// ordeal sends the same people, in waves, to a cluster that suffers a fault in each wave and to one that is left in peace.
type ordeal struct {
	*cluster
	balancer         *balancer
	kiosk, calmKiosk *client.Client
	calm             *cluster
	redisTraffic     *monitor
	cases            []*application
}

type application struct {
	person
	got, want enroll.Report
}

// fault strikes a wave and mends what it broke. After the wave, its witness tells whether it met work.
type fault struct {
	name   string
	strike func(*wave) (witness func() bool)
}

func newOrdeal(c *cluster) *ordeal {
	o := &ordeal{cluster: c, calm: embedded(c.TB, c.TempDir()), balancer: &balancer{nodes: c.apis}, redisTraffic: c.monitorRedis()}
	o.calm.serve("--token-rate", "0")
	o.kiosk, o.calmKiosk = c.as("kiosk"), o.calm.as("kiosk")
	o.kiosk.HTTP.Transport = o.balancer
	return o
}

// suffer sends at least so many people through the faults, and then checks all that the cluster holds.
func (o *ordeal) suffer(people int, faults ...fault) {
	perWave := max(smallestWave, (people+len(faults)-1)/len(faults))
	for _, f := range faults {
		for try := 1; !o.runWave(perWave, f); try++ {
			if try == triesPerFault {
				o.Fatalf("%s: it never struck during work", f.name)
			}
		}
	}
	packages := o.checkBooks()
	o.checkSecrecy(packages)
}

// wave is some people, of whom half are uploaded before the fault and half during it.
type wave struct {
	*ordeal
	// uploadTheRest may be called more than once.
	uploadTheRest func()
}

func (o *ordeal) runWave(people int, f fault) (struck bool) {
	began := time.Now()
	cases := o.drawMore(people)
	ctx, cancel := context.WithTimeout(o.Context(), patience)
	var all, acknowledged sync.WaitGroup
	defer all.Wait()
	defer cancel()
	upload := func(cases []*application) {
		for _, a := range cases {
			acknowledged.Add(1)
			all.Go(func() { a.got = o.apply(ctx, o.kiosk, a.files, acknowledged.Done) })
		}
	}
	o.stalled(func() {
		upload(cases[:people/2])
		acknowledged.Wait()
	})
	w := &wave{o, sync.OnceFunc(func() { upload(cases[people/2:]) })}
	// After a first verdict the jobs in hand are at all their stages, and no longer all at the photo.
	within(strikeWindow, func() bool { return o.number(`SELECT COUNT(*) FROM jobs`) < people/2 })
	witness := f.strike(w)
	w.uploadTheRest()
	for _, a := range cases {
		all.Go(func() { a.want = o.apply(ctx, o.calmKiosk, a.files, func() {}) })
	}
	all.Wait()
	for _, a := range cases {
		if got, want := verdictOf(a.got), verdictOf(a.want); got != want {
			o.Errorf("%s: %s (%s) is %s with %q, and undisturbed %s with %q, or their measures differ",
				f.name, a.got.ID, a.name, a.got.Status, rig.Stops(a.got.Findings), a.want.Status, rig.Stops(a.want.Findings))
		}
	}
	for _, n := range o.nodes() {
		if !n.alive() {
			o.Errorf("%s: %s died of it", f.name, n.args[0])
		}
	}
	if o.Failed() {
		o.FailNow()
	}
	struck = witness()
	o.Logf("%s: struck during work: %v (%d enrollments, %.0f s)", f.name, struck, people, time.Since(began).Seconds())
	return struck
}

// stalled keeps the workers at their photos meanwhile, so that there is work to strike however fast the machine is.
func (c *cluster) stalled(meanwhile func()) {
	for _, n := range c.nodes() {
		for _, pid := range n.children("ficha-vision") {
			_ = syscall.Kill(pid, syscall.SIGSTOP)
			defer func() { _ = syscall.Kill(pid, syscall.SIGCONT) }()
		}
	}
	meanwhile()
}

func (o *ordeal) drawMore(people int) []*application {
	cases := make([]*application, people)
	var drawing sync.WaitGroup
	for i := range cases {
		drawing.Go(func() { cases[i] = &application{person: draw(len(o.cases) + i)} })
	}
	drawing.Wait()
	o.cases = append(o.cases, cases...)
	return cases
}

func (o *ordeal) apply(ctx context.Context, kiosk *client.Client, files rig.Files, acknowledged func()) enroll.Report {
	report, err := kiosk.Submit(ctx, enroll.Change{Files: files})
	if acknowledged(); err != nil {
		o.Errorf("an upload was never acknowledged: %v", err)
		return report
	}
	verdict, err := kiosk.Wait(ctx, report.ID)
	if err != nil {
		o.Errorf("%s was acknowledged, and then: %v", report.ID, err)
	}
	return verdict
}

// verdictOf is all of a report, down to each measure, but for its ID and its time.
func verdictOf(r enroll.Report) string {
	r.ID, r.SubmittedAt = "", time.Time{}
	data, _ := json.Marshal(r)
	return string(data)
}

// balancer takes the API nodes in turn, as a proxy in front of them would.
type balancer struct {
	nodes []*node
	turn  atomic.Uint64
	// tripwire, if set, is called at each stage of every upload, and may fail it.
	tripwire atomic.Pointer[func(*node, stage) error]
	// broken counts the uploads that were sent whole and got no answer, and turnedAway those that got 503.
	broken, turnedAway atomic.Int64
}

type stage int

const (
	sent stage = iota
	answered
)

func (b *balancer) trip(n *node, s stage) error {
	if tripwire := b.tripwire.Load(); tripwire != nil {
		return (*tripwire)(n, s)
	}
	return nil
}

func (b *balancer) RoundTrip(r *http.Request) (*http.Response, error) {
	n := b.nodes[b.turn.Add(1)%uint64(len(b.nodes))]
	r = r.Clone(r.Context())
	if r.URL.Host = n.address; r.Method != http.MethodPost {
		return http.DefaultTransport.RoundTrip(r)
	}
	var whole atomic.Bool
	trace := &httptrace.ClientTrace{WroteRequest: func(info httptrace.WroteRequestInfo) {
		if info.Err == nil {
			whole.Store(true)
			_ = b.trip(n, sent)
		}
	}}
	response, err := http.DefaultTransport.RoundTrip(r.WithContext(httptrace.WithClientTrace(r.Context(), trace)))
	if err == nil && response.StatusCode == http.StatusAccepted {
		if err = b.trip(n, answered); err != nil {
			_ = response.Body.Close()
		}
	}
	if err != nil {
		if whole.Load() {
			b.broken.Add(1)
		}
		return nil, err
	}
	if response.StatusCode == http.StatusServiceUnavailable {
		b.turnedAway.Add(1)
		response.Header.Del("Retry-After") // It may ask for half a minute, and the outages here are short.
	}
	return response, nil
}
