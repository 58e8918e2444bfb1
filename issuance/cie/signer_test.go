package cie

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/x509"
	"encoding/pem"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"ficha/internal/testenv"
	"ficha/internal/tokenwire"
)

func run(t *testing.T, tool string, args ...string) []byte {
	t.Helper()
	out, err := exec.Command(testenv.Tool(t, tool), args...).Output()
	if err != nil {
		t.Fatal(tool, err)
	}
	return out
}

func saved(t *testing.T, data []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(path, data, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func (p *party) keyPEM() []byte {
	raw, _ := x509.MarshalPKCS8PrivateKey(p.key)
	return pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: raw})
}

func wantSigns(t *testing.T, signer *Signer, root *party) {
	t.Helper()
	if v := Verify(certificateBy(t, signer, nil), trusting(t, root.Raw, toPEM(signer.chain...)), "", testNow); outcome(v) != "?revocation ?signer_revocation" {
		t.Error(v.Findings)
	}
}

func wantError(t *testing.T, err error, words string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), words) {
		t.Errorf("got %v, want an error that says %q", err, words)
	}
}

func password(p string) func() (string, error) { return func() (string, error) { return p, nil } }

func TestSignersFromFiles(t *testing.T) {
	t.Parallel()
	root, middle, entity := hierarchy(t)
	stranger := certified(t, "Outra pessoa", 3, middle, false, farOff)
	whole := slices.Concat(toPEM(stranger.Certificate, middle.Certificate, entity.Certificate), entity.keyPEM())
	bundle := saved(t, slices.Concat(entity.keyPEM(), toPEM(entity.Certificate, middle.Certificate)))
	p12 := run(t, "openssl", "pkcs12", "-export", "-in", bundle, "-passout", "pass:ação")
	for name, files := range map[string][2][]byte{
		"one PEM file":   {whole, nil},
		"key and .p7b":   {entity.keyPEM(), run(t, "openssl", "crl2pkcs7", "-nocrl", "-certfile", bundle, "-outform", "DER")},
		"PKCS#12":        {p12, nil},
		"legacy PKCS#12": {run(t, "openssl", "pkcs12", "-export", "-legacy", "-in", bundle, "-passout", "pass:ação"), nil},
	} {
		signer, err := LoadSigner(files[0], files[1], password("ação"))
		if err != nil || len(signer.chain) != 2 {
			t.Fatalf("%s: %v", name, err)
		}
		wantSigns(t, signer, root)
	}

	curve, _ := ecdsa.GenerateKey(elliptic.P256(), nil)
	_, err := NewSigner(curve, nil)
	wantError(t, err, "must be RSA")
	for words, file := range map[string][]byte{
		"password of the PKCS#12 file is wrong": p12,
		"neither PEM nor PKCS#12":               p12[:len(p12)/2],
		"no private key":                        toPEM(entity.Certificate),
		"not encrypted":                         run(t, "openssl", "pkcs8", "-topk8", "-in", bundle, "-passout", "pass:other"),
		"no certificate matches":                slices.Concat(entity.keyPEM(), toPEM(stranger.Certificate)),
		"not for signing":                       slices.Concat(root.keyPEM(), toPEM(root.Certificate)),
	} {
		_, err := LoadSigner(file, nil, password("other"))
		wantError(t, err, words)
	}
}

func TestSignsOnSoftHSM(t *testing.T) {
	root, middle, entity := hierarchy(t)
	const pin = "pin-73519"
	t.Setenv("SOFTHSM2_CONF", saved(t, []byte("directories.tokendir = "+t.TempDir()+"\nlog.level = ERROR\n")))
	run(t, "softhsm2-util", "--init-token", "--free", "--label", "eea", "--pin", pin, "--so-pin", "12345678")
	run(t, "softhsm2-util", "--import", saved(t, entity.keyPEM()), "--token", "eea", "--label", "a3", "--id", "01", "--pin", pin)

	// The wrapper records how the child was started, and then becomes it.
	record := filepath.Join(t.TempDir(), "started")
	wrapper := saved(t, fmt.Appendf(nil, "#!/bin/sh\n{ echo $$ \"$@\"; env; } >'%s'\nexec '%s'\n", record, testenv.Bin(t, "ficha-pkcs11")))
	if err := os.Chmod(wrapper, 0o700); err != nil {
		t.Fatal(err)
	}
	token, chain := Token{Program: wrapper, Module: "/usr/lib/softhsm/libsofthsm2.so", PIN: pin}, toPEM(entity.Certificate, middle.Certificate)
	signer, err := OpenToken(t.Context(), token, chain)
	if err != nil {
		t.Fatal(err)
	}
	defer signer.Close()
	wantSigns(t, signer, root)
	if started := string(testenv.Read(t, record)); strings.Contains(started, pin) || !strings.Contains(started, "PATH=") {
		t.Errorf("the child was started with: %s", started)
	}

	key := signer.key.(*tokenKey)
	key.pool.Close() // The next child must log in by itself.
	wantSigns(t, signer, root)

	key.pool.Close()
	for _, try := range []string{"changed meanwhile", pin} { // The second try must not reach the token.
		key.login.PIN = try
		_, _, err = key.call(t.Context(), tokenwire.Describe)
		wantError(t, err, "refused the PIN")
	}

	for words, change := range map[string]func(*Token){
		"refused the PIN":         func(t *Token) { t.PIN = "wrong" },
		`those present: ["eea"]`:  func(t *Token) { t.Label = "other" },
		`on the token: ["a3"]`:    func(t *Token) { t.KeyLabel = "other" },
		"cannot load the PKCS#11": func(t *Token) { t.Module = record },
	} {
		changed := token
		change(&changed)
		_, err := OpenToken(t.Context(), changed, chain)
		wantError(t, err, words)
	}
	_, err = OpenToken(t.Context(), token, nil)
	wantError(t, err, "--signer-chain")
}
