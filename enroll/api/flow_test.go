package api_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"ficha/capture"
	"ficha/enroll"
	"ficha/fixtures/synth"
	"ficha/internal/testenv/rig"
	"ficha/internal/testenv/site"
	"ficha/issuance"
)

type changes = map[capture.Slot][]byte

const submit = "POST /v1/enrollments?wait=1m"

func TestFromRejectionThroughRetakesToHandoffAndErasure(t *testing.T) {
	s := site.Start(t, nil)
	kiosk, issuer, admin, good := as(t, s, enroll.Kiosk), as(t, s, enroll.Issuer), as(t, s, enroll.Admin), rig.Applicant(1, nil)
	faulty := rig.Applicant(1, changes{"record": synth.Record(1, map[string]any{"cpf": "111.444.777-36"}), "finger-4": []byte("not an image"), "finger-9": nil, "finger-0": good["finger-9"].Data})
	rejected := kiosk.call(submit+"&discarded=finger.too_wet,made.up", faulty, "Accept-Language: pt-BR,en;q=0.5").is(200, "não tem impressão nem código")
	conforms(t, kiosk, "Report", rejected.body)
	first := rejected.report()
	if got := fmt.Sprint(first.Status, first.Retake); got != "rejected[record finger-4 finger-9]" {
		t.Fatal(got)
	}
	at := "/v1/enrollments/" + first.ID
	issuer.call("GET /v1/handoffs/"+first.ID+"/package", nil).is(404)
	kiosk.call("PUT "+at+"/captures/finger-4", good["finger-4"].Data).is(202, `"revision":2`, `"findings":[]`)
	kiosk.call("PUT "+at+"/captures/Dedo_09", rig.Files{"file": good["finger-9"]}).is(202)
	kiosk.call("DELETE "+at+"/captures/finger-0", nil).is(202)
	for range 2 {
		kiosk.call("PUT "+at+"/record?wait=1m", string(good["record"].Data)).is(200, `"revision":5`, `"status":"accepted"`, `"retake":[]`)
	}
	kiosk.call("PUT "+at+"/captures/face", []byte("late")).is(409)

	pkg := issuer.call("GET /v1/handoffs/"+first.ID+"/package", nil).is(200).body
	issuer.call("GET /v1/handoffs", nil).is(200, enroll.File{Data: pkg}.Digest())
	key, _ := issuance.ParsePublicKey(issuer.call("GET /signing-key.pem", nil).is(200).body)
	if v := issuance.Verify(pkg, key); !v.Valid || !v.SignerTrusted {
		t.Errorf("%+v", v)
	}
	issuer.call("POST /v1/handoffs/"+first.ID+"/ack", `{"espelho": "A0000001"}`).is(200)
	issuer.call("GET /v1/handoffs", nil).is(200, `"items":[]`)
	kiosk.call("GET "+at, nil).is(200, `"status":"handed_off"`, "A0000001")
	admin.call("GET /metrics", nil).is(200, `ficha_verdicts_total{status="accepted"} 1`, `ficha_findings_total{code="finger.missing"}`, `{code="finger.too_wet"} 1`).lacks(first.ID, "made.up")

	admin.call("DELETE "+at, nil).is(200)
	kiosk.call("GET "+at, nil).is(200, `"status":"erased"`).lacks(synth.CPF(1))
	admin.call("GET "+at+"/captures/face", nil).is(410)
	admin.call("GET "+at+"/dossier", nil).is(200, "enrollment.submitted", "verdict.accepted", "package.read", "handoff.acknowledged", "enrollment.erased")
}

// conforms checks a body against a schema of the OpenAPI document, with an independent validator.
func conforms(t *testing.T, c caller, schema string, body []byte) {
	t.Helper()
	doc, _ := jsonschema.UnmarshalJSON(bytes.NewReader(c.call("GET /openapi.json", nil).body))
	value, _ := jsonschema.UnmarshalJSON(bytes.NewReader(body))
	compiler := jsonschema.NewCompiler()
	if err := compiler.AddResource("openapi.json", doc); err != nil {
		t.Fatal(err)
	}
	if err := compiler.MustCompile("openapi.json#/components/schemas/" + schema).Validate(value); err != nil {
		t.Error(err)
	}
}

func TestJSONAndMultipartAreTheSameUpload(t *testing.T) {
	kiosk, files := as(t, idle(t, nil), enroll.Kiosk), rig.Applicant(1, changes{"record": []byte(`{"cpf":"1"}`)})
	flat := map[string]any{}
	for slot, file := range files {
		flat[string(slot)] = file.Data
	}
	delete(flat, "record")
	grouped, _ := json.Marshal(map[string]any{"record": json.RawMessage(files["record"].Data), "captures": flat})
	flat["record"] = string(files["record"].Data)
	plain, _ := json.Marshal(flat)
	id := kiosk.call("POST /v1/enrollments", files, "Idempotency-Key: k").is(202).report().ID
	for _, body := range []string{string(plain), "\ufeff" + string(grouped)} {
		kiosk.call("POST /v1/enrollments", body, "Idempotency-Key: k").is(202, id)
	}
	kiosk.call("POST /v1/enrollments", `{"record": {}}`, "Idempotency-Key: k").is(409, "Idempotency-Key")
}

func underCPF(person, cpf uint64) rig.Files {
	return rig.Applicant(person, changes{"record": synth.Record(cpf, nil)})
}

func TestDuplicatesGoToReviewAndTheKioskLearnsNothingOfTheOther(t *testing.T) {
	s := site.Start(t, nil)
	kiosk, reviewer, admin := as(t, s, enroll.Kiosk), as(t, s, enroll.Reviewer), as(t, s, enroll.Admin)
	original := kiosk.call(submit, underCPF(1, 1)).is(200, `"status":"accepted"`).report()
	twin := rig.Applicant(2, changes{"face": rig.Applicant(1, nil)["face"].Data})
	kiosk.call(submit, twin).is(200, `"status":"accepted"`) // A face alone never makes a duplicate.

	duplicate := kiosk.call(submit, underCPF(1, 3)).is(200, `"status":"review"`, "identity.duplicate").lacks(original.ID, synth.CPF(1)).report()
	at := "/v1/enrollments/" + duplicate.ID
	reviewer.call("GET /v1/enrollments?status=review", nil).is(200, duplicate.ID).lacks(original.ID)
	conforms(t, kiosk, "Dossier", reviewer.call("GET "+at+"/dossier", nil).is(200, original.ID).body)
	for _, path := range []string{"face?view=annotated", "face?view=delivered", "finger-2?view=annotated", "signature?view=delivered", "finger-2"} {
		if got := reviewer.call("GET "+at+"/captures/"+path, nil).is(200); !strings.HasPrefix(got.header.Get("Content-Type"), "image/") {
			t.Errorf("%s is %s", path, got.header.Get("Content-Type"))
		}
	}
	reviewer.call("POST "+at+"/review", `{"decision": "reject", "reason": "same as OTHER PERSON", "revision": 2}`).is(409)
	reviewer.call("POST "+at+"/review", `{"decision": "reject", "reason": "same as OTHER PERSON"}`).is(200, "OTHER PERSON")
	kiosk.call("GET "+at, nil).is(200, `"status":"rejected"`, "review.rejected").lacks("OTHER PERSON")
	reviewer.call("GET "+at+"/dossier", nil).is(200, "biometrics.read", "review.reject")

	mismatch := kiosk.call(submit, underCPF(4, 1)).is(200, `"status":"review"`, "identity.mismatch").report()
	reviewer.call("POST /v1/enrollments/"+mismatch.ID+"/review?wait=1m", `{"decision": "accept", "reason": "the first was wrong"}`).is(200, `"status":"accepted"`, "issuance.held")

	admin.call("DELETE /v1/enrollments/"+original.ID, nil).is(200)
	admin.call("GET /v1/handoffs", nil).is(200, mismatch.ID)
	kiosk.call(submit, underCPF(1, 5)).is(200, `"status":"accepted"`)
}

func TestOfDuplicatesThatArriveTogetherOnlyOnePasses(t *testing.T) {
	s := site.Start(t, nil)
	statuses := make([]enroll.Status, 4)
	var arriving sync.WaitGroup
	for i := range statuses {
		arriving.Go(func() { statuses[i] = s.Enroll(underCPF(1, uint64(10+i))).Status })
	}
	arriving.Wait()
	if slices.Sort(statuses); fmt.Sprint(statuses) != "[accepted review review review]" {
		t.Error(statuses)
	}
}

func TestAStudentNeedsOnlyAPhotoAndMakesNoCINPackage(t *testing.T) {
	s := site.Start(t, nil)
	student := `{"full_name": "Exemplo Teste", "birth_date": "2004-02-29", "enrollment_number": "1", "level": "Graduação", "course": "Letras",
		"institution": {"name": "Universidade de Exemplo", "municipality": "Brasília", "uf": "DF"}}`
	kiosk := as(t, s, enroll.Kiosk)
	id := kiosk.call(submit, rig.Files{"student": {Data: []byte("{}")}, "face": rig.Applicant(1, nil)["face"]}).is(200, `"retake":["student"]`).report().ID
	kiosk.call("PUT /v1/enrollments/"+id+"/record?wait=1m", student).is(200, `"status":"accepted"`)
	as(t, s, enroll.Issuer).call("GET /v1/handoffs", nil).is(200).lacks(id)
}

func TestChecksJudgeAtOnceAndStoreNothing(t *testing.T) {
	kiosk, files := as(t, idle(t, nil), enroll.Kiosk), rig.Applicant(1, nil)
	conforms(t, kiosk, "CheckResult", kiosk.call("POST /v1/checks/face?annotate=true", files["face"].Data).is(200, `"verdict":"accepted"`, "inter_eye_px", `"picture"`).body)
	kiosk.call("POST /v1/checks/finger?dpi=500", files["finger-1"].Data).is(200, `"verdict":"accepted"`, "nfiq2_estimate")
	kiosk.call("POST /v1/checks/signature", files["signature"].Data).is(200, `"verdict":"accepted"`)
	kiosk.call("POST /v1/checks/finger", []byte{}).is(200, `"verdict":"rejected"`, "file.unreadable")
	kiosk.call("POST /v1/checks/iris", []byte{}).is(404)
	kiosk.call("GET /v1/enrollments", nil).is(200, `"items":[]`)
}
