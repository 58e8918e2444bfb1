package fleettest

import (
	"crypto/rand"
	"database/sql"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"ficha/enroll"
	"ficha/enroll/client"
	"ficha/internal/load"
	"ficha/internal/seal"
)

// BenchmarkGrowth sets a store beside one ten times as full. Their requests take turns, so that both meet the same machine.
func BenchmarkGrowth(b *testing.B) {
	const growth, rounds = 10, 60
	stored, people := size(b, "FICHA_BENCH_STORED", 100_000), newWorkshop(b).realPeople()
	stores := [2]*filled{fill(b, people, stored/growth), fill(b, people, stored)}
	syscall.Sync()
	page := max(1, min(50, stored/growth/kiosks))
	list := func(s *filled, as *client.Client, query string, want int) error {
		var got struct{ Items []struct{} }
		if err := as.Do(b.Context(), http.MethodGet, fmt.Sprint("/v1/enrollments?limit=", page, "&", query), nil, &got); err != nil || len(got.Items) == want {
			return err
		}
		return fmt.Errorf("%s of %d gave %d items, want %d", query, s.stored, len(got.Items), want)
	}
	for name, request := range map[string]func(s *filled, n int) error{
		"submit": func(s *filled, n int) error {
			_, err := s.kiosk.Submit(b.Context(), enroll.Change{Files: nth(people, n)})
			return err
		},
		// A reviewer's page from the middle, one kiosk's page, and a search for a status that none has.
		"list":        func(s *filled, _ int) error { return list(s, s.reviewer, fmt.Sprint("cursor=", s.stored/4), page) },
		"list-kiosk":  func(s *filled, _ int) error { return list(s, s.kiosk, "status=handed_off", page) },
		"list-status": func(s *filled, _ int) error { return list(s, s.reviewer, "status=review", 0) },
	} {
		var times [2][]time.Duration
		for n := range 2 * rounds {
			which := (n + n/2) % 2
			began := time.Now()
			stores[which].check(request(stores[which], n/2))
			times[which] = append(times[which], time.Since(began))
		}
		b.ReportMetric(ms(median(times[1])), name+"-ms")
		b.ReportMetric(float64(median(times[1]))/float64(median(times[0])), name+"-full/tenth")
	}
	b.ReportMetric(0, "ns/op")
}

// kiosks is how many share the stored enrollments.
const kiosks = 20

type filled struct {
	*cluster
	stored          int
	kiosk, reviewer *client.Client
}

// fill enrolls one person for real, and then writes copies straight into the tables that submitting and listing use.
// Each copy has its own key and the whole dossier; its blobs are empty files, and its audit entries are not chained.
func fill(b *testing.B, people []load.Person, stored int) *filled {
	c := benchCluster(b)
	c.serve("--workers", "0", "--token-rate", "0")
	s, worker := &filled{c, stored, c.as("kiosk"), c.as("reviewer")}, c.worker()
	model, err := s.kiosk.Submit(b.Context(), enroll.Change{Files: nth(people, 0)})
	c.check(err)
	if model, err = s.kiosk.Wait(b.Context(), model.ID); err != nil || model.Status != enroll.Accepted {
		b.Fatalf("%s (%v)", model.Status, err)
	}
	worker.kill()

	ring, err := seal.LoadRing(c.keyFile)
	c.check(err)
	master := ring.Newest()
	key, err := master.Open("key/"+model.ID, []byte(c.column(`SELECT wrapped FROM data_keys WHERE owner = $1`, model.ID)[0]))
	c.check(err)
	dossier, err := seal.Key(key).Open("dossier/"+model.ID, []byte(c.column(`SELECT sealed FROM dossiers WHERE id = $1`, model.ID)[0]))
	c.check(err)

	db := c.db
	if c.postgres == nil {
		db, _ = sql.Open("sqlite", "file:"+filepath.Join(c.data, "ficha.db")+"?_txlock=immediate&_pragma=busy_timeout(15000)&_pragma=synchronous(OFF)")
		defer db.Close()
	}
	const batch = 2000
	for first := 0; first < stored; first += batch {
		c.addCopies(db, master, dossier, first, min(batch, stored-first))
	}
	if c.postgres != nil {
		_, err = db.ExecContext(b.Context(), `VACUUM ANALYZE`)
		c.check(err)
	}
	return s
}

func (c *cluster) addCopies(db *sql.DB, master seal.Key, dossier []byte, first, count int) {
	tx, err := db.BeginTx(c.Context(), nil)
	c.check(err)
	exec := func(query string, args ...any) {
		_, err := tx.ExecContext(c.Context(), query, args...)
		c.check(err)
	}
	newID := func() string { return strings.ToLower(rand.Text()) }
	audited, now := c.number(`SELECT audit_seq FROM head`), time.Now().UnixMilli()
	for n := first; n < first+count; n++ {
		id, key, kiosk := newID(), seal.NewKey(), "kiosk"
		if n%kiosks != 0 {
			kiosk += fmt.Sprint(n % kiosks)
		}
		exec(`INSERT INTO enrollments (id, seq, kiosk, batch, status, revision, updated_at, idempotency_mac, request_mac)
			VALUES ($1, $2, $3, 0, 'handed_off', 1, $4, $5, $5)`, id, n+2, kiosk, now, key.MAC(id))
		exec(`INSERT INTO data_keys (owner, master_key_id, wrapped) VALUES ($1, $2, $3)`, id, master.ID(), master.Seal("key/"+id, key[:]))
		exec(`INSERT INTO dossiers (id, sealed) VALUES ($1, $2)`, id, key.Seal("dossier/"+id, dossier))
		for _, action := range []string{"enrollment.submitted", "verdict.accepted", "package.read", "handoff.acknowledged"} {
			audited++
			exec(`INSERT INTO audit (seq, at, actor, action, subject, detail, mac) VALUES ($1, $2, $3, $4, $5, 'revision 1', $6)`,
				audited, now, kiosk, action, id, key.MAC(action))
		}
		for i := 0; i < 2 && c.minio == nil; i++ {
			folder := filepath.Join(c.blobFolder(), id[:2])
			c.check(os.MkdirAll(folder, 0o700))
			c.check(os.WriteFile(filepath.Join(folder, id+"-"+newID()), nil, 0o600))
		}
	}
	exec(`UPDATE head SET audit_seq = $1`, audited)
	exec(`UPDATE counters SET n = n + $1 WHERE name = 'enrollments'`, count)
	c.check(tx.Commit())
}
