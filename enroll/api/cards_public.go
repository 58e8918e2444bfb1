package api

import (
	"bytes"
	"crypto/sha256"
	_ "embed" // for the page
	"encoding/base64"
	"errors"
	"html/template"
	"net/http"
	"net/netip"
	"strings"

	"ficha/internal/civil"
	"ficha/internal/lang"
	"ficha/issuance/cie"
)

// Requests a second from one address, on this node. The doors of one venue may share an address.
const (
	lookupRate         = 5
	documentRate       = 20
	lookupBurstSeconds = 6
	// subscriberBits is the IPv6 prefix that one subscriber has to themselves.
	subscriberBits = 64
)

const listType, chainType mediaType = "application/pkix-crl", "application/pkcs7-mime"

var (
	//go:embed cards_door.html
	doorHTML string
	//go:embed cards_door.css
	doorCSS string

	doorTemplate = template.Must(template.New("door").Parse(doorHTML))
	doorCSSHash  = sha256.Sum256([]byte(doorCSS))
	doorPolicy   = "default-src 'none'; img-src data:; style-src 'sha256-" + base64.StdEncoding.EncodeToString(doorCSSHash[:]) +
		"'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
)

func (s *Server) limited(limits *limiters, handle func(*call) error) func(*call) error {
	return func(c *call) error {
		caller := s.clientAddress(c.r)
		if address, err := netip.ParseAddr(caller); err == nil && address.Unmap().Is6() {
			caller = netip.PrefixFrom(address, subscriberBits).Masked().String()
		}
		if err := limits.admit(caller); err != nil {
			return err
		}
		return handle(c)
	}
}

func (s *Server) lookUpCard(c *call) error {
	c.w.Header().Set("Vary", "Accept, Accept-Language")
	c.w.Header().Set("Referrer-Policy", "no-referrer")
	c.w.Header().Set("X-Robots-Tag", "noindex, noarchive")
	format := c.r.URL.Query().Get("format")
	wantsPage := format == "html" || format == "" && strings.Contains(c.r.Header.Get("Accept"), "text/html")

	card, err := s.config.Cards.LookUp(c.ctx, c.r.PathValue("key"))
	if wantsPage && errors.Is(err, cie.ErrNoCard) {
		return c.sendDoor(http.StatusNotFound, door{Status: "unknown"})
	}
	if err != nil {
		return err
	}
	status := card.Status(s.config.Cards.Now())
	c.w.Header().Set("Card-Status", string(status))
	if wantsPage {
		return c.sendDoor(http.StatusOK, door{Card: card, Status: status})
	}
	return s.sendCardFile(c, card, "cie.der")
}

// door is the page for a person who checks cards.
type door struct {
	*cie.Card
	Status cie.Status
	Lang   lang.Lang
}

func (c *call) sendDoor(status int, d door) error {
	d.Lang = c.lang
	var page bytes.Buffer
	if err := doorTemplate.Execute(&page, d); err != nil {
		return &defect{err}
	}
	c.w.Header().Set("Content-Security-Policy", doorPolicy)
	return c.send(status, "text/html; charset=utf-8", page.Bytes())
}

func (d door) T(en, pt string) string { return lang.T(en, pt).Get(d.Lang) }

func (d door) Style() template.CSS { return template.CSS(doorCSS) }

func (d door) PhotoURL() template.URL {
	return template.URL("data:image/jpeg;base64," + base64.StdEncoding.EncodeToString(d.Photo))
}

// Until returns the last day on which the card was or will be good.
func (d door) Until() string {
	last := civil.Of(d.ExpiresAt)
	if d.Revocation != nil {
		last = civil.Of(d.Revocation.At)
	}
	return d.T(last.Start().Format("2 January 2006"), last.Brazilian())
}

func (s *Server) cardList(c *call) error {
	list, err := s.config.Cards.List(c.ctx)
	if err != nil && list.DER == nil {
		return err
	}
	if err != nil { // The last list is better than none.
		s.config.Log.Error("the student cards' revocation list was not reissued", "request", c.id, "error", err)
	}
	return c.send(http.StatusOK, string(listType), list.DER)
}

func (s *Server) cardChain(c *call) error {
	chain, err := s.config.Cards.Chain(c.ctx)
	if err != nil {
		return err
	}
	return c.send(http.StatusOK, string(chainType), chain)
}
