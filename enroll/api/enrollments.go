package api

import (
	"net/http"
	"strings"

	"ficha/capture"
	"ficha/enroll"
)

type reportPage struct {
	Items      []enroll.Report `json:"items"`
	NextCursor string          `json:"next_cursor,omitempty"`
}

func (s *Server) submit(c *call) error {
	wait, err := c.duration("wait", 0)
	if err != nil {
		return err
	}
	priority := c.r.URL.Query().Get("priority")
	if priority != "" && priority != "kiosk" && priority != "batch" {
		return invalid("priority is kiosk or batch.", "priority é kiosk ou batch.")
	}
	change, err := c.readUpload()
	if err == nil {
		err = change.Admit()
	}
	if err != nil {
		return err
	}
	e, err := s.admitNew(c, change, priority == "batch")
	if err != nil {
		return err
	}
	c.w.Header().Set("Location", "/v1/enrollments/"+e.ID)
	return s.afterChange(c, e, wait)
}

// admitNew stores an enrollment if there is room. A repeat of one that was stored is answered even if there is none.
func (s *Server) admitNew(c *call, change enroll.Change, batch bool) (*enroll.Enrollment, error) {
	full := s.roomOnDisk()
	if full == nil {
		full = s.roomInBacklog(c, batch)
	}
	if full == nil {
		return s.config.Store.Submit(c.ctx, c.actor, change, batch)
	}
	if known, err := s.config.Store.Submitted(c.ctx, c.actor, change); known != nil || err != nil {
		return known, err
	}
	return nil, full
}

func (s *Server) roomOnDisk() error {
	free, err := s.config.Store.FreeBytes()
	if err == nil && free < s.config.MinFreeBytes {
		return fail(http.StatusServiceUnavailable, "The server's disk is nearly full; keep the files, tell an admin, and send them again later.",
			"O disco do servidor está quase cheio; guarde os arquivos, avise um administrador e envie-os mais tarde.").retryIn(retryLater)
	}
	return err
}

func (s *Server) roomInBacklog(c *call, batch bool) error {
	waiting, err := s.config.Store.Waiting(c.ctx, batch)
	if err == nil && s.config.MaxBacklog > 0 && waiting >= s.config.MaxBacklog {
		return fail(http.StatusTooManyRequests, "The backlog is at its limit of %d enrollments; wait as Retry-After says.",
			"A fila atingiu o limite de %d cadastros; aguarde o indicado em Retry-After.", s.config.MaxBacklog).retryIn(retrySoon)
	}
	return err
}

func (s *Server) retake(c *call) error {
	return s.revise(c, func(*enroll.Enrollment) (enroll.Change, error) {
		change, err := c.readUpload()
		for _, name := range c.list("remove") {
			slot, known := capture.ParseSlot(name)
			if !known {
				return change, enroll.UnknownSlot(name)
			}
			change.Remove = append(change.Remove, slot)
		}
		return change, err
	})
}

func (s *Server) putRecord(c *call) error {
	return s.revise(c, func(e *enroll.Enrollment) (enroll.Change, error) {
		if e.IsStudent() {
			return c.readFile(capture.Student)
		}
		return c.readFile(capture.Record)
	})
}

func (s *Server) putCapture(c *call) error {
	return s.revise(c, func(*enroll.Enrollment) (enroll.Change, error) {
		slot, err := c.slot()
		if err != nil {
			return enroll.Change{}, err
		}
		return c.readFile(slot)
	})
}

func (s *Server) deleteCapture(c *call) error {
	return s.revise(c, func(*enroll.Enrollment) (enroll.Change, error) {
		slot, err := c.slot()
		return enroll.Change{Remove: []capture.Slot{slot}}, err
	})
}

// revise lets retakes past a full backlog: their applicants are already at the counter.
func (s *Server) revise(c *call, read func(*enroll.Enrollment) (enroll.Change, error)) error {
	wait, err := c.duration("wait", 0)
	if err != nil {
		return err
	}
	e, err := s.own(c)
	if err != nil {
		return err
	}
	change, err := read(e)
	if err == nil {
		err = change.Admit()
	}
	if err == nil {
		err = s.roomOnDisk()
	}
	if err == nil {
		e, err = s.config.Store.Revise(c.ctx, c.actor, e.ID, change)
	}
	if err != nil {
		return err
	}
	return s.afterChange(c, e, wait)
}

func (s *Server) report(c *call) error {
	wait, err := c.duration("wait", 0)
	if err != nil {
		return err
	}
	e, err := s.own(c)
	if err != nil {
		return err
	}
	return c.sendJSON(http.StatusOK, c.view(s.await(c, e, wait)))
}

func (s *Server) list(c *call) error {
	query, err := c.query()
	if err != nil {
		return err
	}
	if query.Status = enroll.Status(strings.ToLower(c.r.URL.Query().Get("status"))); query.Status != "" && !query.Status.Known() {
		return invalid("status is checking, accepted, review, rejected, handed_off, failed or erased.",
			"status é checking, accepted, review, rejected, handed_off, failed ou erased.")
	}
	if c.actor.Role == enroll.Kiosk {
		query.Kiosk = c.actor.Name
	}
	list, next, err := s.config.Store.List(c.ctx, query)
	if err != nil {
		return err
	}
	page := reportPage{make([]enroll.Report, len(list)), next}
	for i, e := range list {
		page.Items[i] = c.view(e)
	}
	return c.sendJSON(http.StatusOK, page)
}

func (s *Server) erase(c *call) error {
	e, err := s.config.Store.Erase(c.ctx, c.actor, c.r.PathValue("id"))
	if err != nil {
		return err
	}
	return s.afterChange(c, e, 0)
}

func (s *Server) requeue(c *call) error {
	wait, err := c.duration("wait", 0)
	if err != nil {
		return err
	}
	e, err := s.config.Store.Requeue(c.ctx, c.actor, c.r.PathValue("id"))
	if err != nil {
		return err
	}
	return s.afterChange(c, e, wait)
}
