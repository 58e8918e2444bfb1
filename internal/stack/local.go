package stack

import (
	"context"
	"net/http"
	"net/http/httptest"
	"os"
	"slices"

	"ficha/enroll"
	"ficha/enroll/client"
)

// OpenTemporary starts an embedded stack in a folder of its own, which Close removes. It ignores the storage flags.
func OpenTemporary(ctx context.Context, config Config) (*Stack, error) {
	dir, err := os.MkdirTemp("", "ficha-")
	if err != nil {
		return nil, err
	}
	remove := func() { _ = os.RemoveAll(dir) }
	config.StoreFlags, config.RedisURL = StoreFlags{Data: dir}, ""
	s, err := Open(ctx, config)
	if err != nil {
		remove()
		return nil, err
	}
	s.closers = slices.Insert(s.closers, 0, remove)
	return s, nil
}

// Client returns a client that calls this stack's API as actor, with no socket and no token.
func (s *Stack) Client(actor enroll.Actor) *client.Client {
	c, _ := client.New("http://localhost", "") // That address is valid.
	c.HTTP.Transport = inProcess{s.API.As(actor)}
	return c
}

type inProcess struct{ handler http.Handler }

func (t inProcess) RoundTrip(r *http.Request) (*http.Response, error) {
	if err := r.Context().Err(); err != nil {
		return nil, err
	}
	response := httptest.NewRecorder()
	t.handler.ServeHTTP(response, r.Clone(r.Context()))
	return response.Result(), nil
}
