package api

import (
	"context"
	"errors"
	"net/http"

	"ficha/enroll"
)

type health struct {
	Status string `json:"status"`
}

type fleet struct {
	Backlog enroll.Backlog `json:"backlog"`
	Kiosks  []enroll.Tally `json:"kiosks"`
}

func (s *Server) me(c *call) error { return c.sendJSON(http.StatusOK, c.actor) }

func (s *Server) health(c *call) error { return c.sendJSON(http.StatusOK, health{"ok"}) }

func (s *Server) ready(c *call) error {
	if s.draining.Err() != nil {
		return fail(http.StatusServiceUnavailable, "This node is shutting down.", "Este nó está sendo desligado.").retryIn(retrySoon)
	}
	ctx, cancel := context.WithTimeout(c.ctx, pingTimeout)
	defer cancel()
	if err := errors.Join(s.roomOnDisk(), s.config.Store.Ping(ctx), s.config.Queue.Ping(ctx)); err != nil {
		return err
	}
	return c.sendJSON(http.StatusOK, health{"ready"})
}

func (s *Server) fleet(c *call) error {
	period, err := c.duration("period", defaultFleetPeriod)
	if err != nil {
		return err
	}
	var f fleet
	if f.Backlog, err = s.config.Store.Backlog(c.ctx); err != nil {
		return err
	}
	if f.Kiosks, err = s.config.Store.Tallies(c.ctx, period); err != nil {
		return err
	}
	return c.sendJSON(http.StatusOK, f)
}
