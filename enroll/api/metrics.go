package api

import (
	"context"
	"maps"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"ficha/enroll"
)

// metrics are this node's requests, and the whole fleet's figures as the store has them, so that workers need no port.
type metrics struct {
	store    oversight
	registry *prometheus.Registry
	requests *prometheus.CounterVec
	seconds  *prometheus.HistogramVec
}

var (
	upDesc       = prometheus.NewDesc("ficha_store_up", "Whether the store gave the fleet's figures.", nil, nil)
	waitingDesc  = prometheus.NewDesc("ficha_waiting", "Enrollments that wait, by what for.", []string{"for"}, nil)
	oldestDesc   = prometheus.NewDesc("ficha_oldest_waiting_seconds", "How long the oldest kiosk enrollment has waited for its verdict.", nil, nil)
	verdictsDesc = prometheus.NewDesc("ficha_verdicts_total", "Verdicts of the whole fleet.", []string{"status"}, nil)
	causesDesc   = prometheus.NewDesc("ficha_findings_total", "Revisions that were stopped, or had a try discarded, by the code of the finding.", []string{"code"}, nil)
	verdictDesc  = prometheus.NewDesc("ficha_verdict_seconds", "Time from upload to verdict.", nil, nil)
	freeDesc     = prometheus.NewDesc("ficha_data_free_bytes", "Room left in the data folder.", nil, nil)
)

func newMetrics(store oversight) *metrics {
	m := &metrics{
		store: store, registry: prometheus.NewRegistry(),
		requests: prometheus.NewCounterVec(prometheus.CounterOpts{Name: "ficha_http_requests_total", Help: "Requests answered by this node."}, []string{"method", "route", "status"}),
		seconds:  prometheus.NewHistogramVec(prometheus.HistogramOpts{Name: "ficha_http_request_seconds", Help: "Time to answer, waits included."}, []string{"method", "route"}),
	}
	m.registry.MustRegister(m, m.requests, m.seconds, collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	return m
}

func (m *metrics) observe(rt route, status int, took time.Duration) {
	m.requests.WithLabelValues(rt.method, rt.path, strconv.Itoa(status)).Inc()
	m.seconds.WithLabelValues(rt.method, rt.path).Observe(took.Seconds())
}

func (m *metrics) serve(c *call) error {
	promhttp.HandlerFor(m.registry, promhttp.HandlerOpts{}).ServeHTTP(c.w, c.r)
	return nil
}

// Describe implements prometheus.Collector.
func (m *metrics) Describe(out chan<- *prometheus.Desc) {
	for _, desc := range []*prometheus.Desc{upDesc, waitingDesc, oldestDesc, verdictsDesc, causesDesc, verdictDesc, freeDesc} {
		out <- desc
	}
}

// Collect implements prometheus.Collector.
func (m *metrics) Collect(out chan<- prometheus.Metric) {
	gauge := func(desc *prometheus.Desc, value float64, labels ...string) {
		out <- prometheus.MustNewConstMetric(desc, prometheus.GaugeValue, value, labels...)
	}
	ctx, cancel := context.WithTimeout(context.Background(), pingTimeout)
	defer cancel()
	b, backlogErr := m.store.Backlog(ctx)
	tallies, talliesErr := m.store.Tallies(ctx, 0)
	if backlogErr != nil || talliesErr != nil {
		gauge(upDesc, 0)
		return
	}
	gauge(upDesc, 1)
	gauge(oldestDesc, b.OldestSeconds)
	for what, n := range map[string]int{"worker": b.Checking, "batch_worker": b.Batch, "reviewer": b.Review, "admin": b.Failed, "issuance": b.OpenHandoffs} {
		gauge(waitingDesc, float64(n), what)
	}
	if free, err := m.store.FreeBytes(); err == nil && free != math.MaxInt64 {
		gauge(freeDesc, float64(free))
	}
	collectTallies(out, tallies)
}

func collectTallies(out chan<- prometheus.Metric, tallies []enroll.Tally) {
	verdicts := map[enroll.Status]int{enroll.Accepted: 0, enroll.InReview: 0, enroll.Rejected: 0, enroll.Failed: 0}
	causes, waits := map[string]int{}, map[int]int{}
	var totalMS int64
	for _, t := range tallies {
		addTo(verdicts, t.Verdicts)
		addTo(causes, t.Causes)
		addTo(waits, t.Waits)
		totalMS += t.TotalWaitMS
	}
	for status, n := range verdicts {
		out <- prometheus.MustNewConstMetric(verdictsDesc, prometheus.CounterValue, float64(n), string(status))
	}
	for code, n := range causes {
		out <- prometheus.MustNewConstMetric(causesDesc, prometheus.CounterValue, float64(n), code)
	}
	buckets, count := map[float64]uint64{}, uint64(0)
	for i, bound := range slices.Sorted(maps.Keys(waits)) {
		if count += uint64(waits[bound]); i < len(waits)-1 {
			buckets[float64(bound)/1000] = count
		}
	}
	out <- prometheus.MustNewConstHistogram(verdictDesc, count, float64(totalMS)/1000, buckets)
}

func addTo[K comparable](sum, more map[K]int) {
	for key, n := range more {
		sum[key] += n
	}
}
