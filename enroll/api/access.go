package api

import (
	"net"
	"net/http"
	"slices"
	"strings"
	"sync"
	"time"

	"golang.org/x/time/rate"

	"ficha/enroll"
)

func (s *Server) authorize(c *call, rt route) error {
	if rt.roles == nil {
		return nil
	}
	if err := s.authenticate(c); err != nil {
		return err
	}
	if c.actor.Role != enroll.Admin && !slices.Contains(rt.roles, c.actor.Role) {
		return fail(http.StatusForbidden, "This needs a token with the role %v, not %s.", "Isto exige um token com o papel %v, e não %s.", rt.roles, c.actor.Role)
	}
	return nil
}

func (s *Server) authenticate(c *call) (err error) {
	if actor, trusted := c.ctx.Value(trustedKey{}).(enroll.Actor); trusted {
		c.actor = actor
		return nil
	}
	if words := strings.Fields(c.r.Header.Get("Authorization")); len(words) == 2 && strings.EqualFold(words[0], "Bearer") {
		if c.actor, c.tokenID, err = s.config.Store.Authenticate(c.ctx, words[1]); err != nil {
			return err
		}
	}
	if c.tokenID == "" {
		c.w.Header().Set("WWW-Authenticate", `Bearer realm="ficha"`)
		return fail(http.StatusUnauthorized,
			"The token is missing, unknown, expired or revoked; send Authorization: Bearer TOKEN, with one from ficha token create.",
			"O token está ausente, é desconhecido, expirou ou foi revogado; envie Authorization: Bearer TOKEN, com um de ficha token create.")
	}
	return s.tokens.admit(c.tokenID)
}

// own returns the enrollment in the path. Another kiosk's is not found, just as one that does not exist.
func (s *Server) own(c *call) (*enroll.Enrollment, error) {
	e, err := s.config.Store.Get(c.ctx, c.r.PathValue("id"))
	if err != nil {
		return nil, err
	}
	if c.actor.Role == enroll.Kiosk && e.Kiosk != c.actor.Name {
		return nil, enroll.ErrNotFound
	}
	c.enrollment = e.ID
	return e, nil
}

// clientAddress returns who is calling a public route. A proxy appends that to X-Forwarded-For; what comes before is the client's to forge.
func (s *Server) clientAddress(r *http.Request) string {
	if forwarded := strings.Join(r.Header.Values("X-Forwarded-For"), ","); s.config.BehindProxy && forwarded != "" {
		return strings.TrimSpace(forwarded[strings.LastIndex(forwarded, ",")+1:])
	}
	host, _, _ := net.SplitHostPort(r.RemoteAddr)
	return host
}

// limiters limits the rate of each caller.
type limiters struct {
	perSecond float64
	burst     int

	mu       sync.Mutex
	byCaller map[string]*rate.Limiter
}

func newLimiters(perSecond, burstSeconds float64) *limiters {
	return &limiters{perSecond: perSecond, burst: max(1, int(perSecond*burstSeconds)), byCaller: map[string]*rate.Limiter{}}
}

// admit returns a 429 problem for a caller who is over the rate.
func (l *limiters) admit(caller string) error {
	if l.perSecond <= 0 {
		return nil
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	limiter := l.byCaller[caller]
	if limiter == nil {
		l.makeRoom()
		limiter = rate.NewLimiter(rate.Limit(l.perSecond), l.burst)
		l.byCaller[caller] = limiter
	}
	if limiter.Allow() {
		return nil
	}
	return fail(http.StatusTooManyRequests, "Too many requests; wait as Retry-After says.", "Requisições demais; aguarde o indicado em Retry-After.").
		retryIn(time.Duration(float64(time.Second) / l.perSecond))
}

func (l *limiters) makeRoom() {
	if len(l.byCaller) < maxLimiters {
		return
	}
	for caller, limiter := range l.byCaller {
		if limiter.Tokens() >= float64(l.burst) || len(l.byCaller) > maxLimiters*3/4 {
			delete(l.byCaller, caller)
		}
	}
}
