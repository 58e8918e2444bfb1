package quality

import (
	"encoding/json"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
)

func loadText(t *testing.T, text string) (Profile, error) {
	path := filepath.Join(t.TempDir(), "site.json")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return LoadProfile(path)
}

func TestAFileChangesOnlyWhatItNamesAndNeverPassesForABuiltInProfile(t *testing.T) {
	want := DefaultProfile()
	want.Name, want.Version, want.Strict = "cin-strict+site", 7, true
	if got, err := loadText(t, "\ufeff{\"Extends\": \"cin-strict\", \"version\": \"7\"}"); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestAPrintedProfileReadsBack(t *testing.T) {
	want := DefaultProfile()
	want.Name = "ours"
	printed, _ := json.Marshal(want)
	if got, err := loadText(t, string(printed)); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestAMistypedKeyIsNamed(t *testing.T) {
	if _, err := loadText(t, `{"fingre": {}}`); err == nil || !strings.Contains(err.Error(), "finger") {
		t.Errorf("got %v", err)
	}
}
