package web_test

import (
	"encoding/json"
	"io/fs"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"ficha/enroll/record"
	"ficha/enroll/web"
)

func fetch(rules *record.Rules, method, path, etag string) (answer *httptest.ResponseRecorder, served bool) {
	answer, request := httptest.NewRecorder(), httptest.NewRequest(method, path, nil)
	request.Header.Set("If-None-Match", etag)
	return answer, web.Pages(rules)(answer, request)
}

func TestPagesHaveAStrictPolicy(t *testing.T) {
	for _, path := range []string{"/", "/kiosk", "/kiosk/", "/review", "/fleet"} {
		answer, _ := fetch(nil, http.MethodGet, path, "")
		policy := answer.Header().Get("Content-Security-Policy")
		if !strings.HasPrefix(answer.Header().Get("Content-Type"), "text/html") || !strings.HasPrefix(policy, "default-src 'none';") ||
			regexp.MustCompile(`unsafe|\*|https?:|data:`).MatchString(policy) {
			t.Errorf("%s: %v", path, answer.Header())
		}
	}
}

func TestOtherRequestsAreLeftToTheAPI(t *testing.T) {
	for _, request := range []string{"GET /v1/nothing", "GET /assets", "GET /assets/lib/", "GET /assets/../web.go", "GET /tsconfig.json", "POST /kiosk"} {
		method, path, _ := strings.Cut(request, " ")
		if answer, served := fetch(nil, method, path, ""); served || len(answer.Header()) > 0 {
			t.Errorf("%s was served", request)
		}
	}
}

func TestEveryFileIsServedOnceAndNamesNoOtherHost(t *testing.T) {
	err := filepath.WalkDir("assets", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		answer, served := fetch(nil, http.MethodGet, "/"+path, "")
		if !served || answer.Header().Get("Content-Type") == "" {
			t.Errorf("%s: served %v, with %v", path, served, answer.Header())
		}
		if strings.Contains(strings.ReplaceAll(answer.Body.String(), `xmlns="http://www.w3.org/2000/svg"`, ""), "://") {
			t.Errorf("%s has an address outside the server", path)
		}
		if again, _ := fetch(nil, http.MethodGet, "/"+path, answer.Header().Get("ETag")); again.Code != http.StatusNotModified {
			t.Errorf("%s: %d for a browser that has it", path, again.Code)
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
}

func TestMunicipalitiesAreThoseOfTheRules(t *testing.T) {
	list := func(rules *record.Rules) (rows [][3]string) {
		answer, _ := fetch(rules, http.MethodGet, "/assets/municipalities.json", "")
		if err := json.Unmarshal(answer.Body.Bytes(), &rows); err != nil {
			t.Fatal(err)
		}
		return rows
	}
	if rows := list(nil); len(rows) < 5570 || !slices.Contains(rows, [3]string{"3550308", "São Paulo", "SP"}) {
		t.Errorf("the built-in table has %d rows, or lacks São Paulo", len(rows))
	}
	table := filepath.Join(t.TempDir(), "table.csv")
	if err := os.WriteFile(table, []byte("code,name\n2699999,Vila Nova de Amostra\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	rules, err := record.LoadRules(table, "")
	if err != nil {
		t.Fatal(err)
	}
	if rows := list(rules); !slices.Equal(rows, [][3]string{{"2699999", "Vila Nova de Amostra", "PE"}}) {
		t.Errorf("the operator's table gives %v", rows)
	}
}
