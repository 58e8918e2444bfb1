package api

import (
	"net/http"
	"time"

	"ficha/enroll"
)

// afterChange wakes the workers if there is work, and answers 200 with the verdict or 202 without it.
func (s *Server) afterChange(c *call, e *enroll.Enrollment, wait time.Duration) error {
	if c.enrollment = e.ID; e.Status == enroll.Checking {
		s.config.Queue.Wake(c.ctx, e.ID)
	}
	if e = s.await(c, e, wait); e.Status == enroll.Checking {
		return c.sendJSON(http.StatusAccepted, c.view(e))
	}
	return c.sendJSON(http.StatusOK, c.view(e))
}

// await returns the enrollment once it has a verdict, or as it was last seen when the time is up.
func (s *Server) await(c *call, e *enroll.Enrollment, wait time.Duration) *enroll.Enrollment {
	if wait <= 0 || e.Status != enroll.Checking {
		return e
	}
	word, cancel := s.config.Queue.Watch(e.ID)
	defer cancel()
	timeUp := time.After(min(wait, longestWait))
	for {
		// A failed look must not hide that the upload is stored.
		if fresh, err := s.config.Store.Get(c.ctx, e.ID); err == nil {
			e = fresh
		}
		if e.Status != enroll.Checking {
			return e
		}
		select {
		case <-word:
		case <-time.After(pollInterval):
		case <-timeUp:
			return e
		case <-c.ctx.Done():
			return e
		case <-s.draining.Done():
			return e
		}
	}
}

// view returns the report that the caller may see, in their language.
func (c *call) view(e *enroll.Enrollment) enroll.Report {
	if c.actor.Role == enroll.Reviewer || c.actor.Role == enroll.Admin {
		return e.Report().In(c.lang)
	}
	return e.ReportForKiosk().In(c.lang)
}
