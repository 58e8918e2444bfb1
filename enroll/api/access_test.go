package api_test

import (
	"encoding/json"
	"net/http"
	"regexp"
	"slices"
	"strings"
	"testing"

	"ficha/enroll"
	"ficha/internal/stack"
)

// allowed is the contract, written apart from the routes: who may call each, besides an admin.
var allowed = map[string]string{
	"POST /v1/enrollments":                        "kiosk",
	"GET /v1/enrollments":                         "kiosk reviewer",
	"GET /v1/enrollments/{id}":                    "kiosk reviewer",
	"PATCH /v1/enrollments/{id}":                  "kiosk",
	"DELETE /v1/enrollments/{id}":                 "",
	"PUT /v1/enrollments/{id}/record":             "kiosk",
	"PUT /v1/enrollments/{id}/captures/{slot}":    "kiosk",
	"DELETE /v1/enrollments/{id}/captures/{slot}": "kiosk",
	"GET /v1/enrollments/{id}/captures/{slot}":    "reviewer",
	"GET /v1/enrollments/{id}/dossier":            "reviewer",
	"POST /v1/enrollments/{id}/review":            "reviewer",
	"POST /v1/enrollments/{id}/requeue":           "",
	"POST /v1/checks/{kind}":                      "kiosk",
	"GET /v1/handoffs":                            "issuer",
	"GET /v1/handoffs/{id}/package":               "issuer",
	"POST /v1/handoffs/{id}/ack":                  "issuer",
	"POST /v1/handoffs/{id}/refuse":               "issuer",
	"POST /v1/student-cards":                      "issuer",
	"GET /v1/student-cards/{id}":                  "issuer",
	"GET /v1/student-cards/{id}/files/{name}":     "issuer",
	"POST /v1/student-cards/{id}/revoke":          "issuer",
	"DELETE /v1/student-cards/{id}":               "",
	"GET /cie/{key}":                              "public",
	"GET /cie/lcar.crl":                           "public",
	"GET /cie/chain.p7b":                          "public",
	"GET /v1/me":                                  "kiosk reviewer issuer",
	"GET /v1/fleet":                               "reviewer",
	"GET /metrics":                                "",
	"GET /healthz":                                "public",
	"GET /readyz":                                 "public",
	"GET /openapi.json":                           "public",
	"GET /schemas/record.json":                    "public",
	"GET /signing-key.pem":                        "public",
}

func TestEveryRouteWithNoTokenAndWithEachRole(t *testing.T) {
	s := idle(t, nil)
	callers := map[string]caller{"none": {t, s.URL, ""}, "forged": {t, s.URL, "ficha_forged"}}
	for _, role := range []enroll.Role{enroll.Kiosk, enroll.Reviewer, enroll.Issuer, enroll.Admin} {
		callers[string(role)] = as(t, s, role)
	}
	var doc struct{ Paths map[string]map[string]any }
	if err := json.Unmarshal(callers["none"].call("GET /openapi.json", nil).is(200).body, &doc); err != nil {
		t.Fatal(err)
	}
	tried, parameter := 0, regexp.MustCompile(`\{\w+\}`)
	for path, methods := range doc.Paths {
		for method := range methods {
			line := strings.ToUpper(method) + " " + path
			roles, listed := allowed[line]
			if tried++; !listed {
				t.Errorf("%s is not in the table", line)
			}
			for who, c := range callers {
				got := c.call(parameter.ReplaceAllString(line, "face"), nil)
				switch {
				case roles == "public", who == "admin", slices.Contains(strings.Fields(roles), who):
					if got.status == http.StatusUnauthorized || got.status == http.StatusForbidden || got.status >= 500 {
						t.Errorf("%s as %s: %d", line, who, got.status)
					}
				case who == "none", who == "forged":
					got.is(http.StatusUnauthorized)
				default:
					got.is(http.StatusForbidden)
				}
			}
		}
	}
	if tried != len(allowed) {
		t.Errorf("the document has %d routes and the table %d", tried, len(allowed))
	}
}

func TestAKioskSeesOnlyItsOwnWork(t *testing.T) {
	s := idle(t, nil)
	first, other := as(t, s, enroll.Kiosk), caller{t, s.URL, s.Token(enroll.Kiosk, "another")}
	id := first.call("POST /v1/enrollments", `{"record": {}}`).is(202).report().ID
	for _, line := range []string{"GET %", "PATCH %", "PUT %/record", "PUT %/captures/face", "DELETE %/captures/face"} {
		other.call(strings.Replace(line, "%", "/v1/enrollments/"+id, 1), "{}").is(404)
	}
	other.call("GET /v1/enrollments", nil).is(200).lacks(id)
	as(t, s, enroll.Kiosk).call("GET /v1/enrollments", nil).is(200, id) // A new token of the same kiosk.
}

func TestATokenOverItsRateWaitsAndOthersDoNot(t *testing.T) {
	s := idle(t, func(c *stack.Config) { c.API.TokenRate = 0.001 })
	eager := as(t, s, enroll.Kiosk)
	eager.call("GET /v1/me", nil).is(200)
	if eager.call("GET /v1/me", nil).is(429).header.Get("Retry-After") == "" {
		t.Error("no Retry-After")
	}
	as(t, s, enroll.Kiosk).call("GET /v1/me", nil).is(200)
}
