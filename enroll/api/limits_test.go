package api_test

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"math"
	"net"
	"net/http"
	"strings"
	"testing"
	"time"

	"ficha/enroll"
	"ficha/internal/stack"
	"ficha/internal/testenv/rig"
)

func TestBadRequestsNameTheirCause(t *testing.T) {
	kiosk := as(t, idle(t, nil), enroll.Kiosk)
	const post = "POST /v1/enrollments"
	hugeImage := []byte("P5 9000 9000 255\n")
	kiosk.call(post, rig.Files{"face": {Data: hugeImage}}).is(413, "face", "50")
	kiosk.call("POST /v1/checks/finger", hugeImage).is(413, "50")
	kiosk.call(post, rig.Files{"record": {Data: bytes.Repeat([]byte(" "), 256<<10+1)}}).is(413, "256 KiB")
	kiosk.call(post, rig.Files{"finger-11": {}}).is(400, "finger-11", "finger-10")
	kiosk.call(post, rig.Files{"face": {}, "foto": {}}).is(400, "twice")
	kiosk.call(post, `{"face": "", "face": ""}`).is(400, "twice")
	kiosk.call(post, `{"record": {}, "student": {}}`).is(400, "not both")
	kiosk.call(post, `{"record": `).is(400, "cut short")
	kiosk.call(post, "--x\r\nContent-Disposition: form-data; name=face\r\n\r\nab", "Content-Type: multipart/form-data; boundary=x").is(400, "cut short")
	kiosk.call(post, `{}`).is(400, "Nothing was sent")
	kiosk.call(post, []byte("x")).is(415)
	kiosk.call(post+"?wait=soon&lang=pt", `{"record": {}}`).is(400, "informe uma duração")
	kiosk.call(post+"?dpi=-3", `{"record": {}}`).is(400, "dpi")
	kiosk.call("GET /v1/enrollments?status=pending", nil).is(400, "checking")
	kiosk.call("GET /v1/enrollments?cursor=x", nil).is(400, "cursor")
	kiosk.call("GET /v1/nothing", nil).is(404)
	kiosk.call("PUT /v1/enrollments", nil).is(405, "POST, GET")
	kiosk.call("GET /v1/enrollments", nil).is(200, `"items":[]`)
}

// raw sends a request's head and then a body, and returns the answer without waiting for the body to be taken.
func raw(t *testing.T, c caller, head string, body io.Reader) answer {
	conn, err := net.Dial("tcp", strings.TrimPrefix(c.url, "http://"))
	if err != nil {
		t.Fatal(err)
	}
	defer conn.Close()
	_ = conn.SetDeadline(time.Now().Add(3 * time.Minute))
	fmt.Fprintf(conn, "POST /v1/enrollments HTTP/1.1\r\nHost: x\r\nAuthorization: Bearer %s\r\nContent-Type: application/json\r\n%s\r\n\r\n", c.token, head)
	go func() { _, _ = io.Copy(conn, body) }()
	response, err := http.ReadResponse(bufio.NewReader(conn), nil)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	data, _ := io.ReadAll(response.Body)
	return answer{t, response.StatusCode, response.Header, data}
}

func TestARequestOver64MiBIsRefused(t *testing.T) {
	kiosk := as(t, idle(t, nil), enroll.Kiosk)
	const size = 64<<20 + 1
	raw(t, kiosk, fmt.Sprint("Content-Length: ", size), http.NoBody).is(413, "64 MiB")
	chunk := io.MultiReader(strings.NewReader(fmt.Sprintf("%x\r\n", size)), bytes.NewReader(make([]byte, size)), strings.NewReader("\r\n0\r\n\r\n"))
	raw(t, kiosk, "Transfer-Encoding: chunked", chunk).is(413, "64 MiB")
}

func TestAClientThatStallsIsCutOff(t *testing.T) {
	t.Parallel()
	raw(t, as(t, idle(t, nil), enroll.Kiosk), "Content-Length: 100", strings.NewReader("{")).is(408)
}

func TestALongWaitOutlastsTheLimitsOnSlowClients(t *testing.T) {
	t.Parallel()
	as(t, idle(t, nil), enroll.Kiosk).call("POST /v1/enrollments?wait=16s", `{"record": {}}`).is(202)
}

func TestAFullBacklogTurnsAwayOnlyNewWorkOfItsKind(t *testing.T) {
	kiosk := as(t, idle(t, func(c *stack.Config) { c.API.MaxBacklog = 1 }), enroll.Kiosk)
	const body = `{"record": {}}`
	kiosk.call("POST /v1/enrollments?priority=batch", body).is(202)
	id := kiosk.call("POST /v1/enrollments", body, "Idempotency-Key: k").is(202).report().ID
	if kiosk.call("POST /v1/enrollments", body).is(429, "backlog").header.Get("Retry-After") == "" {
		t.Error("no Retry-After")
	}
	kiosk.call("POST /v1/enrollments", body, "Idempotency-Key: k").is(202, id)
	kiosk.call("PUT /v1/enrollments/"+id+"/captures/face", []byte("x")).is(202)
}

func TestAFullDiskTurnsAwayUploadsAndFailsReadiness(t *testing.T) {
	kiosk := as(t, idle(t, func(c *stack.Config) { c.API.MinFreeBytes = math.MaxInt64 }), enroll.Kiosk)
	if kiosk.call("POST /v1/enrollments", `{"record": {}}`).is(503, "disk").header.Get("Retry-After") == "" {
		t.Error("no Retry-After")
	}
	kiosk.call("GET /readyz", nil).is(503)
	kiosk.call("GET /healthz", nil).is(200)
}
