package seal

import (
	"encoding/base64"
	"encoding/hex"
	"errors"
	"io/fs"
	"os"
	"strings"
	"sync"

	"ficha/internal/durable"
	"ficha/internal/lang"
	"ficha/internal/loose"
)

// Ring holds the master keys, oldest first: one a line in a file, or separated by commas in a variable.
type Ring struct {
	path string
	mu   sync.Mutex
	keys []Key
}

// ID names a master key without revealing it.
func (k Key) ID() string { return hex.EncodeToString(k.MAC("key id")[:6]) }

// Text is the key as a ring holds it.
func (k Key) Text() string { return base64.StdEncoding.EncodeToString(k[:]) }

// ParseRing reads keys in base64 or hexadecimal.
func ParseRing(text string) (*Ring, error) {
	ring := &Ring{}
	for _, word := range strings.Fields(strings.ReplaceAll(text, ",", " ")) {
		raw, err := hex.DecodeString(word)
		if err != nil {
			raw, err = base64.StdEncoding.DecodeString(word)
		}
		if err != nil || len(raw) != len(Key{}) {
			ring.keys = nil
			break
		}
		ring.keys = append(ring.keys, Key(raw))
	}
	if len(ring.keys) == 0 {
		return nil, lang.Errorf("a master key is 32 bytes in base64 or hexadecimal; make one with: ficha keys generate",
			"uma chave mestra tem 32 bytes em base64 ou hexadecimal; gere uma com: ficha keys generate")
	}
	return ring, nil
}

// LoadRing reads a key file.
func LoadRing(path string) (*Ring, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	text, _ := loose.Text(data) // What is not text holds no key, as ParseRing says.
	ring, err := ParseRing(text)
	if err != nil {
		return nil, lang.Errorf("%s: %v", "%s: %v", path, err)
	}
	ring.path = path
	return ring, nil
}

// CreateRing makes a key file unless another process just has, and reads it.
func CreateRing(path string) (*Ring, error) {
	if err := durable.Create(path, lines([]Key{NewKey()})); err != nil && !errors.Is(err, fs.ErrExist) {
		return nil, err
	}
	return LoadRing(path)
}

// Newest returns the last key.
func (r *Ring) Newest() Key {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.keys[len(r.keys)-1]
}

// Find returns the key with an ID. It reads the file again for one that it lacks, so that rotation needs no restart.
func (r *Ring) Find(id string) (Key, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	for range 2 {
		for _, key := range r.keys {
			if key.ID() == id {
				return key, nil
			}
		}
		if fresh, err := LoadRing(r.path); err == nil {
			r.keys = fresh.keys
		}
	}
	return Key{}, Lacking(id)
}

// Lacking is the error for a database whose master key we do not have.
func Lacking(id string) error {
	return lang.Errorf(
		"the database was encrypted with master key %s, which this process lacks; give it in FICHA_MASTER_KEY or FICHA_MASTER_KEY_FILE (the first node keeps it as master.key in its data folder)",
		"o banco foi cifrado com a chave mestra %s, que este processo não tem; informe-a em FICHA_MASTER_KEY ou FICHA_MASTER_KEY_FILE (o primeiro nó a guarda como master.key na pasta de dados)", id)
}

// Grow adds a new key to the ring's file.
func (r *Ring) Grow() error {
	r.mu.Lock()
	defer r.mu.Unlock()
	fresh, err := LoadRing(r.path)
	if err != nil {
		return err
	}
	keys := append(fresh.keys, NewKey())
	if err := durable.Replace(r.path, lines(keys)); err != nil {
		return err
	}
	r.keys = keys
	return nil
}

// Text returns the ring as its file holds it.
func (r *Ring) Text() []byte {
	r.mu.Lock()
	defer r.mu.Unlock()
	return lines(r.keys)
}

func lines(keys []Key) (text []byte) {
	for _, key := range keys {
		text = append(text, key.Text()+"\n"...)
	}
	return text
}

// Path returns the ring's file, or "" if it came from a variable.
func (r *Ring) Path() string { return r.path }
