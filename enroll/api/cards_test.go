package api_test

import (
	"bytes"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"mime/multipart"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"ficha/enroll"
	"ficha/fixtures/synth"
	"ficha/internal/stack"
	"ficha/internal/testenv"
	"ficha/issuance/cie"
	"ficha/quality"
	"ficha/storage"
)

const cardStudent = `{"full_name": "Exemplo Teste", "social_name": "Amostra Teste", "birth_date": "2004-02-29", "cpf": "111.444.777-35", "enrollment_number": "42",
"institution": {"name": "Escola <script>alert(1)</script>", "municipality": "Brasília", "uf": "DF"}, "level": "Ensino Médio"}`

// cardDesk is a whole stack that issues student cards.
type cardDesk struct {
	*testing.T
	stack *stack.Stack
	// later moves the office's clock on.
	later atomic.Int64
}

func openCardDesk(t *testing.T) *cardDesk {
	t.Parallel()
	d := &cardDesk{T: t}
	var err error
	d.stack, err = stack.OpenTemporary(t.Context(), stack.Config{
		Workers: 1, BinDir: filepath.Dir(testenv.Bin(t, "ficha-vision")),
		Cards: func(store *storage.Store) (*cie.Office, error) {
			office, err := cie.NewOffice(cie.Entity{PublicURL: "https://cie.example.org"}, nil, store)
			if err == nil {
				office.Now = func() time.Time {
					return time.Date(2026, 5, 4, 15, 0, 0, 0, time.UTC).Add(time.Duration(d.later.Load()))
				}
			}
			return office, err
		},
	})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(d.stack.Close)
	return d
}

type cardReply struct {
	*httptest.ResponseRecorder `json:"-"`
	cie.Summary
	Status      any               `json:"status"`
	Certificate []byte            `json:"certificate"`
	Files       map[string]string `json:"files"`
	Findings    []quality.Finding `json:"findings"`
}

// call makes a request in a role, or as the public, and wants a status. headers are names and values in turn.
func (d *cardDesk) call(want int, role enroll.Role, methodAndPath, body string, headers ...string) cardReply {
	d.Helper()
	method, path, _ := strings.Cut(methodAndPath, " ")
	request := httptest.NewRequest(method, path, strings.NewReader(body))
	request.Header.Set("Content-Type", "application/json")
	for i := 0; i < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	var handler http.Handler = d.stack.API
	if role != "" {
		handler = d.stack.API.As(enroll.Actor{Name: string(role), Role: role})
	}
	reply := cardReply{ResponseRecorder: httptest.NewRecorder()}
	handler.ServeHTTP(reply.ResponseRecorder, request)
	if reply.Code != want {
		d.Fatalf("%s: got %d, want %d: %.500s", methodAndPath, reply.Code, want, reply.Body)
	}
	_ = json.Unmarshal(reply.Body.Bytes(), &reply) // Not every reply is JSON.
	return reply
}

const postCard = "POST /v1/student-cards"

func studentAndFace(student string, face []byte) string {
	return fmt.Sprintf(`{"student": %s, "face": %q}`, student, base64.StdEncoding.EncodeToString(face))
}

func TestACardFromIssueToErasure(t *testing.T) {
	d := openCardDesk(t)
	order := studentAndFace(cardStudent, synth.Portrait(1, synth.PortraitOptions{}))
	card := d.call(201, enroll.Issuer, postCard, order, "Idempotency-Key", "k")
	if again := d.call(200, enroll.Issuer, postCard, order, "Idempotency-Key", "k"); again.ID != card.ID || !card.HasPhoto || len(card.Files) != 5 {
		t.Fatalf("%s, then %s", card.Body, again.Body)
	}
	d.call(409, enroll.Issuer, postCard, cardStudent, "Idempotency-Key", "k")
	own := card.Header().Get("Location")
	if pdf := d.call(200, enroll.Issuer, "GET "+card.Files["card.pdf"], ""); !bytes.Contains(pdf.Body.Bytes(), []byte("DCTDecode")) {
		t.Error("the PDF has no photo")
	}

	revocation := func() []string {
		var trust cie.Trust
		if trust.AddTrusted(d.call(200, "", "GET /cie/chain.p7b", "").Body.Bytes()) != nil || trust.AddList(d.call(200, "", "GET /cie/lcar.crl", "").Body.Bytes()) != nil {
			t.Fatal("the chain or the list is unreadable")
		}
		v := cie.Verify(d.call(200, "", "GET "+card.URL, "").Body.Bytes(), &trust, "", card.IssuedAt)
		return append(v.NotAssessed, string(v.Verdict))
	}
	if got := revocation(); !slices.Equal(got, []string{"accepted"}) {
		t.Error(got)
	}
	page := d.call(200, "", "GET "+card.URL, "", "Accept", "text/html,*/*", "Accept-Language", "pt-BR")
	html := page.Body.String()
	style := sha256.Sum256([]byte(regexp.MustCompile(`(?s)<style>(.*)</style>`).FindStringSubmatch(html)[1]))
	if policy := page.Header().Get("Content-Security-Policy"); !strings.Contains(policy, base64.StdEncoding.EncodeToString(style[:])) || strings.Contains(policy, "unsafe") {
		t.Error(policy)
	}
	for text, wanted := range map[string]bool{
		"AMOSTRA TESTE": true, "Válida até": true, "sem valor legal": true, "data:image/jpeg": true, "&lt;SCRIPT&gt;": true, "EXEMPLO TESTE": false, "111.444": false,
	} {
		if strings.Contains(html, text) != wanted {
			t.Errorf("the page has %q: %v", text, !wanted)
		}
	}

	d.call(400, enroll.Issuer, "POST "+own+"/revoke", `{"reason": "bored"}`)
	d.call(200, enroll.Issuer, "POST "+own+"/revoke", `{"reason": "lost"}`)
	if again := d.call(200, enroll.Issuer, "POST "+own+"/revoke", ""); again.Status != "revoked" || !slices.Equal(revocation(), []string{"rejected"}) {
		t.Error(again.Body, revocation())
	}
	if html := d.call(200, "", "GET "+card.URL+"?format=html&lang=en", "").Body.String(); !strings.Contains(html, "Revoked") || strings.Contains(html, "AMOSTRA") {
		t.Error(html)
	}

	d.call(403, enroll.Issuer, "DELETE "+own, "")
	d.call(200, enroll.Admin, "DELETE "+own, "")
	d.call(404, "", "GET "+card.URL, "")
	d.call(409, enroll.Issuer, postCard, order, "Idempotency-Key", "k")
	trail, err := d.stack.Store.Trail(t.Context(), card.ID)
	var actions []string
	for _, event := range trail {
		actions = append(actions, event.Action)
	}
	if !slices.Equal(actions, []string{"card.issued", "card.read", "card.revoked", "card.erased"}) {
		t.Error(actions, err)
	}
}

func TestBadCardOrdersSpendNoSerial(t *testing.T) {
	d := openCardDesk(t)
	partial := strings.Replace(cardStudent, "2004-02-29", "02/2004", 1)
	var subjects []string
	for _, f := range d.call(422, enroll.Issuer, postCard, studentAndFace(partial, synth.Portrait(1, synth.PortraitOptions{Yaw: 30}))).Findings {
		subjects = append(subjects, f.Subject)
	}
	if !slices.Contains(subjects, "record/birth_date") || !slices.Contains(subjects, "face") {
		t.Error(subjects)
	}
	d.call(422, enroll.Issuer, postCard, studentAndFace(cardStudent, []byte("not a photo")))
	d.call(422, enroll.Issuer, postCard, studentAndFace(cardStudent, nil))
	d.call(422, enroll.Issuer, postCard, cardStudent[:50])
	d.call(400, enroll.Issuer, postCard, "")
	d.call(400, enroll.Issuer, postCard, `{"student": {}, "enrollment": "x"}`)
	d.call(400, enroll.Issuer, postCard, `{"student": {}, "finger-1": "x"}`)
	d.call(404, enroll.Issuer, postCard, `{"enrollment": "x"}`)
	d.call(403, enroll.Kiosk, postCard, cardStudent)
	d.call(401, "", postCard, cardStudent)

	var form bytes.Buffer
	parts := multipart.NewWriter(&form)
	if parts.WriteField("student", "\ufeff"+cardStudent) != nil || parts.Close() != nil {
		t.Fatal("no form")
	}
	card := d.call(201, enroll.Issuer, postCard, form.String(), "Content-Type", parts.FormDataContentType())
	if card.Serial != 1 || card.HasPhoto {
		t.Error(card.Body)
	}
	d.call(404, enroll.Issuer, "GET /v1/student-cards/"+card.ID+"/files/other", "")
}

func TestACardFromAnEnrollment(t *testing.T) {
	d := openCardDesk(t)
	cardFor := func(want int, face synth.PortraitOptions) cardReply {
		e := d.call(200, enroll.Kiosk, "POST /v1/enrollments?wait=60s", studentAndFace(cardStudent, synth.Portrait(1, face)))
		return d.call(want, enroll.Issuer, postCard, fmt.Sprintf(`{"enrollment": %q}`, e.ID))
	}
	cardFor(409, synth.PortraitOptions{Yaw: 30})
	if card := cardFor(201, synth.PortraitOptions{}); !card.HasPhoto || card.Enrollment == "" {
		t.Error(card.Body)
	}
}

func TestLookUpsAreLimitedAndListNothing(t *testing.T) {
	d := openCardDesk(t)
	card := d.call(201, enroll.Issuer, postCard, cardStudent)
	for _, path := range []string{"/cie/", "/cie/1", "/cie/" + card.ID, card.URL[:len(card.URL)-1], "/cie/%00%ff"} {
		d.call(404, "", "GET "+path, "")
	}
	d.call(404, "", "GET /cie/other", "", "Accept", "text/html")

	from := func(address string) int {
		request, reply := httptest.NewRequest(http.MethodGet, "/cie/other", nil), httptest.NewRecorder()
		request.RemoteAddr = address
		d.stack.API.ServeHTTP(reply, request)
		return reply.Code
	}
	limited := false
	for i := 0; i < 2000 && !limited; i++ {
		limited = from(fmt.Sprintf("[2001:db8::%x]:1", i)) == http.StatusTooManyRequests
	}
	if !limited || from("[2001:db8:1::1]:1") != http.StatusNotFound {
		t.Error("one IPv6 subscriber was not limited, or another was")
	}
}

func TestAnExpiredCardSaysSoAtTheDoor(t *testing.T) {
	d := openCardDesk(t)
	card := d.call(201, enroll.Issuer, postCard, cardStudent)
	d.later.Store(int64(500 * 24 * time.Hour))
	if page := d.call(200, "", "GET "+card.URL+"?format=html&lang=en", ""); !strings.Contains(page.Body.String(), "Expired") || page.Header().Get("Card-Status") != "expired" {
		t.Error(page.Body)
	}
}
