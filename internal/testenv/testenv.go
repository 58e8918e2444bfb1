// Package testenv finds what tests need outside their package: the corpus, our executables and other programs.
package testenv

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// Root returns the top of the checkout.
func Root(t testing.TB) string {
	t.Helper()
	dir, err := os.Getwd()
	for err == nil && dir != filepath.Dir(dir) {
		if _, missing := os.Stat(filepath.Join(dir, "go.mod")); missing == nil {
			return dir
		}
		dir = filepath.Dir(dir)
	}
	t.Fatal("no go.mod above the working directory")
	return ""
}

// Shared returns a path inside FICHA_CORPUS, the folder that holds corpus/ and samples/.
// It skips the test without that folder, and fails it if the folder lacks the path.
func Shared(t testing.TB, path ...string) string {
	t.Helper()
	dir := os.Getenv("FICHA_CORPUS")
	if dir == "" {
		t.Skip("real-data test skipped: FICHA_CORPUS is not set")
	}
	if !filepath.IsAbs(dir) {
		dir = filepath.Join(Root(t), dir)
	}
	if _, err := os.Stat(dir); err != nil {
		t.Skipf("real-data test skipped: FICHA_CORPUS names %s, which does not exist", dir)
	}
	full := filepath.Join(dir, filepath.Join(path...))
	if _, err := os.Stat(full); err != nil {
		t.Fatal(err)
	}
	return full
}

// SharedFiles returns the paths inside FICHA_CORPUS that match a pattern, and fails the test if there are none.
func SharedFiles(t testing.TB, pattern string) []string {
	t.Helper()
	paths, err := filepath.Glob(filepath.Join(Shared(t), pattern))
	if err != nil || len(paths) == 0 {
		t.Fatalf("nothing in FICHA_CORPUS matches %s (%v)", pattern, err)
	}
	return paths
}

// Read returns a file's bytes, or fails the test.
func Read(t testing.TB, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// Bin returns one of our executables, as make build leaves it.
func Bin(t testing.TB, name string) string {
	t.Helper()
	path := filepath.Join(Root(t), "bin", name)
	if _, err := os.Stat(path); err != nil {
		t.Fatalf("%s is not built: run make build", name)
	}
	return path
}

// Tool returns a program that the make targets install, and fails the test without it.
func Tool(t testing.TB, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		t.Fatalf("%s is not installed: run the tests through make", name)
	}
	return path
}

// Peer returns the path in a variable such as FICHA_PEER_NBIS, which names another project's tools.
// It skips the comparison when the variable is not set.
func Peer(t testing.TB, variable string) string {
	t.Helper()
	path := os.Getenv(variable)
	if path == "" {
		t.Skipf("comparison skipped: %s is not set", variable)
	}
	return path
}
