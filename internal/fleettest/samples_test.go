//go:build fleet

package fleettest

import (
	"context"
	"encoding/json"
	"net/http"
	"path/filepath"
	"slices"
	"testing"

	"ficha/enroll"
	"ficha/internal/testenv"
	"ficha/internal/testenv/rig"
	"ficha/internal/testenv/services"
)

type enrolled struct {
	enroll.Report
	Package string `json:"package"`
}

// enroll runs ficha enroll against the first API node.
func (c *cluster) enroll(status int, token string, args ...string) (report enrolled) {
	c.Helper()
	printed := c.run(status, append([]string{"enroll", "--json", "--server", c.apis[0].url(), "--token", token, "--out", "packages"}, args...)...)
	c.check(json.Unmarshal([]byte(printed), &report))
	return report
}

func TestFleetJudgesTheSamples(t *testing.T) {
	sample := func(path ...string) string { return testenv.Shared(t, "samples", filepath.Join(path...)) }
	sample()
	c := fleet(t)
	c.serve("--workers", "0")
	c.worker()
	c.worker()
	token, issuer := c.token("admin"), c.as("issuer")
	var key []byte
	c.check(issuer.Do(t.Context(), http.MethodGet, "/signing-key.pem", nil, &key))
	keyFile := c.write("signing-key.pem", key)

	collect := func(report enrolled) {
		t.Helper()
		if report.Status != enroll.Accepted {
			t.Fatalf("%s: %v", report.Status, rig.Stops(report.Findings))
		}
		c.run(0, "verify", "--key", keyFile, report.Package)
		changed := testenv.Read(t, filepath.Join(c.home, report.Package))
		changed[len(changed)/2] ^= 1
		c.run(1, "verify", "--key", keyFile, c.write("changed.zip", changed))
		// Without this, the next package of the same CPF would be held.
		c.check(issuer.Do(t.Context(), http.MethodPost, "/v1/handoffs/"+report.ID+"/ack", nil, nil))
	}
	collect(c.enroll(0, token, sample("complete")))
	collect(c.enroll(0, token, sample("two-missing")))

	faulty := c.enroll(1, token, sample("faulty"))
	stops := rig.Stops(faulty.Findings)
	for _, want := range []string{
		"record.check_digit record/cpf", "face.mouth_open face", "finger.blank finger-4", "finger.repeated finger-7", "finger.missing finger-9",
	} {
		if faulty.Status != enroll.Rejected || !slices.Contains(stops, want) {
			t.Errorf("faulty is %s with %q, want rejected with %s", faulty.Status, stops, want)
		}
	}
	for _, name := range []string{"record.json", "face.jpg", "finger-4.wsq", "finger-7.wsq", "finger-9.wsq"} {
		c.write("retakes/"+name, testenv.Read(t, sample("complete", name)))
	}
	mended := c.enroll(0, token, "--retake", faulty.ID, "retakes")
	if collect(mended); mended.ID != faulty.ID || mended.Revision != 2 {
		t.Errorf("the retake made revision %d of %s", mended.Revision, mended.ID)
	}
	if byAPI, all := len(c.apis[0].logged("verdict")), len(c.logged("verdict")); byAPI != 0 || all != 4 {
		t.Errorf("%d verdicts, %d of them by the API node; want 4, all by workers", all, byAPI)
	}
}

func TestFleetFollowsSentinelToANewMaster(t *testing.T) {
	sentinel, master, _ := services.Sentinel(t)
	c := embedded(t, t.TempDir())
	c.env = append(c.env, "FICHA_REDIS_URL="+sentinel.URL)
	c.serve("--workers", "0")
	c.worker("--workers", "1")
	kiosk := c.as("kiosk")
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	defer cancel()
	accept := func(seed uint64) {
		t.Helper()
		report, err := kiosk.Submit(ctx, enroll.Change{Files: rig.Applicant(seed, nil)})
		c.check(err)
		if report, err = kiosk.Wait(ctx, report.ID); err != nil || report.Status != enroll.Accepted {
			t.Fatalf("%s: %v (%v)", report.Status, rig.Stops(report.Findings), err)
		}
	}
	accept(1)
	// Only Redis wakes a worker, and the master stays dead: this verdict can come through the replica alone.
	master.Kill()
	accept(2)
	c.check(kiosk.Do(ctx, http.MethodGet, "/readyz", nil, nil))
}
