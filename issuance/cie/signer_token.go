package cie

import (
	"context"
	"crypto"
	"crypto/rsa"
	"crypto/x509"
	"errors"
	"io"
	"math/big"
	"os"
	"slices"
	"sync"

	"ficha/internal/child"
	"ficha/internal/lang"
	"ficha/internal/tokenwire"
)

// Token names a key on a PKCS#11 token, such as an A3 card or an A4 module.
type Token struct {
	// Program is ficha-pkcs11, which loads Module. The default lies beside this executable.
	Program, Module string
	// Label and KeyLabel may be empty if there is only one token, or one key.
	Label, KeyLabel string
	PIN             string
	// Variables names more environment variables that the module needs.
	Variables []string
}

// moduleVariables locate the settings of well-known modules. A child inherits no others.
var moduleVariables = []string{"SOFTHSM2_CONF", "OPENSC_CONF", "ChrystokiConfigurationPath", "PCSCLITE_CSOCK_NAME"}

// sha256Prefix begins a DigestInfo (RFC 8017, 9.2), which CKM_RSA_PKCS leaves to the caller.
var sha256Prefix = []byte{0x30, 0x31, 0x30, 0x0d, 0x06, 0x09, 0x60, 0x86, 0x48, 0x01, 0x65, 0x03, 0x04, 0x02, 0x01, 0x05, 0x00, 0x04, 0x20}

// OpenToken logs in to a token. The key's certificates come from the token, and from chain.
func OpenToken(ctx context.Context, t Token, chain []byte) (_ *Signer, err error) {
	certificates, err := certificatesIn(chain)
	if err != nil {
		return nil, err
	}
	if t.Program == "" {
		t.Program = child.Beside("ficha-pkcs11")
	}
	key := &tokenKey{pool: child.NewPool(t.Program, 1), login: tokenwire.Login{
		Module: t.Module, Token: t.Label, Key: t.KeyLabel, PIN: t.PIN, Environment: map[string]string{},
	}}
	for _, name := range slices.Concat(moduleVariables, t.Variables) {
		if value, set := os.LookupEnv(name); set {
			key.login.Environment[name] = value
		}
	}
	defer func() {
		if err != nil {
			key.pool.Close()
		}
	}()
	reply, stored, err := key.call(ctx, tokenwire.Describe)
	if err != nil {
		return nil, err
	}
	key.public = &rsa.PublicKey{N: new(big.Int).SetBytes(reply.Modulus), E: int(new(big.Int).SetBytes(reply.Exponent).Int64())}
	for _, raw := range stored {
		if c, unreadable := x509.ParseCertificate(raw); unreadable == nil { // One that we cannot read belongs to another key.
			certificates = append(certificates, c)
		}
	}
	signer, err := NewSigner(key, certificates)
	if err != nil {
		return nil, err
	}
	signer.close = key.pool.Close
	return signer, nil
}

// tokenKey is a crypto.Signer in another process.
type tokenKey struct {
	pool   *child.Pool
	login  tokenwire.Login
	public *rsa.PublicKey
	// badPIN stops all later calls, because a few wrong tries lock a token for good.
	badPIN error
	turn   sync.Mutex
}

func (k *tokenKey) Public() crypto.PublicKey { return k.public }

func (k *tokenKey) Sign(_ io.Reader, digest []byte, opts crypto.SignerOpts) ([]byte, error) {
	if _, pss := opts.(*rsa.PSSOptions); pss || opts.HashFunc() != crypto.SHA256 {
		return nil, errors.New("a token signs only SHA-256 with PKCS #1 v1.5")
	}
	reply, _, err := k.call(context.Background(), tokenwire.Sign, slices.Concat(sha256Prefix, digest))
	return reply.Signature, err
}

func (k *tokenKey) call(ctx context.Context, op string, parts ...[]byte) (reply tokenwire.Reply, _ [][]byte, err error) {
	k.turn.Lock()
	defer k.turn.Unlock()
	if k.badPIN != nil {
		return reply, nil, k.badPIN
	}
	if parts, err = k.pool.Call(ctx, op, k.login, parts, &reply); err != nil || reply.Refusal == nil {
		return reply, parts, err
	}
	err = lang.Errorf("%s", "%s", *reply.Refusal)
	if reply.BadPIN {
		k.badPIN = err
	}
	return reply, nil, err
}
