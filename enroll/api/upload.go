package api

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"mime"
	"mime/multipart"
	"net/http"
	"strconv"
	"strings"

	"ficha/capture"
	"ficha/enroll"
	"ficha/internal/loose"
)

const dpiField = "dpi"

// upload gathers the files of one request.
type upload struct {
	files map[capture.Slot][]byte
	dpi   string
}

// readUpload reads files by slot, from multipart or from JSON with base64 images.
func (c *call) readUpload() (enroll.Change, error) {
	up := upload{files: map[capture.Slot][]byte{}, dpi: c.r.URL.Query().Get(dpiField)}
	var err error
	switch kind, params, _ := mime.ParseMediaType(c.r.Header.Get("Content-Type")); {
	case c.r.Body == http.NoBody:
	case kind == "multipart/form-data":
		err = eachPart(c.r.Body, params["boundary"], up.add)
	case kind == "application/json":
		var body []byte
		if body, err = io.ReadAll(c.r.Body); err == nil {
			err = up.addJSON(body, true)
		}
	default:
		return enroll.Change{}, fail(http.StatusUnsupportedMediaType, "Send multipart/form-data with a part for each slot, or application/json.",
			"Envie multipart/form-data com uma parte para cada campo, ou application/json.")
	}
	if err != nil {
		return enroll.Change{}, c.bodyError(err)
	}
	return c.change(up)
}

// readFile reads a body that is one file, as it is or as the only part of a form.
func (c *call) readFile(slot capture.Slot) (enroll.Change, error) {
	up := upload{files: map[capture.Slot][]byte{}, dpi: c.r.URL.Query().Get(dpiField)}
	var err error
	if kind, params, _ := mime.ParseMediaType(c.r.Header.Get("Content-Type")); kind == "multipart/form-data" {
		err = eachPart(c.r.Body, params["boundary"], func(name string, data []byte) error {
			if name != dpiField {
				name = string(slot)
			}
			return up.add(name, data)
		})
	} else {
		up.files[slot], err = io.ReadAll(c.r.Body)
	}
	if err != nil {
		return enroll.Change{}, c.bodyError(err)
	}
	return c.change(up)
}

func (c *call) change(up upload) (enroll.Change, error) {
	change := enroll.Change{Files: map[capture.Slot]enroll.File{}, Key: c.r.Header.Get("Idempotency-Key"), Discarded: c.list("discarded")}
	dpi, err := wholeNumber(dpiField, up.dpi)
	for slot, data := range up.files {
		file := enroll.File{Data: data}
		if slot != capture.Record && slot != capture.Student && slot != capture.Face && slot != capture.Signature {
			file.DPI = dpi
		}
		change.Files[slot] = file
	}
	return change, err
}

func wholeNumber(name, text string) (int, error) {
	if text = strings.TrimSpace(text); text == "" {
		return 0, nil
	}
	n, err := strconv.ParseUint(text, 10, 31)
	if err != nil {
		return 0, invalid("%s must be a whole number.", "%s deve ser um número inteiro.", name)
	}
	return int(n), nil
}

func eachPart(body io.Reader, boundary string, visit func(name string, data []byte) error) error {
	parts := multipart.NewReader(body, boundary)
	for {
		part, err := parts.NextPart()
		if err == io.EOF { //nolint:errorlint // A wrapped EOF is a form that was cut short.
			_, err = io.Copy(io.Discard, body)
			return err
		}
		if err != nil {
			return err
		}
		data, err := io.ReadAll(part)
		if err != nil {
			return err
		}
		name := part.FormName()
		if _, known := capture.ParseSlot(name); !known && part.FileName() != "" {
			if _, known := capture.ParseSlot(part.FileName()); known {
				name = part.FileName()
			}
		}
		if err := visit(name, data); err != nil {
			return err
		}
	}
}

func (up *upload) add(name string, data []byte) error {
	if strings.EqualFold(name, dpiField) {
		up.dpi = string(data)
		return nil
	}
	slot, known := capture.ParseSlot(name)
	if !known {
		return enroll.UnknownSlot(name)
	}
	if _, twice := up.files[slot]; twice {
		return invalid("%s was sent twice; send one file for each slot.", "%s foi enviado duas vezes; envie um arquivo para cada campo.", slot)
	}
	up.files[slot] = data
	return nil
}

// addJSON reads an object of slots, key by key so that one sent twice is noticed. At the top they may be grouped under "captures".
func (up *upload) addJSON(body []byte, top bool) error {
	body = bytes.TrimPrefix(body, []byte("\ufeff"))
	if top && bytes.IndexByte(body, 0) >= 0 {
		text, err := loose.Text(body) // UTF-16, as Windows saves it.
		if err != nil {
			return err
		}
		body = []byte(text)
	}
	decoder := json.NewDecoder(bytes.NewReader(body))
	if open, err := decoder.Token(); err != nil || open != json.Delim('{') {
		return errors.New("expected a JSON object")
	}
	for decoder.More() {
		key, err := decoder.Token()
		var value json.RawMessage
		if err == nil {
			err = decoder.Decode(&value)
		}
		if err == nil {
			err = up.addValue(key.(string), value, top)
		}
		if err != nil {
			return err
		}
	}
	if _, err := decoder.Token(); err != nil {
		return err
	}
	if _, err := decoder.Token(); !errors.Is(err, io.EOF) {
		return errors.New("text follows the JSON object")
	}
	return nil
}

func (up *upload) addValue(name string, value json.RawMessage, top bool) error {
	var text string
	switch {
	case string(value) == "null":
		return nil
	case top && strings.EqualFold(name, "captures"):
		return up.addJSON(value, false)
	case json.Unmarshal(value, &text) == nil:
		return up.add(name, capture.FromBase64([]byte(text)))
	}
	return up.add(name, value)
}
