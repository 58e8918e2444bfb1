package issuance

import (
	"bytes"
	"context"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"time"

	standardwebhooks "github.com/standard-webhooks/standard-webhooks/libraries/go"

	"ficha/enroll"
	"ficha/internal/lang"
	"ficha/internal/loopback"
)

const (
	minSecretBytes = 24
	maxReplyBytes  = 4 << 10
)

// Webhook sends packages to the one address that the operator set, signed as Standard Webhooks describes.
type Webhook struct {
	address string
	signer  *standardwebhooks.Webhook
	client  *http.Client
}

// NewWebhook takes an https address (or http on loopback), a secret as "whsec_" and base64, and how long one try may take.
func NewWebhook(address, secret string, timeout time.Duration) (*Webhook, error) {
	u, err := url.Parse(address)
	if err != nil || u.Host == "" || u.Scheme != "https" && (u.Scheme != "http" || !loopback.Host(u.Hostname())) {
		return nil, lang.Errorf("the webhook's address must start with https:// (http:// only on loopback), since packages hold personal data",
			"o endereço do webhook deve começar com https:// (http:// só em loopback), pois os pacotes contêm dados pessoais")
	}
	key, err := base64.StdEncoding.DecodeString(strings.TrimPrefix(strings.TrimSpace(secret), "whsec_"))
	if err != nil || len(key) < minSecretBytes {
		return nil, lang.Errorf("FICHA_WEBHOOK_SECRET must be whsec_ and at least %d random bytes in base64, such as whsec_$(openssl rand -base64 32)",
			"FICHA_WEBHOOK_SECRET deve ser whsec_ e pelo menos %d bytes aleatórios em base64, como whsec_$(openssl rand -base64 32)", minSecretBytes)
	}
	signer, err := standardwebhooks.NewWebhookRaw(key)
	noRedirects := func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	return &Webhook{address, signer, &http.Client{Timeout: timeout, CheckRedirect: noRedirects}}, err
}

// Timeout returns how long one try may take.
func (w *Webhook) Timeout() time.Duration { return w.client.Timeout }

type event struct {
	Type      string    `json:"type"`
	Timestamp time.Time `json:"timestamp"`
	Data      struct {
		enroll.Handoff
		Package []byte `json:"package"`
	} `json:"data"`
}

// Send tries once. Every try of one package has the same webhook-id and body.
// It returns the receiver's acknowledgement if the reply holds one, and nil if the receiver only took the package.
func (w *Webhook) Send(ctx context.Context, h enroll.Handoff, pkg []byte) (*enroll.Acknowledgement, error) {
	request, err := w.request(ctx, h, pkg)
	if err != nil {
		return nil, err
	}
	response, err := w.client.Do(request)
	if failed, ok := errors.AsType[*url.Error](err); ok {
		return nil, failed.Err // The address may hold a secret.
	}
	defer response.Body.Close()
	if response.StatusCode/100 != 2 {
		return nil, fmt.Errorf("the receiver answered %d", response.StatusCode)
	}
	body, err := io.ReadAll(io.LimitReader(response.Body, maxReplyBytes))
	if err != nil {
		return nil, err
	}
	var reply struct {
		Acknowledged bool   `json:"acknowledged"`
		Espelho      string `json:"espelho"`
	}
	if json.Unmarshal(body, &reply) != nil || !reply.Acknowledged && reply.Espelho == "" {
		return nil, nil
	}
	return &enroll.Acknowledgement{Espelho: reply.Espelho, Revision: h.Revision}, nil
}

func (w *Webhook) request(ctx context.Context, h enroll.Handoff, pkg []byte) (*http.Request, error) {
	e := event{Type: "handoff.ready", Timestamp: h.CreatedAt}
	e.Data.Handoff, e.Data.Package = h, pkg
	body, err := json.Marshal(e)
	if err != nil {
		return nil, err
	}
	id, now := fmt.Sprintf("%s-%d", h.ID, h.Revision), time.Now()
	signature, err := w.signer.Sign(id, now, body)
	if err != nil {
		return nil, err
	}
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, w.address, bytes.NewReader(body))
	if err != nil {
		return nil, err
	}
	request.Header.Set("Content-Type", "application/json")
	request.Header.Set(standardwebhooks.HeaderWebhookID, id)
	request.Header.Set(standardwebhooks.HeaderWebhookTimestamp, strconv.FormatInt(now.Unix(), 10))
	request.Header.Set(standardwebhooks.HeaderWebhookSignature, signature)
	return request, nil
}
