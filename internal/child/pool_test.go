package child

import (
	"bytes"
	"encoding/json"
	"errors"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"
)

func TestMain(m *testing.M) {
	if len(os.Args) < 2 || os.Args[1] != "serve" {
		os.Exit(m.Run())
	}
	_ = Serve(map[string]Handler{
		"env":   func(json.RawMessage, [][]byte) (any, [][]byte, error) { return os.Environ(), nil, nil },
		"crash": func(json.RawMessage, [][]byte) (any, [][]byte, error) { panic("boom") },
		"hang":  func(json.RawMessage, [][]byte) (any, [][]byte, error) { time.Sleep(time.Hour); return nil, nil, nil },
		"crash once": func(_ json.RawMessage, parts [][]byte) (any, [][]byte, error) {
			if os.Mkdir(string(parts[0]), 0o700) == nil {
				panic("boom")
			}
			return "survived", parts, nil
		},
	})
}

func testPool(t *testing.T) *Pool {
	pool := NewPool(os.Args[0], 1, "serve")
	t.Cleanup(pool.Close)
	return pool
}

func TestACrashCostsOneRetry(t *testing.T) {
	var reply string
	marker := []byte(filepath.Join(t.TempDir(), "crashed"))
	parts, err := testPool(t).Call(t.Context(), "crash once", nil, [][]byte{marker}, &reply)
	if err != nil || reply != "survived" || !bytes.Equal(parts[0], marker) {
		t.Fatalf("got %q, %q, %v", reply, parts, err)
	}
}

func TestARequestThatAlwaysKillsIsNamedAndThePoolGoesOn(t *testing.T) {
	pool := testPool(t)
	for _, op := range []string{"crash", "hang"} {
		pool.Timeout = 200 * time.Millisecond
		if _, err := pool.Call(t.Context(), op, nil, nil, nil); !errors.Is(err, ErrCrashed) {
			t.Errorf("%s: got %v", op, err)
		}
		pool.Timeout = time.Minute
		if err := pool.Warm(t.Context()); err != nil {
			t.Errorf("after %s: %v", op, err)
		}
	}
}

func TestAMissingExecutableIsNotBlamedOnTheRequest(t *testing.T) {
	err := NewPool(filepath.Join(t.TempDir(), "absent"), 1).Warm(t.Context())
	if err == nil || errors.Is(err, ErrCrashed) || !strings.Contains(err.Error(), "make build") {
		t.Errorf("got %v", err)
	}
}

func TestChildrenGetNoSecrets(t *testing.T) {
	t.Setenv("FICHA_MASTER_KEY", "secret")
	var env []string
	if _, err := testPool(t).Call(t.Context(), "env", nil, nil, &env); err != nil || len(env) == 0 {
		t.Fatal(env, err)
	}
	if all := strings.Join(env, " "); strings.Contains(all, "secret") {
		t.Errorf("the child saw %s", all)
	}
}

func TestMessagesSurviveTheWireAndTruncationIsNoticed(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 50 {
		parts := make([][]byte, random.IntN(4))
		for i := range parts {
			parts[i] = bytes.Repeat([]byte{byte(i)}, random.IntN(9000))
		}
		var wire bytes.Buffer
		if err := writeMessage(&wire, envelope{Op: "x"}, parts); err != nil {
			t.Fatal(err)
		}
		if _, _, err := readMessage(bytes.NewReader(wire.Bytes()[:random.IntN(wire.Len())]), 1<<20); err == nil {
			t.Fatal("a truncated message was read")
		}
		if e, got, err := readMessage(&wire, 1<<20); err != nil || e.Op != "x" || !reflect.DeepEqual(got, parts) {
			t.Fatal(e, err)
		}
	}
}

func FuzzReadMessage(f *testing.F) {
	f.Add([]byte("\x00\x00\x00\x02\x00\x00\x00\x02{}\x00\x00\x00\x01x"))
	f.Fuzz(func(t *testing.T, data []byte) {
		if _, parts, err := readMessage(bytes.NewReader(data), 1<<16); err == nil && len(bytes.Join(parts, nil)) > len(data) {
			t.Error("read more than was sent")
		}
	})
}
