package api

import (
	"fmt"
	"net/http"

	"ficha/enroll"
)

type handoffPage struct {
	Items      []enroll.Handoff `json:"items"`
	NextCursor string           `json:"next_cursor,omitempty"`
}

func (s *Server) handoffs(c *call) error {
	query, err := c.query()
	if err != nil {
		return err
	}
	list, next, err := s.config.Store.Handoffs(c.ctx, query)
	if err != nil {
		return err
	}
	return c.sendJSON(http.StatusOK, handoffPage{list, next})
}

func (s *Server) handoffPackage(c *call) error {
	id := c.r.PathValue("id")
	pkg, err := s.config.Store.Package(c.ctx, c.actor, id)
	if err != nil {
		return err
	}
	c.enrollment = id
	c.w.Header().Set("Content-Disposition", fmt.Sprintf("attachment; filename=%q", id+".zip"))
	return c.send(http.StatusOK, "application/zip", pkg)
}

func (s *Server) acknowledge(c *call) error {
	var ack enroll.Acknowledgement
	if err := c.readJSON(&ack); err != nil {
		return err
	}
	e, err := s.config.Store.Acknowledge(c.ctx, c.actor, c.r.PathValue("id"), ack)
	if err != nil {
		return err
	}
	return s.afterChange(c, e, 0)
}

func (s *Server) refuse(c *call) error {
	var refusal enroll.Return
	if err := c.readJSON(&refusal); err != nil {
		return err
	}
	e, err := s.config.Store.Return(c.ctx, c.actor, c.r.PathValue("id"), refusal)
	if err != nil {
		return err
	}
	return s.afterChange(c, e, 0)
}
