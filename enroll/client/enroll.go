package client

import (
	"bytes"
	"cmp"
	"context"
	"crypto/rand"
	"maps"
	"mime/multipart"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"time"

	"ficha/enroll"
	"ficha/internal/lang"
	"ficha/quality"
)

const enrollmentsPath = "/v1/enrollments"

// Submit sends a new enrollment, and returns once the server has stored it. Wait gives the verdict.
func (c *Client) Submit(ctx context.Context, change enroll.Change) (enroll.Report, error) {
	query := url.Values{}
	if c.Batch {
		query.Set("priority", "batch")
	}
	return c.upload(ctx, http.MethodPost, enrollmentsPath, query, change)
}

// Retake replaces or removes slots of an enrollment, as one revision.
func (c *Client) Retake(ctx context.Context, id string, change enroll.Change) (enroll.Report, error) {
	query := url.Values{}
	for _, slot := range change.Remove {
		query.Add("remove", string(slot))
	}
	return c.upload(ctx, http.MethodPatch, enrollmentsPath+"/"+url.PathEscape(id), query, change)
}

func (c *Client) upload(ctx context.Context, method, path string, query url.Values, change enroll.Change) (report enroll.Report, err error) {
	if err := change.Admit(); err != nil {
		return report, err
	}
	var body bytes.Buffer
	form, dpi := multipart.NewWriter(&body), 0
	for _, slot := range slices.Sorted(maps.Keys(change.Files)) {
		file := change.Files[slot]
		if file.DPI != 0 && dpi != 0 && file.DPI != dpi {
			return report, lang.Errorf("the files of one upload must state one resolution", "os arquivos de um envio devem indicar uma só resolução")
		}
		dpi = cmp.Or(dpi, file.DPI)
		part, _ := form.CreateFormFile(string(slot), string(slot)) // Writing to memory cannot fail.
		_, _ = part.Write(file.Data)
	}
	_ = form.Close()
	if dpi != 0 {
		query.Set("dpi", strconv.Itoa(dpi))
	}
	if len(change.Discarded) > 0 {
		query["discarded"] = change.Discarded
	}
	r := request{method, path + "?" + query.Encode(), form.FormDataContentType(), cmp.Or(change.Key, rand.Text()), body.Bytes()}
	err = c.do(ctx, r, &report)
	return report, err
}

// Wait returns an enrollment's report once it has a verdict.
func (c *Client) Wait(ctx context.Context, id string) (enroll.Report, error) {
	for {
		var report enroll.Report
		err := c.Do(ctx, http.MethodGet, enrollmentsPath+"/"+url.PathEscape(id)+"?wait="+longPoll.String(), nil, &report)
		if err != nil || report.Status != enroll.Checking {
			return report, err
		}
		// A node that is shutting down answers at once.
		select {
		case <-ctx.Done():
		case <-time.After(firstPause):
		}
	}
}

// Check judges one file at once. The server stores nothing.
func (c *Client) Check(ctx context.Context, kind enroll.Kind, file enroll.File) (result quality.Result, err error) {
	path := "/v1/checks/" + url.PathEscape(string(kind)) + "?dpi=" + strconv.Itoa(file.DPI)
	err = c.do(ctx, request{method: http.MethodPost, path: path, contentType: "application/octet-stream", body: file.Data}, &result)
	return result, err
}

// Package downloads an accepted enrollment's package, which takes an issuer's or an admin's token.
func (c *Client) Package(ctx context.Context, id string) (pkg []byte, err error) {
	err = c.Do(ctx, http.MethodGet, "/v1/handoffs/"+url.PathEscape(id)+"/package", nil, &pkg)
	return pkg, err
}
