package api

import (
	"cmp"
	"fmt"
	"net/http"

	"ficha/capture"
	"ficha/enroll"
)

type dossier struct {
	Report  enroll.Report  `json:"report"`
	Matches []enroll.Match `json:"matches"`
	Trail   []enroll.Event `json:"trail"`
}

func (s *Server) dossier(c *call) error {
	e, err := s.own(c)
	if err != nil {
		return err
	}
	trail, err := s.config.Store.Trail(c.ctx, e.ID)
	if err != nil {
		return err
	}
	return c.sendJSON(http.StatusOK, dossier{c.view(e), append([]enroll.Match{}, e.Matches...), trail})
}

func (s *Server) capture(c *call) error {
	slot, err := c.slot()
	if err != nil {
		return err
	}
	view := cmp.Or(c.r.URL.Query().Get("view"), "original")
	if view != "original" && view != "delivered" && view != "annotated" {
		return invalid("view is original, delivered or annotated.", "view é original, delivered ou annotated.")
	}
	submission, err := s.config.Store.Read(c.ctx, c.actor, c.r.PathValue("id"), string(slot)+" "+view)
	if err != nil {
		return err
	}
	c.enrollment = c.r.PathValue("id")
	if view != "original" {
		picture, err := s.config.Checker.Picture(c.ctx, submission, slot, view == "annotated")
		if err != nil {
			return err
		}
		return c.send(http.StatusOK, capture.Sniff(picture).MediaType(), picture)
	}
	file, sent := submission.Files[slot]
	if !sent {
		return fail(http.StatusNotFound, "No file was sent for this slot; one from a slap or card is under view=delivered.",
			"Nenhum arquivo foi enviado para este campo; o que veio de impressão batida ou ficha está em view=delivered.")
	}
	c.w.Header().Set("Content-Disposition", fmt.Sprintf("attachment; filename=%q", slot))
	return c.send(http.StatusOK, capture.Sniff(file.Data).MediaType(), file.Data)
}

func (s *Server) review(c *call) error {
	wait, err := c.duration("wait", reviewWait)
	if err != nil {
		return err
	}
	var decision enroll.Decision
	if err := c.readJSON(&decision); err != nil {
		return err
	}
	e, err := s.config.Store.Decide(c.ctx, c.actor, c.r.PathValue("id"), decision)
	if err != nil {
		return err
	}
	return s.afterChange(c, e, wait)
}
