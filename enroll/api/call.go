package api

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"fmt"
	"net/http"
	"runtime/debug"
	"strconv"
	"strings"
	"time"

	"golang.org/x/text/language"

	"ficha/enroll"
	"ficha/internal/lang"
)

// call is one request and its response.
type call struct {
	w   http.ResponseWriter
	r   *http.Request
	ctx context.Context
	// id is ours, never the client's, so that nothing a client writes reaches the log.
	id   string
	lang lang.Lang

	actor   enroll.Actor
	tokenID string
	status  int
	// enrollment is the ID of the one that the call turned out to be about.
	enrollment string
}

// serve wraps a route's handler: every request leaves through here, with its problem document, log line and metrics.
func (s *Server) serve(rt route) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		started := time.Now()
		c := &call{w: w, r: r, ctx: r.Context(), id: strings.ToLower(rand.Text()[:16]), lang: s.language(r), status: http.StatusOK}
		w.Header().Set("X-Request-Id", c.id)
		w.Header().Set("X-Content-Type-Options", "nosniff")
		w.Header().Set("Cache-Control", "no-store")
		w.Header().Set("Content-Security-Policy", "default-src 'none'; frame-ancestors 'none'")
		c.allowWriting(0)
		release := s.guardBody(c)
		defer release()

		err := s.run(c, rt)
		attrs := []any{"request", c.id, "method", rt.method, "route", rt.path, "token", c.tokenID, "enrollment", c.enrollment}
		if err != nil && c.fail(err) {
			s.config.Log.Error("request failed", append(attrs, "error", err)...)
		}
		if rt.roles != nil {
			s.config.Log.Info("request", append(attrs, "status", c.status, "ms", time.Since(started).Milliseconds())...)
		}
		s.metrics.observe(rt, c.status, time.Since(started))
	})
}

func (s *Server) run(c *call, rt route) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = &defect{fmt.Errorf("panic: %v\n%s", cause, debug.Stack())}
		}
	}()
	if err := s.authorize(c, rt); err != nil {
		return err
	}
	return rt.handle(c)
}

func (s *Server) language(r *http.Request) lang.Lang {
	if l, ok := lang.Parse(r.URL.Query().Get("lang")); ok {
		return l
	}
	tags, _, _ := language.ParseAcceptLanguage(r.Header.Get("Accept-Language"))
	for _, tag := range tags {
		if l, ok := lang.Parse(tag.String()); ok {
			return l
		}
	}
	return s.config.Lang
}

func (c *call) allowWriting(size int) {
	_ = http.NewResponseController(c.w).SetWriteDeadline(time.Now().Add(allowance(size))) // A caller in this process has no deadlines.
}

func allowance(bytes int) time.Duration {
	return graceTime + time.Duration(bytes/slowestBytesPerSecond)*time.Second
}

func (c *call) send(status int, contentType string, body []byte) error {
	c.status = status
	c.allowWriting(len(body))
	c.w.Header().Set("Content-Type", contentType)
	c.w.Header().Set("Content-Length", strconv.Itoa(len(body)))
	c.w.WriteHeader(status)
	_, _ = c.w.Write(body) // A client that has gone cannot be told.
	return nil
}

func (c *call) sendJSON(status int, v any) error {
	body, err := json.Marshal(v)
	if err != nil {
		return &defect{err}
	}
	return c.send(status, "application/json", append(body, '\n'))
}
