package api_test

import (
	"bytes"
	"encoding/json"
	"io"
	"mime/multipart"
	"net/http"
	"strings"
	"testing"

	"ficha/enroll"
	"ficha/internal/stack"
	"ficha/internal/testenv/rig"
	"ficha/internal/testenv/site"
)

// caller makes plain HTTP requests, as an integrator's code would.
type caller struct {
	t          *testing.T
	url, token string
}

func as(t *testing.T, s *site.Site, role enroll.Role) caller {
	return caller{t, s.URL, s.Token(role, string(role))}
}

// idle is a site with no workers, where everything stays "checking".
func idle(t *testing.T, change func(*stack.Config)) *site.Site {
	return site.Start(t, func(c *stack.Config, _ *stack.ListenFlags) {
		if c.Workers = 0; change != nil {
			change(c)
		}
	})
}

type answer struct {
	t      *testing.T
	status int
	header http.Header
	body   []byte
}

// call takes "METHOD /path", a body of files, text or bytes, and headers as "Name: value".
func (c caller) call(line string, body any, headers ...string) answer {
	c.t.Helper()
	var content io.Reader
	kind := "application/json"
	switch body := body.(type) {
	case rig.Files:
		var out bytes.Buffer
		form := multipart.NewWriter(&out)
		for slot, file := range body {
			part, _ := form.CreateFormFile(string(slot), "upload.bin")
			_, _ = part.Write(file.Data)
		}
		_ = form.Close()
		content, kind = &out, form.FormDataContentType()
	case string:
		content = strings.NewReader(body)
	case []byte:
		content, kind = bytes.NewReader(body), "application/octet-stream"
	case io.Reader:
		content = body
	}
	method, path, _ := strings.Cut(line, " ")
	request, _ := http.NewRequestWithContext(c.t.Context(), method, c.url+path, content)
	request.Header.Set("Content-Type", kind)
	if c.token != "" {
		request.Header.Set("Authorization", "Bearer "+c.token)
	}
	for _, header := range headers {
		name, value, _ := strings.Cut(header, ": ")
		request.Header.Set(name, value)
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		c.t.Fatal(err)
	}
	defer response.Body.Close()
	data, _ := io.ReadAll(response.Body)
	return answer{c.t, response.StatusCode, response.Header, data}
}

// is checks the status, that an error is a problem document, and that the body holds each of the texts.
func (a answer) is(status int, texts ...string) answer {
	a.t.Helper()
	if a.status != status || status >= 400 && a.header.Get("Content-Type") != "application/problem+json" {
		a.t.Fatalf("got %d as %s, want %d: %.600s", a.status, a.header.Get("Content-Type"), status, a.body)
	}
	for _, text := range texts {
		if !bytes.Contains(a.body, []byte(text)) {
			a.t.Errorf("%q is not in %.900s", text, a.body)
		}
	}
	return a
}

func (a answer) lacks(texts ...string) answer {
	a.t.Helper()
	for _, text := range texts {
		if bytes.Contains(a.body, []byte(text)) {
			a.t.Errorf("%q is in %.900s", text, a.body)
		}
	}
	return a
}

func (a answer) report() (r enroll.Report) {
	a.t.Helper()
	if err := json.Unmarshal(a.body, &r); err != nil {
		a.t.Fatal(err)
	}
	return r
}
