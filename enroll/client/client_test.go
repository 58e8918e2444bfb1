package client_test

import (
	"bytes"
	"errors"
	"io/fs"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"ficha/enroll"
	"ficha/enroll/client"
	"ficha/internal/stack"
	"ficha/internal/testenv/rig"
	"ficha/internal/testenv/site"
)

// link is a network that can be down, or lose answers after the server has acted.
type link struct {
	down        bool
	losesAnswer int
}

func (l *link) RoundTrip(r *http.Request) (*http.Response, error) {
	if l.down {
		return nil, errors.New("no route")
	}
	response, err := http.DefaultTransport.RoundTrip(r)
	if err == nil && l.losesAnswer > 0 {
		l.losesAnswer--
		return nil, errors.Join(errors.New("connection reset"), response.Body.Close())
	}
	return response, err
}

func setUp(t *testing.T) (*client.Client, *link, func() int) {
	s := site.Start(t, func(c *stack.Config, _ *stack.ListenFlags) { c.Workers = 0 })
	c, l := s.As(enroll.Kiosk), &link{}
	c.HTTP.Transport = l
	return c, l, func() int {
		n, _ := s.Store.Waiting(t.Context(), false)
		return n
	}
}

func upload(name string) client.Upload {
	return client.Upload{Label: name, Change: enroll.Change{Files: rig.Files{"record": {Data: []byte(`{"full_name": "` + name + `"}`)}}}}
}

func TestLostAnswersAreRetriedWithoutEnrollingTwice(t *testing.T) {
	c, l, stored := setUp(t)
	l.losesAnswer, c.Patience = 2, time.Minute
	if report, err := c.Submit(t.Context(), upload("A").Change); err != nil || report.ID == "" || stored() != 1 {
		t.Error(report.ID, err, stored())
	}
}

func TestTheSpoolKeepsUploadsEncryptedUntilTheServerIsBack(t *testing.T) {
	c, l, stored := setUp(t)
	dir, key := t.TempDir(), filepath.Join(t.TempDir(), "key")
	spool, err := client.OpenSpool(c, dir, key)
	if err != nil {
		t.Fatal(err)
	}
	c.Patience, l.losesAnswer = 0, 1
	stray := upload("STRAY")
	stray.Retakes = "no-such-enrollment"
	for _, u := range []client.Upload{upload("FIRST"), upload("SECOND"), upload("SECOND"), stray} {
		if _, err := spool.Send(t.Context(), u); !errors.Is(err, client.ErrOffline) {
			t.Fatalf("got %v", err)
		}
		l.down = true
	}
	kept := func() (n int) {
		_ = filepath.WalkDir(dir, func(path string, entry fs.DirEntry, _ error) error {
			if data, err := os.ReadFile(path); err == nil {
				if n++; bytes.Contains(data, []byte("SECOND")) {
					t.Errorf("%s is in clear", entry.Name())
				}
			}
			return nil
		})
		return n
	}
	if spool.Len() != 3 || kept() != 3 {
		t.Fatalf("%d wait", spool.Len())
	}

	l.down = false
	spool, _ = client.OpenSpool(c, dir, key)
	outcomes := map[string]bool{}
	if err := spool.Flush(t.Context(), func(label string, _ enroll.Report, err error) { outcomes[label] = err == nil }); err != nil {
		t.Fatal(err)
	}
	if len(outcomes) != 3 || !outcomes["FIRST"] || !outcomes["SECOND"] || outcomes["STRAY"] || stored() != 2 || spool.Len() != 0 || kept() != 1 {
		t.Errorf("%v, %d stored, %d files kept", outcomes, stored(), kept())
	}
}

func TestNoTokenIsSentInClearOffLoopback(t *testing.T) {
	if _, err := client.New("http://ficha.example", "token"); err == nil || !strings.Contains(err.Error(), "https") {
		t.Errorf("got %v", err)
	}
}
