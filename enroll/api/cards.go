package api

import (
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"ficha/internal/lang"
	"ficha/issuance/cie"
	"ficha/quality"
)

const cardsPath = "/v1/student-cards"

// studentCard is a card as its issuer sees it.
type studentCard struct {
	cie.Summary
	Certificate []byte            `json:"certificate" doc:"The attribute certificate's DER."`
	Files       map[string]string `json:"files" doc:"The path of each of the card's files, by name."`
	Findings    []quality.Finding `json:"findings,omitempty" doc:"The warnings of the checks, when the card is new."`
}

type revocationRequest struct {
	Reason cie.Reason `json:"reason,omitempty" enum:"unspecified,lost,left,replaced,withdrawn"`
}

func (s *Server) cardRoutes() []route {
	if s.config.Cards == nil {
		return nil
	}
	const get, post = http.MethodGet, http.MethodPost
	var card studentCard
	lookups, documents := newLimiters(lookupRate, lookupBurstSeconds), newLimiters(documentRate, lookupBurstSeconds)
	routes := []route{
		{post, cardsPath, issuers, s.issueCard, "issueCard", "Issue a student card", []string{"Idempotency-Key"}, cardOrder{}, card},
		{get, cardsPath + "/{id}", issuers, s.readCard, "card", "Read a student card's status", nil, nil, card},
		{get, cardsPath + "/{id}/files/{name}", issuers, s.cardFile, "cardFile", "Download one of a student card's files", nil, nil, anyFile},
		{post, cardsPath + "/{id}/revoke", issuers, s.revokeCard, "revokeCard", "Revoke a student card", nil, revocationRequest{}, card},
		{http.MethodDelete, cardsPath + "/{id}", admins, s.eraseCard, "eraseCard", "Revoke and erase a student card", nil, nil, health{}},

		{get, "/cie/{key}", nil, s.limited(lookups, s.lookUpCard), "lookUpCard", "A card's certificate or, for a browser, its page",
			[]string{"format"}, nil, mediaType("application/pkix-attr-cert")},
		{get, "/cie/lcar.crl", nil, s.limited(documents, s.cardList), "lcar", "The list of revoked student cards", nil, nil, listType},
		{get, "/cie/chain.p7b", nil, s.limited(documents, s.cardChain), "cardChain", "The certificates of the student cards' signers", nil, nil, chainType},
	}
	for i, rt := range routes {
		routes[i].handle = func(c *call) error { return cardProblem(rt.handle(c)) }
	}
	return routes
}

var cardStatuses = map[error]int{
	cie.ErrNoCard: http.StatusNotFound, cie.ErrReason: http.StatusBadRequest, cie.ErrKeyReused: http.StatusConflict,
	cie.ErrIrrevocable: http.StatusConflict, cie.ErrSignerPeriod: http.StatusConflict,
}

func cardProblem(err error) error {
	for known, status := range cardStatuses {
		if errors.Is(err, known) {
			text := lang.Of(err)
			return &problem{Status: status, Detail: lang.T(sentence(text.EN), sentence(text.PT))}
		}
	}
	return err
}

func sentence(clause string) string { return strings.ToUpper(clause[:1]) + clause[1:] + "." }

func (s *Server) sendCard(c *call, status int, card *cie.Card, findings []quality.Finding) error {
	files := map[string]string{}
	for _, name := range cie.FileNames() {
		files[name] = cardsPath + "/" + card.ID + "/files/" + name
	}
	return c.sendJSON(status, studentCard{card.Summary(s.config.Cards.Now()), card.Certificate, files, quality.Localize(findings, c.lang)})
}

// releaseCard returns the card in the path, and logs who is given what of it.
func (s *Server) releaseCard(c *call, what string) (*cie.Card, error) {
	card, err := s.config.Cards.Card(c.ctx, c.r.PathValue("id"))
	if err != nil {
		return nil, err
	}
	return card, s.config.Cards.Release(c.ctx, card, c.actor.Name, what)
}

func (s *Server) readCard(c *call) error {
	card, err := s.releaseCard(c, "status")
	if err != nil {
		return err
	}
	return s.sendCard(c, http.StatusOK, card, nil)
}

func (s *Server) cardFile(c *call) error {
	name := c.r.PathValue("name")
	if !slices.Contains(cie.FileNames(), name) {
		return fail(http.StatusNotFound, "A card's files are %s.", "Os arquivos de uma carteira são %s.", strings.Join(cie.FileNames(), ", "))
	}
	card, err := s.releaseCard(c, name)
	if err != nil {
		return err
	}
	return s.sendCardFile(c, card, name)
}

func (s *Server) sendCardFile(c *call, card *cie.Card, name string) error {
	data, kind, err := s.config.Cards.File(card, name)
	if err != nil {
		return &defect{err}
	}
	c.w.Header().Set("Content-Disposition", fmt.Sprintf("attachment; filename=%q", name))
	return c.send(http.StatusOK, kind, data)
}

func (s *Server) revokeCard(c *call) error {
	var request revocationRequest
	if err := c.readJSON(&request); err != nil {
		return err
	}
	card, err := s.config.Cards.Revoke(c.ctx, c.r.PathValue("id"), request.Reason, c.actor.Name)
	if err != nil {
		return err
	}
	return s.sendCard(c, http.StatusOK, card, nil)
}

func (s *Server) eraseCard(c *call) error {
	if err := s.config.Cards.Erase(c.ctx, c.r.PathValue("id"), c.actor.Name); err != nil {
		return err
	}
	return c.sendJSON(http.StatusOK, health{"erased"})
}
