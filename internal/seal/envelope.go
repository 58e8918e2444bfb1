// Package seal encrypts what is stored: data under its owner's key, and those keys under a master key.
package seal

import (
	"bytes"
	"crypto/aes"
	"crypto/cipher"
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
)

// An envelope is the magic, a version byte, a 12-byte nonce, and AES-256-GCM ciphertext with its tag.
// The header and a label are authenticated, so that an envelope opens only in the place it was made for.
const (
	magic   = "FCH"
	version = 1
)

// ErrCorrupt means that an envelope was changed, cut short, moved, or made with another key.
var ErrCorrupt = errors.New("stored data is corrupt; restore it from a backup")

// Key is an AES-256 key.
type Key [32]byte

// NewKey returns a random key.
func NewKey() (k Key) {
	_, _ = rand.Read(k[:]) // It never fails.
	return k
}

func (k Key) aead() cipher.AEAD {
	block, _ := aes.NewCipher(k[:]) // Both fail only for other key and block sizes.
	aead, _ := cipher.NewGCMWithRandomNonce(block)
	return aead
}

// Seal encrypts data for the place that label names.
func (k Key) Seal(label string, data []byte) []byte {
	header := magic + string(rune(version))
	return k.aead().Seal([]byte(header), nil, data, []byte(header+label))
}

// Open decrypts an envelope.
func (k Key) Open(label string, envelope []byte) ([]byte, error) {
	const headerSize = len(magic) + 1
	if len(envelope) < headerSize || !bytes.HasPrefix(envelope, []byte(magic)) {
		return nil, ErrCorrupt
	}
	if v := envelope[len(magic)]; v != version {
		return nil, fmt.Errorf("envelope version %d is of a newer release, or %w", v, ErrCorrupt)
	}
	data, err := k.aead().Open(nil, nil, envelope[headerSize:], []byte(string(envelope[:headerSize])+label))
	if err != nil {
		return nil, ErrCorrupt
	}
	return data, nil
}

// MAC returns the HMAC-SHA256 of fields, each after its length so that no two lists give the same input.
func (k Key) MAC(fields ...string) []byte {
	mac := hmac.New(sha256.New, k[:])
	for _, field := range fields {
		mac.Write(binary.BigEndian.AppendUint64(nil, uint64(len(field))))
		mac.Write([]byte(field))
	}
	return mac.Sum(nil)
}
