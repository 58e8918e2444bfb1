package storage

import (
	"archive/tar"
	"bytes"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func (h *harness) backup(withKey bool) []byte {
	var out bytes.Buffer
	h.ok(h.Backup(h.Context(), admin, &out, withKey))
	return out.Bytes()
}

func TestABackupRestoresWhole(t *testing.T) {
	h := newHarness(t, Config{Dir: filepath.Join(t.TempDir(), "a folder?#%")})
	id := h.submit("a")
	h.conclude(id, []byte("package"))
	h.conclude(h.submit("b"), nil)
	for withKey, keyFile := range map[bool]string{true: "", false: h.ring.Path()} {
		backup := h.backup(withKey)
		if bytes.Contains(backup, []byte(h.ring.Newest().Text())) != withKey {
			t.Errorf("with key %v: the backup says otherwise", withKey)
		}
		config := Config{Dir: t.TempDir(), MasterKeyFile: keyFile}
		if n, err := Restore(t.Context(), admin, config, bytes.NewReader(backup)); n != 2 || err != nil {
			t.Fatal(n, err)
		}
		restored := newHarness(t, config)
		if pkg := must(restored.Package(t.Context(), issuer, id)); string(pkg) != "package" || !restored.SigningKey().Equal(h.SigningKey()) {
			t.Errorf("got %s", pkg)
		}
	}
}

func TestARestoreThatCannotWorkSaysWhyAndLeavesNothing(t *testing.T) {
	h := newHarness(t, Config{Dir: t.TempDir()})
	h.submit("a")
	whole := h.backup(true)
	var escaping bytes.Buffer
	h.ok(addBytes(tar.NewWriter(&escaping), "blobs/../../outside", nil))
	for want, backup := range map[string][]byte{"master key": h.backup(false), "EOF": whole[:len(whole)-1536], "outside": escaping.Bytes()} {
		dir := t.TempDir()
		_, err := Restore(t.Context(), admin, Config{Dir: dir}, bytes.NewReader(backup))
		if left := must(os.ReadDir(dir)); err == nil || !strings.Contains(err.Error(), want) || len(left) > 0 {
			t.Errorf("%s: got %v, and left %v", want, err, left)
		}
	}
	if _, err := Restore(t.Context(), admin, h.config, bytes.NewReader(whole)); err == nil {
		t.Error("a store was overwritten")
	}
}

func TestErasureLeavesNoCopyOfTheKeyInTheDataFolder(t *testing.T) {
	h := newHarness(t, Config{Dir: t.TempDir()})
	id := h.submit("a")
	var wrapped []byte
	h.ok(h.db.reader.QueryRow(`SELECT wrapped FROM data_keys WHERE owner = $1`, id).Scan(&wrapped))
	onDisk := func() (found bool) {
		h.ok(filepath.WalkDir(h.config.Dir, func(path string, entry fs.DirEntry, err error) error {
			found = found || err == nil && !entry.IsDir() && !strings.HasSuffix(path, "-shm") && bytes.Contains(must(os.ReadFile(path)), wrapped)
			return err
		}))
		return found
	}
	if !onDisk() {
		t.Fatal("the search finds nothing even before the erasure")
	}
	if must(h.Erase(t.Context(), admin, id)); onDisk() {
		t.Error("the wrapped key is still on disk")
	}
}
