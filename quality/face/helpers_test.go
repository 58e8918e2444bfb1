package face_test

import (
	"os"
	"runtime"
	"slices"
	"sync"
	"testing"

	"ficha/internal/child"
	"ficha/internal/testenv"
	"ficha/quality"
	"ficha/quality/face"
)

var (
	pool      *child.Pool
	startPool sync.Once
)

func TestMain(m *testing.M) {
	status := m.Run()
	if pool != nil {
		pool.Close()
	}
	os.Exit(status)
}

func vision(t testing.TB) child.Caller {
	path := testenv.Bin(t, "ficha-vision")
	startPool.Do(func() { pool = child.NewPool(path, runtime.GOMAXPROCS(0)) })
	return pool
}

func defaults() face.Options { return face.Options{Limits: quality.DefaultProfile().Face} }

func analyse(t testing.TB, file []byte, o face.Options) face.Analysis {
	t.Helper()
	a, err := face.Check(t.Context(), vision(t), file, o)
	if err != nil {
		t.Fatal(err)
	}
	return a
}

func check(t testing.TB, file []byte) quality.Result {
	t.Helper()
	return analyse(t, file, defaults()).Result
}

// stops lists the codes that keep a photo from being accepted.
func stops(r quality.Result) (codes []string) {
	for _, f := range r.Findings {
		if f.Severity != quality.Warning {
			codes = append(codes, f.Code)
		}
	}
	return codes
}

func stoppedBy(r quality.Result, code string) bool { return slices.Contains(stops(r), code) }

func sample(t testing.TB, name string) []byte {
	return testenv.Read(t, testenv.Shared(t, "samples", name, "face.jpg"))
}
