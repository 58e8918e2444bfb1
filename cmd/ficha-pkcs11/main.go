// Command ficha-pkcs11 signs with a PKCS#11 token for ficha, which starts it.
// It is apart so that ficha stays pure Go, and so that a vendor's module cannot take the service down.
package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"

	"golang.org/x/sys/unix"

	"ficha/internal/child"
	"ficha/internal/lang"
	"ficha/internal/tokenwire"
)

func main() {
	_ = unix.Setrlimit(unix.RLIMIT_CORE, &unix.Rlimit{}) // A core file would hold the PIN.
	var t token
	err := child.Serve(map[string]child.Handler{tokenwire.Describe: t.handle(t.describe), tokenwire.Sign: t.handle(t.sign)})
	t.close()
	if err != nil {
		fmt.Fprintln(os.Stderr, "ficha-pkcs11:", err)
		os.Exit(2)
	}
}

type operation func(parts [][]byte) (tokenwire.Reply, [][]byte, error)

// handle logs in if need be. A session that fails is opened once more, since the token may have been unplugged meanwhile.
func (t *token) handle(run operation) child.Handler {
	return func(head json.RawMessage, parts [][]byte) (any, [][]byte, error) {
		if err := json.Unmarshal(head, &t.login); err != nil {
			return nil, nil, err
		}
		for {
			var err error
			fresh := t.module == nil
			if fresh {
				err = t.open()
			}
			if err == nil {
				reply, out, failure := run(parts)
				if err = failure; err == nil {
					return reply, out, nil
				}
			}
			t.close()
			if badPIN := errors.Is(err, errWrongPIN) || errors.Is(err, errLockedPIN); fresh || badPIN {
				return tokenwire.Reply{Refusal: new(lang.Of(err)), BadPIN: badPIN}, nil, nil
			}
		}
	}
}
