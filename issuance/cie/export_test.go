package cie

import (
	"crypto"
	"errors"
	"io"
	"testing"
)

// For the tests that use the real registry, which lie outside the package because storage imports it.
var (
	StudentWith, Trusting, Outcome = studentWith, trusting, outcome
	Run, Saved, WantError          = run, saved, wantError
	TestNow, TestDay               = testNow, testDay
)

// RealSigner returns a signer under a root, valid for some months, whose key fails while broken says so.
func RealSigner(t *testing.T, key, months int, broken *bool) (signer *Signer, root []byte) {
	top, middle, _ := hierarchy(t)
	signer = certified(t, entityName, key, middle, false, testNow.AddDate(0, months, 0)).signer(t, middle.Certificate)
	if broken != nil {
		signer.key = unreliableKey{signer.key, broken}
	}
	return signer, toPEM(top.Certificate)
}

type unreliableKey struct {
	crypto.Signer
	broken *bool
}

func (k unreliableKey) Sign(random io.Reader, digest []byte, opts crypto.SignerOpts) ([]byte, error) {
	if *k.broken {
		return nil, errors.New("unplugged")
	}
	return k.Signer.Sign(random, digest, opts)
}
