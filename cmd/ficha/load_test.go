package main

import (
	"strings"
	"testing"

	"ficha/enroll"
	"ficha/internal/load"
)

func TestLoadMeasuresAServer(t *testing.T) {
	s := newShell(t)
	s.says(0, "fixtures f")
	server := s.serve("--workers", "1")
	kiosk := strings.TrimSpace(s.says(0, "token create --role kiosk --name load"))
	s.env = []string{"FICHA_SERVER=" + server.URL, "FICHA_TOKEN=" + server.Token}

	got := jsonLines[load.Summary](t, s.says(0, "load f/good --count 2 --erase --json", "Warning: this stores test enrollments", "concurrency is 1"))[0]
	if got.Sent != 2 || got.Verdicts[enroll.Accepted] != 2 || got.P50 <= 0 || got.P99 < got.P50 || got.PerSecond <= 0 {
		t.Errorf("one person, twice, erased in between: %+v", got)
	}
	s.says(1, "load --count 2 --people 1 --concurrency 1 --token "+kiosk, "2 sent", "p95", "accepted", "(identity.duplicate)", "use --erase")

	s.says(2, "load --erase --token "+kiosk, "admin's token")
	s.says(2, "load --token wrong", "token is missing, unknown")
	s.says(2, "load f/good f", "no record.json")
	s.says(2, "load --people 0", "--people is from 1")
	s.says(2, "load --count 0", "above zero")
	s.says(2, "load --duration 30", "such as 10s")
}

func TestLoadEndsWhenNoVerdictComes(t *testing.T) {
	s := newShell(t)
	server := s.serve("--workers", "0")
	s.says(2, "load", "--server")
	s.says(2, "load --duration 1h --people 1 --concurrency 1 --timeout 100ms --server "+server.URL+" --token "+server.Token, "1 sent", "check that workers run")
}
