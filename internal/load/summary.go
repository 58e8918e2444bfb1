package load

import (
	"cmp"
	"math"
	"slices"
	"sync"
	"time"

	"ficha/enroll"
)

// Summary is what a run measured. The times are from upload to verdict, and 0 if there was no verdict.
type Summary struct {
	Sent     int                   `json:"sent"`
	Verdicts map[enroll.Status]int `json:"verdicts"`
	// Causes counts the enrollments that each finding stopped.
	Causes  map[string]int `json:"causes"`
	Errors  int            `json:"errors"`
	Seconds float64        `json:"seconds"`
	// PerSecond is the rate of verdicts.
	PerSecond float64 `json:"per_second"`
	P50       float64 `json:"p50_ms"`
	P95       float64 `json:"p95_ms"`
	P99       float64 `json:"p99_ms"`
	Max       float64 `json:"max_ms"`
}

type tally struct {
	began time.Time

	mu     sync.Mutex
	counts Summary
	waits  []time.Duration
	// err is the first error.
	err error
}

func newTally() *tally {
	return &tally{began: time.Now(), counts: Summary{Verdicts: map[enroll.Status]int{}, Causes: map[string]int{}}}
}

func (t *tally) add(due time.Time, v Verdict, err error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.counts.Sent++; err != nil {
		t.counts.Errors++
		t.err = cmp.Or(t.err, err)
	}
	if v.Status == "" {
		return
	}
	t.counts.Verdicts[v.Status]++
	for _, code := range v.Causes {
		t.counts.Causes[code]++
	}
	t.waits = append(t.waits, v.At.Sub(due))
}

func (t *tally) summary() Summary {
	s := t.counts
	if s.Seconds = time.Since(t.began).Seconds(); len(t.waits) == 0 {
		return s
	}
	s.PerSecond = float64(len(t.waits)) / s.Seconds
	ms := func(percent float64) float64 { return float64(Percentile(t.waits, percent).Microseconds()) / 1000 }
	s.P50, s.P95, s.P99, s.Max = ms(50), ms(95), ms(99), ms(100)
	return s
}

// Percentile returns the least of the values that at least that percentage of them do not exceed. There must be one.
func Percentile[T cmp.Ordered](values []T, percent float64) T {
	rank := int(math.Ceil(percent * float64(len(values)) / 100))
	return slices.Sorted(slices.Values(values))[max(rank, 1)-1]
}
