package load

import (
	"context"
	"errors"
	"math"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"ficha/capture"
	"ficha/enroll"
	"ficha/enroll/record"
	"ficha/fixtures/synth"
	"ficha/internal/civil"
)

// The runs below are on synctest's clock, so their times are exact.

func afterASecond(context.Context) (Verdict, error) {
	time.Sleep(time.Second)
	return Verdict{Status: enroll.Accepted, At: time.Now()}, nil
}

func TestPlansEndAndMeasure(t *testing.T) {
	for name, c := range map[string]struct {
		plan              Plan
		sent              int
		seconds, p50, p99 float64
	}{
		"by count":               {Plan{Count: 12, Concurrency: 4}, 12, 3, 1000, 1000},
		"by duration":            {Plan{Duration: 2500 * time.Millisecond, Concurrency: 2}, 6, 3, 1000, 1000},
		"whichever comes first":  {Plan{Count: 2, Duration: time.Hour, Concurrency: 1}, 2, 2, 1000, 1000},
		"paced":                  {Plan{Duration: 5 * time.Second, Rate: 2, Concurrency: 9}, 10, 5.5, 1000, 1000},
		"falling behind is seen": {Plan{Count: 5, Rate: 2, Concurrency: 1}, 5, 5, 2000, 3000},
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				s, err := Run(t.Context(), c.plan, afterASecond)
				if err != nil || s.Sent != c.sent || s.Verdicts[enroll.Accepted] != c.sent || s.Seconds != c.seconds ||
					s.P50 != c.p50 || s.P99 != c.p99 || s.PerSecond != float64(c.sent)/c.seconds {
					t.Errorf("%+v (%v), want %+v", s, err, c)
				}
			})
		})
	}
}

func TestAnErrorEndsTheRun(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		refused := errors.New("refused")
		var calls atomic.Int32
		s, err := Run(t.Context(), Plan{Count: 100, Concurrency: 1}, func(ctx context.Context) (Verdict, error) {
			if calls.Add(1) == 3 {
				return Verdict{}, refused
			}
			return afterASecond(ctx)
		})
		if !errors.Is(err, refused) || s.Sent != 3 || s.Errors != 1 || s.Verdicts[enroll.Accepted] != 2 || s.PerSecond != 1 {
			t.Errorf("%+v (%v)", s, err)
		}
	})
}

func TestAnInterruptSeesThroughWhatIsUnderWay(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ctx, cancel := context.WithTimeout(t.Context(), 1500*time.Millisecond)
		defer cancel()
		s, err := Run(ctx, Plan{Count: 100, Concurrency: 2}, func(ctx context.Context) (Verdict, error) {
			verdict, _ := afterASecond(ctx)
			return verdict, ctx.Err()
		})
		if err != nil || s.Verdicts[enroll.Accepted] != 4 {
			t.Errorf("%+v (%v)", s, err)
		}
	})
}

func TestUnboundedPlansAreRefused(t *testing.T) {
	for _, plan := range []Plan{
		{Concurrency: 1}, {Count: -1, Concurrency: 1}, {Count: 1}, {Count: 1, Concurrency: maxConcurrency + 1},
		{Count: 1, Concurrency: 1, Rate: -1}, {Count: 1, Concurrency: 1, Rate: math.NaN()}, {Count: 1, Concurrency: 1, Rate: 1e-30},
	} {
		if s, err := Run(t.Context(), plan, afterASecond); err == nil || s.Sent > 0 {
			t.Errorf("%+v was run", plan)
		}
	}
}

func TestPercentiles(t *testing.T) {
	var values []int
	for v := 200; v > 0; v-- {
		values = append(values, v)
	}
	for percent, want := range map[float64]int{0: 1, 50: 100, 95: 190, 99: 198, 99.9: 200, 100: 200} {
		if got := Percentile(values, percent); got != want {
			t.Errorf("p%v is %d, want %d", percent, got, want)
		}
	}
}

func TestTheCPFIsReplacedHoweverItWasWritten(t *testing.T) {
	withRecord := func(data []byte) (Person, error) {
		return NewPerson(map[capture.Slot]enroll.File{capture.Record: {Data: data}})
	}
	for _, data := range [][]byte{
		synth.Record(1, nil),
		synth.Record(1, map[string]any{"cpf": nil}),
		append([]byte("\ufeff"), synth.Record(1, map[string]any{"cpf": nil, "CPF": 11144477735})...),
	} {
		person, err := withRecord(data)
		if err != nil {
			t.Fatal(err)
		}
		got, result := record.Check(person.Under(synth.CPF(2))[capture.Record].Data, record.Options{Today: civil.Date{Year: 2026, Month: 1, Day: 1}})
		if len(result.Findings) > 0 || got.CPF != synth.CPF(2) {
			t.Errorf("CPF %s, findings %v", got.CPF, result.Findings)
		}
	}
	for _, bad := range []string{"", "null", "[1]", "{"} {
		if _, err := withRecord([]byte(bad)); err == nil {
			t.Errorf("%q was taken for a record", bad)
		}
	}
}
