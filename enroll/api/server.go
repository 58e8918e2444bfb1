// Package api serves ficha over HTTP.
package api

import (
	"context"
	"log/slog"
	"net/http"
	"sync"
	"sync/atomic"
	"time"

	"ficha/enroll"
	"ficha/internal/lang"
	"ficha/issuance/cie"
)

type enrollments interface {
	Submit(ctx context.Context, actor enroll.Actor, c enroll.Change, batch bool) (*enroll.Enrollment, error)
	Submitted(ctx context.Context, actor enroll.Actor, c enroll.Change) (*enroll.Enrollment, error)
	Revise(ctx context.Context, actor enroll.Actor, id string, c enroll.Change) (*enroll.Enrollment, error)
	Get(ctx context.Context, id string) (*enroll.Enrollment, error)
	List(ctx context.Context, q enroll.Query) ([]*enroll.Enrollment, string, error)
	Read(ctx context.Context, actor enroll.Actor, id, purpose string) (enroll.Submission, error)
	Decide(ctx context.Context, actor enroll.Actor, id string, d enroll.Decision) (*enroll.Enrollment, error)
	Requeue(ctx context.Context, actor enroll.Actor, id string) (*enroll.Enrollment, error)
	Erase(ctx context.Context, actor enroll.Actor, id string) (*enroll.Enrollment, error)
}

type handoffs interface {
	Handoffs(ctx context.Context, q enroll.Query) ([]enroll.Handoff, string, error)
	Package(ctx context.Context, actor enroll.Actor, id string) ([]byte, error)
	Acknowledge(ctx context.Context, actor enroll.Actor, id string, a enroll.Acknowledgement) (*enroll.Enrollment, error)
	Return(ctx context.Context, actor enroll.Actor, id string, r enroll.Return) (*enroll.Enrollment, error)
}

type oversight interface {
	Authenticate(ctx context.Context, secret string) (holder enroll.Actor, id string, err error)
	Trail(ctx context.Context, id string) ([]enroll.Event, error)
	Backlog(ctx context.Context) (enroll.Backlog, error)
	Tallies(ctx context.Context, period time.Duration) ([]enroll.Tally, error)
	Waiting(ctx context.Context, batch bool) (int, error)
	FreeBytes() (int64, error)
	Ping(ctx context.Context) error
}

type store interface {
	enrollments
	handoffs
	oversight
}

type queue interface {
	Wake(ctx context.Context, id string)
	Watch(id string) (word <-chan struct{}, cancel func())
	Ping(ctx context.Context) error
}

// Config is what the server is made of. A limit of 0 is no limit.
type Config struct {
	Store   store
	Queue   queue
	Checker *enroll.Checker
	Log     *slog.Logger
	// Cards, if set, turns the student cards' routes on.
	Cards *cie.Office
	// SigningKey is the public key of the packages, in PEM.
	SigningKey []byte
	// Pages, if set, is asked for every path that is no route.
	Pages func(w http.ResponseWriter, r *http.Request) (served bool)
	// Lang is the language for a request that asks for none.
	Lang lang.Lang
	// BehindProxy takes a client's address from X-Forwarded-For.
	BehindProxy bool

	// MaxBacklog is how many enrollments may wait, from kiosks and in batches each, before uploads get 429.
	MaxBacklog int
	// MinFreeBytes is the room in the data folder below which uploads get 503.
	MinFreeBytes int64
	// TokenRate is how many requests a second one token may make of this node.
	TokenRate float64
}

// Server is the HTTP API.
type Server struct {
	config  Config
	mux     *http.ServeMux
	metrics *metrics
	tokens  *limiters
	openAPI func() []byte
	// buffered counts the bytes of request bodies now in memory.
	buffered atomic.Int64
	draining context.Context
	drain    context.CancelFunc
}

// New makes the server.
func New(config Config) *Server {
	s := &Server{config: config, mux: http.NewServeMux(), metrics: newMetrics(config.Store), tokens: newLimiters(config.TokenRate, tokenBurstSeconds)}
	s.draining, s.drain = context.WithCancel(context.Background())
	routes := s.routes()
	for _, r := range routes {
		s.mux.Handle(r.method+" "+r.path, s.serve(r))
	}
	s.mux.Handle("/", s.serve(route{path: "other", handle: func(c *call) error { return s.noRoute(c, routes) }}))
	s.openAPI = sync.OnceValue(func() []byte { return describe(routes) })
	return s
}

func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) { s.mux.ServeHTTP(w, r) }

// Drain makes /readyz fail, and answers the requests that wait for a verdict with the report as it stands.
func (s *Server) Drain() { s.drain() }

type trustedKey struct{}

// As returns the API as actor sees it, with no token, for callers inside this process. Never give it a listener.
func (s *Server) As(actor enroll.Actor) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		s.ServeHTTP(w, r.WithContext(context.WithValue(r.Context(), trustedKey{}, actor)))
	})
}
