package api

import (
	"net/http"
	"strconv"

	"ficha/capture"
	"ficha/enroll"
	"ficha/quality"
)

type checkResult struct {
	quality.Result
	// Picture is the annotated PNG or JPEG, if it was asked for.
	Picture []byte `json:"picture,omitempty"`
}

func (s *Server) check(c *call) error {
	kind := enroll.Kind(c.r.PathValue("kind"))
	slot, known := map[enroll.Kind]capture.Slot{
		"face": capture.Face, "finger": capture.UnknownFinger.Slot(), "signature": capture.Signature, "record": capture.Record,
	}[kind]
	if !known {
		return fail(http.StatusNotFound, "A file is checked as face, finger, signature or record.", "Um arquivo é verificado como face, finger, signature ou record.")
	}
	single := enroll.Single{Kind: kind, Applicant: enroll.Applicant{FaceExceptions: c.list("exceptions")}}
	single.Annotate, _ = strconv.ParseBool(c.r.URL.Query().Get("annotate"))
	if text := c.r.URL.Query().Get("age"); text != "" {
		age, err := wholeNumber("age", text)
		if err != nil {
			return err
		}
		single.Age = &age
	}
	change, err := c.readFile(slot)
	if err == nil {
		err = change.Admit()
	}
	if err != nil {
		return err
	}
	single.File = change.Files[slot]
	result, picture, err := s.config.Checker.CheckFile(c.ctx, single)
	if err != nil {
		return err
	}
	return c.sendJSON(http.StatusOK, checkResult{result.In(c.lang), picture})
}
