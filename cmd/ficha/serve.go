package main

import (
	"context"
	"log/slog"
	"time"

	"ficha/enroll/api"
	"ficha/internal/lang"
	"ficha/internal/stack"
	"ficha/issuance/cie"
	"ficha/storage"
)

func init() {
	register("serve", "Run the API, the pages and the workers.", &serveCmd{})
	register("worker", "Run workers only.", &workerCmd{})
}

const firstTokenLife = 365 * 24 * time.Hour

// daemonFlags are common to serve and worker.
type daemonFlags struct {
	Workers  *int       `help:"Enrollments checked at once (default: one for each core)." placeholder:"N"`
	LogLevel slog.Level `help:"debug, info, warn or error." default:"info"`
	stack.Flags
	stack.ServiceFlags
}

func (f daemonFlags) start(ctx context.Context, out *output, config stack.Config) (*stack.Stack, *slog.Logger, error) {
	config.Flags, config.ServiceFlags, config.Workers = f.Flags, f.ServiceFlags, -1
	if f.Workers != nil {
		if config.Workers = *f.Workers; config.Workers < 0 {
			return nil, nil, lang.Errorf("--workers cannot be negative", "--workers não pode ser negativo")
		}
	}
	config.Log = slog.New(slog.NewJSONHandler(out.stderr, &slog.HandlerOptions{Level: f.LogLevel}))
	s, err := stack.Open(ctx, config)
	if err != nil {
		return nil, nil, err
	}
	if err := s.Warm(ctx); err != nil {
		s.Close()
		return nil, nil, err
	}
	return s, config.Log, nil
}

type serveCmd struct {
	stack.ListenFlags
	daemonFlags
	cardFlags
	NoAdminToken bool    `help:"Print no admin token on first start, for a service whose output is kept in a log."`
	MaxBacklog   int     `help:"Answer 429 when this many enrollments wait; 0 for no limit." default:"1000" group:"Limits"`
	MinFreeMiB   int64   `name:"min-free-mib" env:"FICHA_MIN_FREE_MIB" help:"Answer 503 when the data folder has less room than this." default:"128" group:"Limits"`
	TokenRate    float64 `help:"Requests a second for each token, on this node; 0 for no limit." default:"100" group:"Limits"`
}

func (c *serveCmd) Run(ctx context.Context, out *output) error {
	listener, err := c.Open()
	if err != nil {
		return err
	}
	defer listener.Close()
	signer, err := c.signer(ctx, out)
	if err != nil {
		return err
	}
	defer signer.Close()
	cards := func(store *storage.Store) (*cie.Office, error) { return c.office(signer, store, listener.URL) }
	s, log, err := c.start(ctx, out, stack.Config{Cards: cards, API: api.Config{
		Lang: out.lang, BehindProxy: c.BehindProxy, MaxBacklog: c.MaxBacklog, MinFreeBytes: c.MinFreeMiB << 20, TokenRate: c.TokenRate,
	}})
	if err != nil {
		return err
	}
	defer s.Close()
	var token string
	if !c.NoAdminToken {
		if token, err = s.Store.FirstAdminToken(ctx, firstTokenLife); err != nil {
			return err
		}
	}
	if err := announce(out, listener.URL, token); err != nil {
		return err
	}
	log.Info("serving", "url", listener.URL, "workers", s.Workers)
	return s.Serve(ctx, listener, log)
}

func announce(out *output, url, token string) error {
	if out.json {
		return out.jsonLine(struct {
			URL   string `json:"url"`
			Token string `json:"admin_token,omitempty"`
		}{url, token})
	}
	out.say("Listening on %s", "Atendendo em %s", url)
	if token != "" {
		out.say("Admin token, shown only this once: %s", "Token de administrador, exibido só desta vez: %s", token)
	}
	return nil
}

type workerCmd struct{ daemonFlags }

func (c *workerCmd) Run(ctx context.Context, out *output) error {
	if c.Workers != nil && *c.Workers == 0 {
		c.Workers = nil // FICHA_WORKERS=0 is meant for the API nodes that share this environment.
	}
	s, log, err := c.start(ctx, out, stack.Config{})
	if err != nil {
		return err
	}
	defer s.Close()
	log.Info("working", "workers", s.Workers)
	<-ctx.Done()
	log.Info("draining")
	return nil
}
