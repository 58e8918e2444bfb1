package api

import (
	"bytes"
	"encoding/json"
	"maps"
	"math/rand/v2"
	"testing"

	"ficha/capture"
)

func parseUpload(body []byte) (map[capture.Slot][]byte, error) {
	up := upload{files: map[capture.Slot][]byte{}}
	err := up.addJSON(body, true)
	return up.files, err
}

func TestAnyFilesSurviveAJSONUploadAndNoPrefixOfItIsTaken(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	for range 100 {
		files := map[capture.Slot][]byte{}
		for _, slot := range capture.Slots() {
			if random.IntN(3) == 0 {
				files[slot] = []byte("\x89PNG\r\n\x1a\n")
				for range random.IntN(200) {
					files[slot] = append(files[slot], byte(random.Uint32()))
				}
			}
		}
		body, _ := json.Marshal(files)
		if got, err := parseUpload(body); err != nil || !maps.EqualFunc(got, files, bytes.Equal) {
			t.Fatalf("%s: %v", body, err)
		}
		if _, err := parseUpload(body[:random.IntN(len(body))]); err == nil {
			t.Fatalf("a prefix of %s was taken", body)
		}
	}
}

func FuzzJSONUpload(f *testing.F) {
	f.Add([]byte(`{"record": {"cpf": 1}, "dpi": 500, "captures": {"foto": "data:image/png;base64,iVBORw0KGgo=", "dedo-1": null}}`))
	f.Fuzz(func(t *testing.T, body []byte) {
		files, _ := parseUpload(body)
		for slot := range files {
			if again, known := capture.ParseSlot(string(slot)); !known || again != slot {
				t.Errorf("%q is no slot", slot)
			}
		}
	})
}
