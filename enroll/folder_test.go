package enroll

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func folderOf(t *testing.T, names ...string) string {
	dir := t.TempDir()
	for _, name := range names {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(name), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

func TestFoldersAsPeopleNameThem(t *testing.T) {
	files, ignored, err := ReadFolder(folderOf(t, "Finger_03.WSQ", "foto.jpeg", "dedo-4.png", "RECORD.JSON", "Thumbs.db", "._foto.jpeg", "notes.txt"), 0)
	if got := fmt.Sprint(slices.Sorted(maps.Keys(files)), ignored, err); got != "[face finger-3 finger-4 record] [notes.txt] <nil>" {
		t.Error(got)
	}
}

func TestTwoFilesForOneSlotAreBothNamed(t *testing.T) {
	if _, _, err := ReadFolder(folderOf(t, "face.jpg", "foto.png"), 0); err == nil || !strings.Contains(err.Error(), "face.jpg and foto.png") {
		t.Errorf("got %v", err)
	}
}

func TestAHugeFileIsRefusedUnread(t *testing.T) {
	dir := folderOf(t, "face.jpg")
	if err := os.Truncate(filepath.Join(dir, "face.jpg"), 1<<33); err != nil {
		t.Fatal(err)
	}
	if _, _, err := ReadFolder(dir, 0); err == nil || !strings.Contains(err.Error(), "64 MiB") {
		t.Errorf("got %v", err)
	}
}
