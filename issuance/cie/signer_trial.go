package cie

import (
	"crypto/rand"
	"crypto/rsa"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"fmt"
	"slices"
	"time"

	"ficha/issuance/cie/internal/acert"
)

const (
	testOrganization   = "TESTE SEM VALOR LEGAL"
	testEntity         = "EEA DE TESTE"
	testAuthorityYears = 30
)

func isTestAuthority(name pkix.Name) bool {
	return slices.Contains(name.Organization, testOrganization)
}

// newTestAuthority makes a key and a self-signed certificate, as PEM. RFC 5755, 4.5, bars a CA from signing attributes, so it is none.
func newTestAuthority(now time.Time) ([]byte, error) {
	key, err := rsa.GenerateKey(rand.Reader, minKeyBits)
	if err != nil {
		return nil, err
	}
	public, err := x509.MarshalPKIXPublicKey(key.Public())
	if err != nil {
		return nil, err
	}
	id := acert.KeyID(public)
	template := &x509.Certificate{
		// Every registry counts from 1, so only a name of its own keeps the pair of issuer and serial unique.
		Subject: pkix.Name{
			Country: []string{"BR"}, Organization: []string{testOrganization}, CommonName: fmt.Sprintf("%s:%X", testEntity, id[:4]),
		},
		NotBefore: now.AddDate(0, 0, -1), NotAfter: now.AddDate(testAuthorityYears, 0, 0),
		KeyUsage:     x509.KeyUsageDigitalSignature | x509.KeyUsageContentCommitment | x509.KeyUsageCRLSign,
		SubjectKeyId: id, BasicConstraintsValid: true,
	}
	certificate, err := x509.CreateCertificate(rand.Reader, template, template, key.Public(), key)
	if err != nil {
		return nil, err
	}
	private := pem.EncodeToMemory(&pem.Block{Type: "RSA PRIVATE KEY", Bytes: x509.MarshalPKCS1PrivateKey(key)})
	return append(private, toPEM(&x509.Certificate{Raw: certificate})...), nil
}
