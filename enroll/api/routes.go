package api

import (
	"net/http"

	"ficha/enroll"
	"ficha/enroll/record"
)

// route is one operation. The mux, the access check and the OpenAPI document are all made from it.
type route struct {
	method, path string
	// roles may call it, besides an admin. With none it is public.
	roles  []enroll.Role
	handle func(*call) error

	id, summary string
	// params names its query parameters and headers, which parameters describes.
	params []string
	// request and response are each a value of the JSON type, a mediaType, or nil. request may also be uploadBody.
	request, response any
}

// mediaType is a body that is not JSON of ours.
type mediaType string

// uploadBody is files by slot, as multipart or JSON.
type uploadBody struct{}

const anyFile mediaType = "application/octet-stream"

var (
	kiosks    = []enroll.Role{enroll.Kiosk}
	reviewers = []enroll.Role{enroll.Reviewer}
	readers   = []enroll.Role{enroll.Kiosk, enroll.Reviewer}
	issuers   = []enroll.Role{enroll.Issuer}
	admins    = []enroll.Role{enroll.Admin}
	everyone  = []enroll.Role{enroll.Kiosk, enroll.Reviewer, enroll.Issuer}
)

func (s *Server) routes() []route {
	const get, post, put, patch, del = http.MethodGet, http.MethodPost, http.MethodPut, http.MethodPatch, http.MethodDelete
	var report enroll.Report
	change := []string{"wait", "dpi", "discarded", "Idempotency-Key"}
	return append([]route{
		{post, "/v1/enrollments", kiosks, s.submit, "submit", "Submit an enrollment", append(change, "priority"), uploadBody{}, report},
		{get, "/v1/enrollments", readers, s.list, "list", "List enrollments, oldest first", []string{"status", "cursor", "limit"}, nil, reportPage{}},
		{get, "/v1/enrollments/{id}", readers, s.report, "report", "Read a report", []string{"wait"}, nil, report},
		{patch, "/v1/enrollments/{id}", kiosks, s.retake, "retake", "Replace or remove several slots in one revision", append(change, "remove"), uploadBody{}, report},
		{del, "/v1/enrollments/{id}", admins, s.erase, "erase", "Erase an enrollment", nil, nil, report},
		{put, "/v1/enrollments/{id}/record", kiosks, s.putRecord, "putRecord", "Correct the record", change, mediaType("application/json"), report},
		{put, "/v1/enrollments/{id}/captures/{slot}", kiosks, s.putCapture, "putCapture", "Retake one capture", change, anyFile, report},
		{del, "/v1/enrollments/{id}/captures/{slot}", kiosks, s.deleteCapture, "deleteCapture", "Remove one capture", []string{"wait"}, nil, report},
		{post, "/v1/checks/{kind}", kiosks, s.check, "check", "Judge one file and store nothing", []string{"dpi", "age", "exceptions", "annotate"}, anyFile, checkResult{}},

		{get, "/v1/enrollments/{id}/captures/{slot}", reviewers, s.capture, "capture", "See a capture", []string{"view"}, nil, anyFile},
		{get, "/v1/enrollments/{id}/dossier", reviewers, s.dossier, "dossier", "Read a report with its matches and audit trail", nil, nil, dossier{}},
		{post, "/v1/enrollments/{id}/review", reviewers, s.review, "review", "Accept or reject, with a reason", []string{"wait"}, enroll.Decision{}, report},
		{post, "/v1/enrollments/{id}/requeue", admins, s.requeue, "requeue", "Check a failed enrollment again", []string{"wait"}, nil, report},

		{get, "/v1/handoffs", issuers, s.handoffs, "handoffs", "List the packages on offer, oldest first", []string{"cursor", "limit"}, nil, handoffPage{}},
		{get, "/v1/handoffs/{id}/package", issuers, s.handoffPackage, "package", "Download a package", nil, nil, mediaType("application/zip")},
		{post, "/v1/handoffs/{id}/ack", issuers, s.acknowledge, "acknowledge", "Acknowledge a package", nil, enroll.Acknowledgement{}, report},
		{post, "/v1/handoffs/{id}/refuse", issuers, s.refuse, "refuse", "Send a package back to its kiosk", nil, enroll.Return{}, report},

		{get, "/v1/me", everyone, s.me, "me", "See whose token this is", nil, nil, enroll.Actor{}},
		{get, "/v1/fleet", reviewers, s.fleet, "fleet", "Read the backlog and each kiosk's figures", []string{"period"}, nil, fleet{}},
		{get, "/metrics", admins, s.metrics.serve, "metrics", "Prometheus metrics", nil, nil, mediaType("text/plain")},

		{get, "/healthz", nil, s.health, "health", "Answers while the process lives", nil, nil, health{}},
		{get, "/readyz", nil, s.ready, "ready", "Answers 200 while uploads can be taken, and 503 otherwise", nil, nil, health{}},
		document("/openapi.json", "openapi", "This document", "application/json", func() []byte { return s.openAPI() }),
		document("/schemas/record.json", "recordSchema", "The record's JSON Schema", "application/schema+json", record.Schema),
		document("/signing-key.pem", "signingKey", "The public key that checks packages", "application/x-pem-file", func() []byte { return s.config.SigningKey }),
	}, s.cardRoutes()...)
}

func document(path, id, summary string, kind mediaType, content func() []byte) route {
	return route{method: http.MethodGet, path: path, id: id, summary: summary, response: kind,
		handle: func(c *call) error { return c.send(http.StatusOK, string(kind), content()) }}
}
