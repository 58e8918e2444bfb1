package api

import (
	"bytes"
	"errors"
	"io"
	"net/http"
	"os"
	"time"

	"ficha/capture"
	"ficha/enroll"
	"ficha/internal/lang"
	"ficha/internal/loose"
)

var (
	errTooSlow = fail(http.StatusRequestTimeout, "The request arrived too slowly; send it again.", "A requisição chegou devagar demais; envie-a de novo.")
	errBusy    = fail(http.StatusServiceUnavailable, "This node is receiving too many uploads at once; wait as Retry-After says.",
		"Este nó está recebendo envios demais ao mesmo tempo; aguarde o indicado em Retry-After.").retryIn(retrySoon)
)

// guardedBody limits a request's body in size and time, and all bodies together in memory.
type guardedBody struct {
	io.ReadCloser
	server   *Server
	control  *http.ResponseController
	started  time.Time
	declared int64
	read     int
	// failure is why reading stopped, which a parser on top may not pass on.
	failure error
}

func (s *Server) guardBody(c *call) (release func()) {
	if c.r.Body == nil || c.r.Body == http.NoBody {
		c.r.Body = http.NoBody
		return func() {}
	}
	b := &guardedBody{ReadCloser: c.r.Body, server: s, control: http.NewResponseController(c.w), started: time.Now(), declared: c.r.ContentLength}
	_ = b.control.SetReadDeadline(b.started.Add(graceTime)) // A caller in this process has no deadlines.
	c.r = c.r.WithContext(c.ctx)                            // net/http looks at the body of its own copy when it answers.
	c.r.Body = b
	return func() { s.buffered.Add(-int64(b.read)) }
}

func (b *guardedBody) Read(p []byte) (int, error) {
	if b.declared > capture.MaxBytes {
		b.failure = enroll.ErrUploadTooLarge
	}
	if b.failure != nil {
		return 0, b.failure
	}
	n, err := b.ReadCloser.Read(p)
	b.read += n
	switch buffered := b.server.buffered.Add(int64(n)); {
	case b.read > capture.MaxBytes:
		b.failure = enroll.ErrUploadTooLarge
	case buffered > maxBuffered:
		b.failure = errBusy
	case errors.Is(err, os.ErrDeadlineExceeded):
		b.failure = errTooSlow
	case err != nil:
		_ = b.control.SetReadDeadline(time.Time{}) // Or it would end a long wait for the verdict.
		return n, err
	default:
		_ = b.control.SetReadDeadline(b.started.Add(allowance(b.read)))
		return n, nil
	}
	return 0, b.failure
}

// bodyError returns why a body could not be read or parsed.
func (c *call) bodyError(err error) error {
	if b, ok := c.r.Body.(*guardedBody); ok && b.failure != nil {
		return b.failure
	}
	_, isProblem := errors.AsType[*problem](err)
	if _, isRefusal := errors.AsType[*enroll.Refusal](err); isProblem || isRefusal {
		return err
	}
	return invalid("The request's body is malformed or cut short (%.200v); send it again as /openapi.json describes.",
		"O corpo da requisição está malformado ou incompleto (%.200v); envie-o de novo como descreve /openapi.json.", lang.Of(err))
}

// readJSON reads a small JSON body into v. An empty body leaves v as it is.
func (c *call) readJSON(v any) error {
	data, err := io.ReadAll(io.LimitReader(c.r.Body, maxJSONBytes+1))
	switch {
	case err == nil && len(data) > maxJSONBytes:
		return fail(http.StatusRequestEntityTooLarge, "The body is over the limit of %d KiB.", "O corpo passa do limite de %d KiB.", maxJSONBytes>>10)
	case err == nil && len(bytes.TrimSpace(data)) > 0:
		err = loose.Unmarshal(data, v)
	}
	if err != nil {
		return c.bodyError(err)
	}
	return nil
}
