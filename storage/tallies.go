package storage

import (
	"context"
	"fmt"
	"strconv"
	"strings"
	"time"

	"ficha/enroll"
)

// waitBuckets are the upper bounds, in milliseconds, by which the time to verdict is counted. The last takes all the rest.
var waitBuckets = []int{250, 500, 1000, 2000, 5000, 15_000, 60_000, 300_000, 3_600_000, 1<<31 - 1}

const (
	allTime = 0
	// tallyLife is how long hourly counts are kept.
	tallyLife = 90 * 24 * time.Hour
)

func hourOf(t time.Time) int64 { return t.Unix() / int64(time.Hour/time.Second) }

// tally counts a verdict, so that the fleet's figures never need a scan of the enrollments.
func (t *tx) tally(e *entry, causes []string) {
	wait, bucket := max(0, t.now.Sub(e.SubmittedAt).Milliseconds()), 0
	for bucket < len(waitBuckets)-1 && wait > int64(waitBuckets[bucket]) {
		bucket++
	}
	names := []string{"verdict/" + string(e.Status), fmt.Sprint("wait/", waitBuckets[bucket])}
	for _, code := range causes {
		names = append(names, "cause/"+code)
	}
	args := []any{hourOf(t.now), int64(allTime), e.Kiosk, wait}
	values := []string{`($1, $3, 'total_wait/', $4)`, `($2, $3, 'total_wait/', $4)`}
	for _, name := range names {
		args = append(args, name)
		values = append(values, fmt.Sprintf(`($1, $3, $%[1]d, 1), ($2, $3, $%[1]d, 1)`, len(args)))
	}
	t.exec(`INSERT INTO tallies (hour, kiosk, name, n) VALUES `+strings.Join(values, ", ")+
		` ON CONFLICT (hour, kiosk, name) DO UPDATE SET n = tallies.n + excluded.n`, args...)
}

// Tallies returns each kiosk's counts for the hours that overlap the last period, or for all time if it is 0.
func (s *Store) Tallies(ctx context.Context, period time.Duration) ([]enroll.Tally, error) {
	from, to := int64(allTime), int64(allTime)
	if period > 0 {
		from, to = hourOf(s.now().Add(-min(period, tallyLife))), hourOf(s.now())
	}
	type count struct {
		kiosk, name string
		n           int64
	}
	counts, err := collect(ctx, s.db.reader, func(c *count) []any { return []any{&c.kiosk, &c.name, &c.n} },
		`SELECT kiosk, name, CAST(SUM(n) AS BIGINT) FROM tallies WHERE hour BETWEEN $1 AND $2 GROUP BY kiosk, name ORDER BY kiosk`, from, to)
	tallies := []enroll.Tally{}
	for _, c := range counts {
		if len(tallies) == 0 || tallies[len(tallies)-1].Kiosk != c.kiosk {
			tallies = append(tallies, newTally(c.kiosk))
		}
		tally := &tallies[len(tallies)-1]
		switch kind, name, _ := strings.Cut(c.name, "/"); kind {
		case "verdict":
			tally.Verdicts[enroll.Status(name)] = int(c.n)
		case "cause":
			tally.Causes[name] = int(c.n)
		case "wait":
			bound, _ := strconv.Atoi(name)
			tally.Waits[bound] = int(c.n)
		case "total_wait":
			tally.TotalWaitMS = c.n
		}
	}
	return tallies, err
}

func newTally(kiosk string) enroll.Tally {
	tally := enroll.Tally{Kiosk: kiosk, Verdicts: map[enroll.Status]int{}, Causes: map[string]int{}, Waits: map[int]int{}}
	for _, bound := range waitBuckets {
		tally.Waits[bound] = 0
	}
	return tally
}

// PruneTallies deletes the hourly counts that are too old to be asked for.
func (s *Store) PruneTallies(ctx context.Context) error {
	_, err := s.db.changedOne(ctx, `DELETE FROM tallies WHERE hour > $1 AND hour < $2`, allTime, hourOf(s.now().Add(-tallyLife)))
	return err
}

// Backlog counts the work that waits.
func (s *Store) Backlog(ctx context.Context) (b enroll.Backlog, err error) {
	var oldest time.Time
	now := s.now()
	err = queryRow(ctx, s.db.reader, `SELECT
		(SELECT COUNT(*) FROM jobs WHERE batch = 0), (SELECT COUNT(*) FROM jobs WHERE batch = 1),
		(SELECT COUNT(*) FROM enrollments WHERE status = 'review'), (SELECT COUNT(*) FROM enrollments WHERE status = 'failed'),
		(SELECT COUNT(*) FROM handoffs WHERE held = 0), (SELECT COALESCE(MIN(queued_at), $1) FROM jobs WHERE batch = 0)`,
		now.UnixMilli()).Scan(&b.Checking, &b.Batch, &b.Review, &b.Failed, &b.OpenHandoffs, millis{&oldest})
	b.OldestSeconds = max(0, now.Sub(oldest).Seconds())
	return b, err
}
