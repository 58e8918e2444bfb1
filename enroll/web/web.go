// Package web serves the pages for the counter, the reviewer and whoever watches the fleet.
// They are static files, which do all their work through the HTTP API.
package web

import (
	"bytes"
	"crypto/sha256"
	"embed"
	"encoding/json"
	"fmt"
	"net/http"
	"path"
	"slices"
	"strings"
	"sync"
	"time"

	"ficha/enroll/record"
)

//go:embed assets
var assets embed.FS

// policy lets a page load only our own files and talk only to our server. With trusted types and no policy
// to make them, the browser refuses to turn any string into markup.
const policy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' blob:; connect-src 'self'; " +
	"base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'; trusted-types 'none'"

const (
	shell              = "assets/index.html"
	municipalitiesFile = "assets/municipalities.json"
)

var pagePaths = []string{"", "kiosk", "review", "fleet"}

// mediaTypes are fixed here because a browser runs no module under a wrong one, and the system's table may have any.
var mediaTypes = map[string]string{
	".html": "text/html; charset=utf-8",
	".js":   "text/javascript; charset=utf-8",
	".css":  "text/css; charset=utf-8",
	".svg":  "image/svg+xml",
	".json": "application/json",
}

// Pages returns the handler for api.Config.Pages. The kiosk offers the municipalities of rules, which may be nil.
func Pages(rules *record.Rules) func(w http.ResponseWriter, r *http.Request) (served bool) {
	municipalities := sync.OnceValues(func() ([]byte, error) { return listMunicipalities(rules) })
	read := func(name string) ([]byte, error) {
		if name == municipalitiesFile {
			return municipalities()
		}
		return assets.ReadFile(name)
	}
	return func(w http.ResponseWriter, r *http.Request) bool {
		if r.Method != http.MethodGet && r.Method != http.MethodHead {
			return false
		}
		name := strings.Trim(r.URL.Path, "/")
		if slices.Contains(pagePaths, name) {
			name = shell
		}
		content, err := read(name)
		if err == nil {
			send(w, r, name, content)
		}
		return err == nil
	}
}

func send(w http.ResponseWriter, r *http.Request, name string, content []byte) {
	header := w.Header()
	header.Set("Content-Type", mediaTypes[path.Ext(name)])
	header.Set("Content-Security-Policy", policy)
	header.Set("Permissions-Policy", "camera=(self), microphone=(), geolocation=()")
	header.Set("Referrer-Policy", "no-referrer")
	header.Set("Cross-Origin-Opener-Policy", "same-origin")
	// The browser asks again on every load, so it never mixes the modules of two releases.
	header.Set("Cache-Control", "no-cache")
	header.Set("ETag", fmt.Sprintf(`"%.12x"`, sha256.Sum256(content)))
	http.ServeContent(w, r, name, time.Time{}, bytes.NewReader(content))
}

// listMunicipalities writes each as its code, its name and its state's letters.
func listMunicipalities(rules *record.Rules) ([]byte, error) {
	var rows [][3]string
	for _, m := range rules.Municipalities() {
		rows = append(rows, [3]string{m.Code, m.Name, m.State.UF})
	}
	return json.Marshal(rows)
}
