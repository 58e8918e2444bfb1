package web_test

import (
	"net/http"
	"net/http/httptest"
	"sync/atomic"
	"testing"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/chromedp"

	"ficha/enroll"
	"ficha/internal/stack"
	"ficha/internal/testenv/rig"
	"ficha/internal/testenv/site"
)

// server is a whole ficha as the browser reaches it, over a line that a test may tamper with.
type server struct {
	*site.Site
	t      *testing.T
	origin string
	line   atomic.Pointer[http.HandlerFunc]
	// requestsMayFail is set, before any tab opens, by a test that makes them.
	requestsMayFail bool
}

func startServer(t *testing.T) *server {
	t.Helper()
	s := &server{t: t, Site: site.Start(t, func(c *stack.Config, _ *stack.ListenFlags) { c.Checker = rig.Checker(t) })}
	s.route(s.API.ServeHTTP)
	front := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { (*s.line.Load())(w, r) }))
	t.Cleanup(front.Close)
	s.origin = front.URL
	return s
}

func (s *server) route(handler http.HandlerFunc) { s.line.Store(&handler) }

func (s *server) answerForCamera(answer browser.PermissionSetting) {
	s.t.Helper()
	_, err := chromedp.CallBrowser(browserContext(s.t), browser.SetPermission,
		browser.SetPermissionParams{Permission: &browser.PermissionDescriptor{Name: "camera"}, Setting: answer, Origin: s.origin})
	if err != nil {
		s.t.Fatal(err)
	}
}

// signIn opens a page with a new token.
func (s *server) signIn(path string, role enroll.Role, name string) *tab {
	s.t.Helper()
	p := s.newTab()
	p.do(chromedp.Navigate(s.origin + path))
	p.write("#token", s.Token(role, name))
	p.press("#token")
	p.see(".account", name)
	return p
}

func (s *server) enrollments() []*enroll.Enrollment {
	s.t.Helper()
	all, _, err := s.Store.List(s.t.Context(), enroll.Query{})
	if err != nil {
		s.t.Fatal(err)
	}
	return all
}

// answerTo has the API serve a request, and keeps the answer from the browser.
func (s *server) answerTo(r *http.Request) *httptest.ResponseRecorder {
	answer := httptest.NewRecorder()
	s.API.ServeHTTP(answer, r)
	return answer
}
