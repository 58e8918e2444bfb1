package api

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"io"
	"mime"
	"net/http"
	"strings"

	"ficha/capture"
	"ficha/enroll"
	"ficha/internal/civil"
	"ficha/internal/lang"
	"ficha/internal/loose"
	"ficha/issuance/cie"
	"ficha/quality"
)

// cardOrder is a student and a photo, or an enrollment. It comes as this JSON, as a form with these parts, or as a student file alone.
type cardOrder struct {
	Student    json.RawMessage `json:"student,omitempty" doc:"The student file's object."`
	Face       []byte          `json:"face,omitempty" doc:"The photo. Without one the card says that it has none."`
	Enrollment string          `json:"enrollment,omitempty" doc:"The ID of an accepted student enrollment, in place of the other two."`
}

// orderParts gives the part that each folded name stands for.
var orderParts = map[string]string{"student": "student", "face": "face", "photo": "face", "enrollment": "enrollment", "enrollmentid": "enrollment"}

func (s *Server) issueCard(c *call) error {
	order, err := c.readCardOrder()
	if err != nil {
		return err
	}
	request := cie.Request{
		Actor: c.actor.Name, Key: c.r.Header.Get("Idempotency-Key"),
		Digest: fmt.Sprintf("%x %x %s", sha256.Sum256(order.Student), sha256.Sum256(order.Face), order.Enrollment),
	}
	earlier, err := s.config.Cards.Earlier(c.ctx, request)
	if err != nil {
		return err
	}
	if earlier != nil {
		return s.sendCard(c, http.StatusOK, earlier, nil)
	}
	if err := s.roomOnDisk(); err != nil {
		return err
	}
	application, findings, err := s.judgeOrder(c, order)
	if err != nil {
		return err
	}
	if quality.VerdictOf(findings) != quality.Accepted {
		return c.sendRefusal(findings)
	}
	application.Request = request
	card, err := s.config.Cards.Issue(c.ctx, application)
	if err != nil {
		return err
	}
	c.w.Header().Set("Location", cardsPath+"/"+card.ID)
	return s.sendCard(c, http.StatusCreated, card, findings)
}

func (s *Server) judgeOrder(c *call, order cardOrder) (a cie.Application, findings []quality.Finding, err error) {
	if order.Enrollment != "" {
		if order, err = s.enrolledStudent(c, order.Enrollment); err != nil {
			return a, nil, err
		}
	}
	today := civil.Of(s.config.Cards.Now())
	student, result := cie.CheckStudent(order.Student, today)
	a = cie.Application{Student: student, Enrollment: order.Enrollment}
	if order.Face == nil {
		return a, result.Findings, nil
	}
	who, _ := s.config.Checker.Student(order.Student, today)
	photo, portrait, err := s.config.Checker.Photo(c.ctx, order.Face, who)
	if portrait != nil {
		if a.Photo = portrait.Paper; order.Enrollment != "" {
			return a, result.Findings, err // The enrollment's verdict stands, since it may be a reviewer's.
		}
	}
	return a, append(result.Findings, photo.Findings...), err
}

func (s *Server) enrolledStudent(c *call, id string) (order cardOrder, err error) {
	e, err := s.config.Store.Get(c.ctx, id)
	if err != nil {
		return order, err
	}
	switch c.enrollment = e.ID; {
	case e.Status == enroll.Erased:
		return order, enroll.ErrErased
	case !e.IsStudent():
		return order, fail(http.StatusConflict, "This enrollment is for a CIN; enroll with student in place of record.",
			"Este cadastro é de CIN; cadastre com student no lugar de record.")
	case !e.Status.Passed():
		return order, fail(http.StatusConflict, "Only an accepted enrollment gets a card; this one is %s.",
			"Só um cadastro aceito recebe carteira; este está em %s.", e.Status)
	}
	submission, err := s.config.Store.Read(c.ctx, c.actor, id, "student card")
	return cardOrder{submission.Files[capture.Student].Data, submission.Files[capture.Face].Data, id}, err
}

// sendRefusal sends a problem document with the findings as an extension member.
func (c *call) sendRefusal(findings []quality.Finding) error {
	const status = http.StatusUnprocessableEntity
	detail := lang.T("No card was issued; mend what the findings name. A photo that needs a reviewer goes through an enrollment.",
		"Nenhuma carteira foi emitida; corrija o que consta em findings. Uma foto que exige revisor passa por um cadastro.")
	body, err := json.Marshal(struct {
		problem
		Findings []quality.Finding `json:"findings"`
	}{
		problem{Type: "about:blank", Title: http.StatusText(status), Status: status, Detail: detail.In(c.lang), RequestID: c.id},
		quality.Localize(findings, c.lang),
	})
	if err != nil {
		return &defect{err}
	}
	return c.send(status, "application/problem+json", append(body, '\n'))
}

func (c *call) readCardOrder() (order cardOrder, err error) {
	parts := map[string][]byte{}
	add := func(name string, data []byte) error {
		if slot, known := capture.ParseSlot(name); known {
			name = string(slot)
		}
		part := orderParts[loose.Fold(name)]
		if _, twice := parts[part]; twice || part == "" {
			return invalid("%q is unknown or was sent twice; send student and face, or enrollment.",
				"%q é desconhecido ou foi enviado duas vezes; envie student e face, ou enrollment.", loose.ShownKey(name))
		}
		parts[part] = data
		return nil
	}
	if kind, params, _ := mime.ParseMediaType(c.r.Header.Get("Content-Type")); kind == "multipart/form-data" {
		err = eachPart(c.r.Body, params["boundary"], add)
	} else {
		err = eachOrderMember(c.r.Body, add)
	}
	if err != nil {
		return order, c.bodyError(err)
	}
	order = cardOrder{parts["student"], parts["face"], strings.TrimSpace(string(parts["enrollment"]))}
	if (len(order.Student) == 0) == (order.Enrollment == "") || order.Enrollment != "" && order.Face != nil {
		return order, invalid("Send student and face, or enrollment alone.", "Envie student e face, ou só enrollment.")
	}
	change := enroll.Change{Key: c.r.Header.Get("Idempotency-Key"), Files: map[capture.Slot]enroll.File{
		capture.Student: {Data: order.Student}, capture.Face: {Data: order.Face},
	}}
	return order, change.Admit()
}

// eachOrderMember visits the parts of a JSON order. Any other body is taken for a student file, and judged as one.
func eachOrderMember(body io.Reader, visit func(name string, data []byte) error) error {
	data, err := io.ReadAll(body)
	if err != nil {
		return err
	}
	var members map[string]json.RawMessage
	isOrder := false
	if json.Unmarshal(bytes.TrimPrefix(data, []byte("\ufeff")), &members) == nil {
		for name := range members {
			isOrder = isOrder || orderParts[loose.Fold(name)] != ""
		}
	}
	if !isOrder {
		return visit("student", data)
	}
	for name, value := range members {
		var text string
		switch {
		case string(value) == "null":
			continue
		case json.Unmarshal(value, &text) != nil:
		case orderParts[loose.Fold(name)] == "enrollment":
			value = []byte(text)
		default:
			value = capture.FromBase64([]byte(text))
		}
		if err := visit(name, value); err != nil {
			return err
		}
	}
	return nil
}
