package cie

import (
	"crypto/rand"
	"crypto/rsa"
	"crypto/x509"
	"crypto/x509/pkix"
	"math/big"
	"sync"
	"testing"
	"time"

	"ficha/issuance/cie/internal/acert"
)

var testNow = time.Date(2026, 5, 4, 15, 0, 0, 0, time.UTC)

var testKeys = sync.OnceValue(func() (keys [5]*rsa.PrivateKey) {
	for i := range keys {
		keys[i], _ = rsa.GenerateKey(nil, minKeyBits)
	}
	return keys
})

// party is a key and its certificate.
type party struct {
	key *rsa.PrivateKey
	*x509.Certificate
}

// certified makes a certificate that is self-signed if by is nil. Like an ICP-Brasil end entity's, one that is no CA's may not sign lists.
func certified(t testing.TB, name string, key int, by *party, isCA bool, until time.Time) *party {
	t.Helper()
	p := &party{testKeys()[key], &x509.Certificate{
		Subject:   pkix.Name{Country: []string{"BR"}, Organization: []string{"Exemplo"}, CommonName: name},
		NotBefore: testNow.AddDate(-1, 0, 0), NotAfter: until, BasicConstraintsValid: true, IsCA: isCA, KeyUsage: x509.KeyUsageDigitalSignature,
	}}
	if isCA {
		p.KeyUsage = x509.KeyUsageCertSign | x509.KeyUsageCRLSign
	}
	if by == nil {
		by = p
	}
	raw, err := x509.CreateCertificate(rand.Reader, p.Certificate, by.Certificate, p.key.Public(), by.key)
	if err == nil {
		p.Certificate, err = x509.ParseCertificate(raw)
	}
	if err != nil {
		t.Fatal(err)
	}
	return p
}

const entityName = "UNIAO DE EXEMPLO:00000000000191"

var farOff = testNow.AddDate(5, 0, 0)

func hierarchy(t testing.TB) (root, middle, entity *party) {
	root = certified(t, "Raiz", 0, nil, true, farOff)
	middle = certified(t, "AC", 1, root, true, farOff)
	return root, middle, certified(t, entityName, 2, middle, false, farOff)
}

func (p *party) signer(t testing.TB, chain ...*x509.Certificate) *Signer {
	t.Helper()
	signer, err := NewSigner(p.key, append(chain, p.Certificate))
	if err != nil {
		t.Fatal(err)
	}
	return signer
}

// certificateBy signs the sample student's certificate, with serial 7, after change has had its way with it.
func certificateBy(t testing.TB, signer *Signer, change func(*acert.Info)) []byte {
	t.Helper()
	student, _ := CheckStudent([]byte(sampleStudent), testDay)
	card := &Card{Serial: 7, IssuedAt: testNow, ExpiresAt: expiryOf(testNow), Entity: signer.entity(), Student: *student}
	info, err := Entity{PublicURL: "https://cie.example.org"}.certify(card, signer)
	if err != nil {
		t.Fatal(err)
	}
	if change != nil {
		change(&info)
	}
	data, err := acert.Sign(info, signer.key)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// list revokes one serial, and is current for a month.
func (p *party) list(t testing.TB, serial *big.Int, extensions ...pkix.Extension) []byte {
	t.Helper()
	issuer := *p.Certificate
	issuer.KeyUsage, issuer.SubjectKeyId = x509.KeyUsageCRLSign, []byte{1}
	data, err := x509.CreateRevocationList(rand.Reader, &x509.RevocationList{
		Number: big.NewInt(1), ThisUpdate: testNow, NextUpdate: testNow.AddDate(0, 1, 0), ExtraExtensions: extensions,
		RevokedCertificateEntries: []x509.RevocationListEntry{{SerialNumber: serial, RevocationTime: testNow}},
	}, &issuer, p.key)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func trusting(t testing.TB, trusted, chain []byte, lists ...[]byte) *Trust {
	t.Helper()
	var trust Trust
	err := trust.AddTrusted(trusted)
	if err == nil && chain != nil {
		err = trust.AddChain(chain)
	}
	for i := 0; err == nil && i < len(lists); i++ {
		err = trust.AddList(lists[i])
	}
	if err != nil {
		t.Fatal(err)
	}
	return &trust
}
