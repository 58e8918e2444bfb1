// Package site runs a whole embedded ficha on loopback for a test.
package site

import (
	"context"
	"log/slog"
	"path/filepath"
	"testing"
	"time"

	"ficha/enroll"
	"ficha/enroll/client"
	"ficha/internal/stack"
	"ficha/internal/testenv"
	"ficha/internal/testenv/rig"
)

// Site is a running stack with a listener.
type Site struct {
	*stack.Stack
	URL string
	Dir string

	t testing.TB
}

// Start runs a site until the test ends. change, if not nil, may alter its settings first.
func Start(t testing.TB, change func(*stack.Config, *stack.ListenFlags)) *Site {
	t.Helper()
	config := stack.Config{Workers: 2, BinDir: filepath.Dir(testenv.Bin(t, "ficha-vision")), Log: slog.New(slog.DiscardHandler)}
	config.Data = t.TempDir()
	listen := stack.ListenFlags{Listen: "127.0.0.1:0"}
	if change != nil {
		change(&config, &listen)
	}
	listener, err := listen.Open()
	if err != nil {
		t.Fatal(err)
	}
	s, err := stack.Open(t.Context(), config)
	if err != nil {
		t.Fatal(err)
	}
	ctx, stop := context.WithCancel(context.Background())
	served := make(chan error)
	go func() { served <- s.Serve(ctx, listener, config.Log) }()
	t.Cleanup(func() {
		stop()
		if err := <-served; err != nil {
			t.Error(err)
		}
		s.Close()
	})
	return &Site{s, listener.URL, config.Data, t}
}

// Token makes a token.
func (s *Site) Token(role enroll.Role, name string) string {
	s.t.Helper()
	token, err := s.Store.CreateToken(s.t.Context(), enroll.Actor{Name: "test"}, enroll.Actor{Name: name, Role: role}, time.Hour)
	if err != nil {
		s.t.Fatal(err)
	}
	return token
}

// As returns a client with a new token, whose name is its role.
func (s *Site) As(role enroll.Role) *client.Client {
	s.t.Helper()
	c, err := client.New(s.URL, s.Token(role, string(role)))
	if err != nil {
		s.t.Fatal(err)
	}
	s.t.Cleanup(c.HTTP.CloseIdleConnections)
	return c
}

// Enroll submits files as the kiosk named "kiosk", and returns the verdict.
func (s *Site) Enroll(files rig.Files) enroll.Report {
	s.t.Helper()
	report, err := s.As(enroll.Kiosk).Submit(s.t.Context(), enroll.Change{Files: files})
	if err != nil {
		s.t.Fatal(err)
	}
	return s.Verdict(report.ID)
}

// Verdict waits for an enrollment's verdict.
func (s *Site) Verdict(id string) enroll.Report {
	s.t.Helper()
	ctx, cancel := context.WithTimeout(s.t.Context(), 5*time.Minute)
	defer cancel()
	report, err := s.As(enroll.Kiosk).Wait(ctx, id)
	if err != nil {
		s.t.Fatal(err)
	}
	return report
}
