package acert

import (
	"bytes"
	"crypto"
	"crypto/rsa"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/asn1"
	"io"
	"math/big"
	"math/rand/v2"
	"reflect"
	"strings"
	"sync"
	"testing"
	"time"

	der "golang.org/x/crypto/cryptobyte/asn1"
)

var testKey = sync.OnceValue(func() *rsa.PrivateKey {
	key, err := rsa.GenerateKey(nil, 1024)
	if err != nil {
		panic(err)
	}
	return key
})

func randomInfo(r *rand.Rand) Info {
	text := func() string { return strings.Repeat(string(rune('A'+r.IntN(26))), 1+r.IntN(150)) }
	name := func() []byte {
		raw, _ := asn1.Marshal(pkix.Name{CommonName: text()}.ToRDNSequence())
		return raw
	}
	info := Info{
		Holder: name(), Issuer: name(), Serial: new(big.Int).Lsh(big.NewInt(r.Int64()), r.UintN(96)),
		NotBefore: time.Unix(r.Int64N(1<<32), 0).UTC(), NotAfter: time.Unix(r.Int64N(1<<32), 0).UTC(),
	}
	for i := range 1 + r.IntN(3) {
		info.Attributes = append(info.Attributes, Attribute{asn1.ObjectIdentifier{2, 16, 76, i}, []Value{{der.OCTET_STRING, []byte(text())}}})
	}
	if all := []pkix.Extension{AuthorityKeyID([]byte(text())), ChainAt(text()), ListAt(text()), NoRevocation()}; r.IntN(5) > 0 {
		info.Extensions = all[:1+r.IntN(len(all))]
		info.Extensions[0].Critical = r.IntN(2) == 0
	}
	return info
}

func mustSign(t testing.TB, info Info) []byte {
	t.Helper()
	data, err := Sign(info, testKey())
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestReadsBackWhatItSigns(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		info := randomInfo(r)
		c, err := Parse(mustSign(t, info))
		if err != nil {
			t.Fatal(err)
		}
		if !reflect.DeepEqual(c.Info, info) || !c.SignedBy(testKey().Public()) {
			t.Fatalf("wrote %+v, read %+v", info, c.Info)
		}
	}
}

func TestNoCutOrChangedCertificateVerifies(t *testing.T) {
	t.Parallel()
	data := mustSign(t, randomInfo(rand.New(rand.NewPCG(2, 2))))
	if _, err := Parse(append(bytes.Clone(data), 0)); err == nil {
		t.Error("parsed with a byte added")
	}
	for i := range data {
		if _, err := Parse(data[:i]); err == nil {
			t.Errorf("parsed the first %d bytes", i)
		}
		for bit := range 8 {
			changed := bytes.Clone(data)
			changed[i] ^= 1 << bit
			if c, err := Parse(changed); err == nil && c.SignedBy(testKey().Public()) {
				t.Errorf("verified with bit %d of byte %d changed", bit, i)
			}
		}
	}
}

func TestRefusesARepeatedAttribute(t *testing.T) {
	info := randomInfo(rand.New(rand.NewPCG(3, 3)))
	info.Attributes = append(info.Attributes, info.Attributes[0])
	if _, err := Parse(mustSign(t, info)); err == nil || !strings.Contains(err.Error(), "attributes") {
		t.Errorf("got %v", err)
	}
}

type faultyKey struct{ *rsa.PrivateKey }

func (faultyKey) Sign(io.Reader, []byte, crypto.SignerOpts) ([]byte, error) {
	return make([]byte, 128), nil
}

func TestAWrongSignatureIsNeverReleased(t *testing.T) {
	if _, err := Sign(randomInfo(rand.New(rand.NewPCG(4, 4))), faultyKey{testKey()}); err == nil {
		t.Error("released it")
	}
}

// The two kinds of certificate share these extensions, so crypto/x509 is an independent reader of ours.
func TestExtensionsReadAsInAPublicKeyCertificate(t *testing.T) {
	info := Info{Extensions: []pkix.Extension{AuthorityKeyID([]byte("id")), ChainAt("https://a.example/c"), ListAt("https://a.example/l")}}
	template := &x509.Certificate{ExtraExtensions: info.Extensions}
	raw, err := x509.CreateCertificate(rand.NewChaCha8([32]byte{}), template, template, testKey().Public(), testKey())
	if err != nil {
		t.Fatal(err)
	}
	c, err := x509.ParseCertificate(raw)
	if err != nil {
		t.Fatal(err)
	}
	want := []string{"id", "https://a.example/c", "https://a.example/l"}
	theirs := []string{string(c.AuthorityKeyId), c.IssuingCertificateURL[0], c.CRLDistributionPoints[0]}
	if ours := []string{string(info.AuthorityKeyID()), info.ChainURL(), info.ListURL()}; !reflect.DeepEqual(ours, want) || !reflect.DeepEqual(theirs, want) {
		t.Errorf("we read %q, and crypto/x509 %q", ours, theirs)
	}
	if inside, ok := Unbundle(Bundle([]*x509.Certificate{c, c})); !ok || !bytes.Equal(inside, raw) {
		t.Error("a bundle did not give its certificate back, once")
	}
}

func TestControlsLimitAttributes(t *testing.T) {
	info := Info{Attributes: []Attribute{{Type: asn1.ObjectIdentifier{2, 5}}}}
	for value, want := range map[string]bool{
		"\x30\x00": true,
		"\x30\x08\xa0\x03\x06\x01\x55\x01\x01\x00": true,  // only 2.5
		"\x30\x08\xa0\x03\x06\x01\x56\x01\x01\x00": false, // only 2.6
		"\x30\x05\xa1\x03\x06\x01\x55":             false, // not 2.5
		"\x30\x03\x02\x01\x00":                     false, // no authority in between
		"\x30":                                     false,
	} {
		path := []*x509.Certificate{{}, {}, {Extensions: []pkix.Extension{{Id: OIDControls, Value: []byte(value)}}}}
		if info.AllowedBy(path) != want {
			t.Errorf("% x: want %v", value, want)
		}
	}
}
