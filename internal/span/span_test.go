package span

import (
	"testing"
	"time"
)

func TestParse(t *testing.T) {
	for text, want := range map[string]time.Duration{
		"10s": 10 * time.Second, "10": 10 * time.Second, " 90D ": 90 * day, "1h30m": 90 * time.Minute, "0": 0,
		"-1s": -1, "soon": -1, "d": -1, "999999d": -1,
	} {
		if got, err := Parse(text); (err != nil) != (want < 0) || err == nil && got != want {
			t.Errorf("%q: got %v, %v", text, got, err)
		}
	}
}

func TestAFlagNeedsItsUnit(t *testing.T) {
	var f Flag
	if f.UnmarshalText([]byte("30")) == nil || f.UnmarshalText([]byte("30d")) != nil || time.Duration(f) != 30*day {
		t.Errorf("got %v", time.Duration(f))
	}
}
