package web_test

import (
	"encoding/json"
	"net/http"
	"testing"

	"ficha/enroll"
)

// day makes up a kiosk's tally, with the faults that any kiosk has and some more.
func day(kiosk string, verdicts int, more map[string]int) enroll.Tally {
	causes := map[string]int{
		"face.eyes_closed": verdicts / 45, "face.yaw": verdicts / 60, "face.underexposed": verdicts / 110,
		"finger.low_quality": verdicts / 28, "finger.too_dry": verdicts / 70, "record.check_digit": verdicts / 140,
	}
	rejected, review := 0, verdicts/50
	for code, n := range more {
		causes[code] += n
	}
	for _, n := range causes {
		rejected += n
	}
	slow, slower := verdicts/3, verdicts/12
	return enroll.Tally{
		Kiosk: kiosk, Causes: causes, TotalWaitMS: int64(900*verdicts + 40*rejected),
		Verdicts: map[enroll.Status]int{enroll.Rejected: rejected, enroll.InReview: review, enroll.Accepted: verdicts - rejected - review},
		Waits:    map[int]int{500: slower, 1000: verdicts - slow - 2*slower, 2000: slow, 5000: slower, 15_000: 0, 1<<31 - 1: 0},
	}
}

func TestADirtyScannerAndABadLampStandOutAndBadLuckDoesNot(t *testing.T) {
	s := startServer(t)
	s.route(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path != "/v1/fleet" {
			s.API.ServeHTTP(w, r)
			return
		}
		kiosks := []enroll.Tally{day(hostile, 50, nil)}
		if r.URL.Query().Get("period") == "24h" {
			kiosks = []enroll.Tally{
				day("counter-1", 212, nil), day("counter-2", 187, map[string]int{"finger.low_quality": 52}), day("counter-3", 240, map[string]int{"face.yaw": 4}),
				day("counter-4", 164, map[string]int{"face.underexposed": 27}), day("counter-5", 198, nil), day("mobile-unit", 6, map[string]int{"face.eyes_closed": 1}),
			}
		}
		_ = json.NewEncoder(w).Encode(map[string]any{"kiosks": kiosks, "backlog": enroll.Backlog{Checking: 3, Review: 14, OpenHandoffs: 41, OldestSeconds: 1.2}})
	})
	p := s.signIn("/fleet", enroll.Reviewer, "reviewer-1")
	p.see("#alerts > :first-child", "counter-2", "Clean the scanner", "Poor print: 31%, against 3.3% elsewhere")
	p.see("#alerts > :last-child", "counter-4", "Check the lamps")
	p.count("#alerts > *", 2)
	p.count("#causes .high", 2)
	p.see("#in-review", "14")
	p.see("#waits", "median ≤ 1 s", "95% ≤ 5 s")
	p.inspect("fleet")

	p.press("#language")
	p.see("#alerts", "Digital ruim: 31%, contra 3,3% nos demais")
	p.inspect("fleet-pt")

	p.keys("#period", "7")
	p.see("#kiosks", hostile)
	p.count("#alerts > *", 0)
	p.seeNoScript()
}
