// Package client is what a kiosk needs to talk to ficha: uploads that are safe to retry, and a spool for hours offline.
package client

import (
	"bytes"
	"context"
	"crypto/tls"
	"encoding/json"
	"errors"
	"io"
	"math/rand/v2"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"time"

	"ficha/capture"
	"ficha/internal/lang"
	"ficha/internal/loopback"
)

const (
	defaultPatience = 30 * time.Second
	firstPause      = 100 * time.Millisecond
	longestPause    = 5 * time.Second
	// longPoll is how long one request waits for a verdict, short enough for any proxy.
	longPoll = 20 * time.Second
	// A request may take requestTime, and a second more for each slowestBytesPerSecond that it sends.
	requestTime           = longPoll + 40*time.Second
	slowestBytesPerSecond = 8 << 10
)

// ErrOffline means that the server could not be reached, or could not take the request, for the whole of the client's patience.
var ErrOffline = lang.Errorf("the server is unavailable", "o servidor está indisponível")

// Problem is the server's refusal of a request. Sending the same again will not help.
type Problem struct {
	Status    int    `json:"status"`
	Detail    string `json:"detail"`
	RequestID string `json:"request_id"`
}

func (p *Problem) Error() string { return p.Detail }

// Client talks to one server with one token. It is safe for concurrent use.
type Client struct {
	// HTTP sends the requests; replace its Transport for client certificates or a private authority.
	HTTP *http.Client
	// Lang is "pt-BR" or "en".
	Lang string
	// Patience is how long a request is retried.
	Patience time.Duration
	// Batch sends enrollments that no applicant is waiting for.
	Batch bool

	server, token string
}

// New makes a client. The address is https, or http on loopback.
func New(server, token string) (*Client, error) {
	server = strings.TrimRight(strings.TrimSpace(server), "/")
	u, err := url.Parse(server)
	if err != nil || u.Host == "" || u.Scheme != "https" && (u.Scheme != "http" || !loopback.Host(u.Hostname())) {
		return nil, lang.Errorf("the server's address must start with https:// (http:// only on loopback, as in http://127.0.0.1:8080)",
			"o endereço do servidor deve começar com https:// (http:// só em loopback, como em http://127.0.0.1:8080)")
	}
	noRedirects := func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	return &Client{HTTP: &http.Client{CheckRedirect: noRedirects}, Patience: defaultPatience, server: server, token: strings.TrimSpace(token)}, nil
}

type request struct {
	method, path, contentType, key string
	body                           []byte
}

// Do calls any route, with retries. in is sent as JSON unless it is nil; out is a *[]byte, a value to fill from JSON, or nil.
func (c *Client) Do(ctx context.Context, method, path string, in, out any) (err error) {
	r := request{method: method, path: path}
	if in != nil {
		r.contentType = "application/json"
		if r.body, err = json.Marshal(in); err != nil {
			return err
		}
	}
	return c.do(ctx, r, out)
}

func (c *Client) do(ctx context.Context, r request, out any) error {
	var giveUp time.Time
	for pause := firstPause; ; pause = min(2*pause, longestPause) {
		body, retryAfter, err := c.try(ctx, r)
		if err == nil {
			return decode(body, out)
		}
		if retryAfter < 0 || ctx.Err() != nil {
			return err
		}
		if giveUp.IsZero() {
			giveUp = time.Now().Add(c.Patience)
		}
		wait := max(retryAfter, pause) + rand.N(pause/2)
		if time.Until(giveUp) < wait {
			return lang.Errorf("%v (%v)", "%v (%v)", ErrOffline, lang.Of(err))
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(wait):
		}
	}
}

const neverAgain = -1

func (c *Client) try(ctx context.Context, r request) (body []byte, retryAfter time.Duration, err error) {
	ctx, cancel := context.WithTimeout(ctx, requestTime+time.Duration(len(r.body)/slowestBytesPerSecond)*time.Second)
	defer cancel()
	req, err := http.NewRequestWithContext(ctx, r.method, c.server+r.path, bytes.NewReader(r.body))
	if err != nil {
		return nil, neverAgain, err
	}
	for name, value := range map[string]string{"Authorization": "Bearer " + c.token, "Content-Type": r.contentType, "Idempotency-Key": r.key, "Accept-Language": c.Lang} {
		if value != "" {
			req.Header.Set(name, value)
		}
	}
	response, err := c.HTTP.Do(req)
	if err != nil {
		return nil, retryUnlessUntrusted(err), errors.Unwrap(err)
	}
	defer response.Body.Close()
	if body, err = io.ReadAll(io.LimitReader(response.Body, capture.MaxBytes)); err != nil || response.StatusCode/100 == 2 {
		return body, 0, err
	}
	problem := &Problem{Detail: response.Status}
	_ = json.Unmarshal(body, problem) // A proxy's answer may be anything.
	switch problem.Status = response.StatusCode; problem.Status {
	case http.StatusRequestTimeout, http.StatusTooManyRequests, http.StatusBadGateway, http.StatusServiceUnavailable, http.StatusGatewayTimeout:
		seconds, _ := strconv.ParseUint(response.Header.Get("Retry-After"), 10, 16)
		return nil, time.Duration(seconds) * time.Second, problem
	}
	return nil, neverAgain, problem
}

// retryUnlessUntrusted keeps a wrong certificate from passing for an outage.
func retryUnlessUntrusted(err error) time.Duration {
	if _, untrusted := errors.AsType[*tls.CertificateVerificationError](err); untrusted {
		return neverAgain
	}
	return 0
}

func decode(body []byte, out any) error {
	switch out := out.(type) {
	case nil:
		return nil
	case *[]byte:
		*out = body
		return nil
	}
	if err := json.Unmarshal(body, out); err != nil {
		return lang.Errorf("the answer is not ficha's (%v); check the server's address", "a resposta não é do ficha (%v); confira o endereço do servidor", err)
	}
	return nil
}
