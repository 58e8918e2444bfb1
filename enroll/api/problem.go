package api

import (
	"context"
	"encoding/json"
	"errors"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"time"

	"ficha/enroll"
	"ficha/internal/lang"
	"ficha/internal/seal"
)

// problem is an RFC 9457 problem document, and the error that handlers return to send one.
type problem struct {
	Type      string    `json:"type"`
	Title     string    `json:"title"`
	Status    int       `json:"status"`
	Detail    lang.Text `json:"detail"`
	RequestID string    `json:"request_id"`

	retryAfter time.Duration
}

func (p *problem) Error() string { return p.Detail.EN }

func fail(status int, en, pt string, args ...any) *problem {
	return &problem{Status: status, Detail: lang.T(en, pt).Fill(args...)}
}

func invalid(en, pt string, args ...any) error { return fail(http.StatusBadRequest, en, pt, args...) }

func (p *problem) retryIn(d time.Duration) *problem {
	p.retryAfter = d
	return p
}

// defect is a fault in our code, which trying again will not mend.
type defect struct{ error }

var refusalStatus = map[enroll.Cause]int{
	enroll.Invalid: http.StatusBadRequest, enroll.NotFound: http.StatusNotFound, enroll.Conflict: http.StatusConflict,
	enroll.TooLarge: http.StatusRequestEntityTooLarge, enroll.Gone: http.StatusGone,
}

// fail sends an error's problem document, and reports whether the error is the system's. The client never sees such an error's text.
func (c *call) fail(err error) (ours bool) {
	p, ours := problemFor(err)
	p.Type, p.Title, p.Detail, p.RequestID = "about:blank", http.StatusText(p.Status), p.Detail.In(c.lang), c.id
	if p.retryAfter > 0 {
		c.w.Header().Set("Retry-After", strconv.Itoa(int((p.retryAfter+time.Second-1)/time.Second)))
	}
	body, _ := json.Marshal(p) // Plain data always can be.
	_ = c.send(p.Status, "application/problem+json", append(body, '\n'))
	return ours && !errors.Is(err, context.Canceled)
}

func problemFor(err error) (_ problem, ours bool) {
	if p, ok := errors.AsType[*problem](err); ok {
		return *p, false
	}
	if r, ok := errors.AsType[*enroll.Refusal](err); ok {
		return problem{Status: refusalStatus[r.Cause], Detail: r.Detail}, false
	}
	_, bug := errors.AsType[*defect](err)
	if _, crash := errors.AsType[*enroll.Crash](err); bug || crash || errors.Is(err, seal.ErrCorrupt) {
		return *fail(http.StatusInternalServerError, "The system failed on this request; give an admin the request_id.",
			"O sistema falhou nesta requisição; informe o request_id a um administrador."), true
	}
	return *fail(http.StatusServiceUnavailable, "A part of the system is unavailable; send the request again, with the same Idempotency-Key.",
		"Uma parte do sistema está indisponível; repita a requisição, com a mesma Idempotency-Key.").retryIn(retrySoon), true
}

// noRoute answers a path that no route has, or a method that its routes do not take.
func (s *Server) noRoute(c *call, routes []route) error {
	var allowed []string
	for _, rt := range routes {
		probe := c.r.Clone(c.ctx)
		probe.Method = rt.method
		if _, pattern := s.mux.Handler(probe); pattern != "/" && !slices.Contains(allowed, rt.method) {
			allowed = append(allowed, rt.method)
		}
	}
	if methods := strings.Join(allowed, ", "); methods != "" {
		c.w.Header().Set("Allow", methods)
		return fail(http.StatusMethodNotAllowed, "This path takes %s.", "Este caminho aceita %s.", methods)
	}
	if s.config.Pages != nil && s.config.Pages(c.w, c.r) {
		return nil
	}
	return fail(http.StatusNotFound, "There is no such route; see /openapi.json.", "Esta rota não existe; veja /openapi.json.")
}
