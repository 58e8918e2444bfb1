package cie

import (
	"bytes"
	"crypto/x509"
	"slices"
	"time"

	"ficha/internal/lang"
	"ficha/issuance/cie/internal/acert"
)

// Trust is what a verifier knows offline. The zero value trusts nobody.
type Trust struct {
	trusted, untrusted []*x509.Certificate
	lists              []*x509.RevocationList
}

// AddTrusted trusts the roots, issuers' certificates and issuers' public keys in a PEM, DER or .p7b file.
func (t *Trust) AddTrusted(file []byte) error {
	found, err := certificatesIn(file)
	if err != nil {
		return err
	}
	for _, block := range blocksIn(file) {
		if block.Type == "PUBLIC KEY" {
			key, err := x509.ParsePKIXPublicKey(block.Bytes)
			if err != nil {
				return lang.Errorf("a public key cannot be read (%v); export it again", "uma chave pública não pôde ser lida (%v); exporte-a de novo", err)
			}
			found = append(found, &x509.Certificate{PublicKey: key, RawSubjectPublicKeyInfo: block.Bytes})
		}
	}
	if found == nil {
		return errNoCertificates
	}
	t.trusted = append(t.trusted, found...)
	return nil
}

// isBareKey tells a registered key, which has no name and no period, from a certificate.
func isBareKey(c *x509.Certificate) bool { return c.Raw == nil }

var errNoCertificates = lang.Errorf("it holds no certificate; give one as PEM, DER or .p7b", "não contém certificado; informe um em PEM, DER ou .p7b")

// AddChain offers certificates that may lead to a trusted one, such as an issuer's chain.p7b.
func (t *Trust) AddChain(file []byte) error {
	found, err := certificatesIn(file)
	if err == nil && found == nil {
		return errNoCertificates
	}
	t.untrusted = append(t.untrusted, found...)
	return err
}

// AddList offers an LCAR, or the CRL of an authority in the signer's chain. Its signature is checked when it is used.
func (t *Trust) AddList(file []byte) error {
	for _, block := range blocksIn(file) {
		list, err := x509.ParseRevocationList(block.Bytes)
		if err != nil {
			return lang.Errorf("it is not a revocation list (%v); download it again", "não é uma lista de revogação (%v); baixe-a de novo", err)
		}
		t.lists = append(t.lists, list)
	}
	return nil
}

func (t *Trust) all() []*x509.Certificate { return slices.Concat(t.trusted, t.untrusted) }

// signersOf returns the known certificates whose key signed c, and whether any has the key that c names.
func (t *Trust) signersOf(c *acert.Certificate) (signers []*x509.Certificate, keyKnown bool) {
	id := c.AuthorityKeyID()
	for _, known := range t.all() {
		sameName := bytes.Equal(known.RawSubject, c.Issuer)
		sameKey := id == nil && sameName ||
			id != nil && (bytes.Equal(id, known.SubjectKeyId) || bytes.Equal(id, acert.KeyID(known.RawSubjectPublicKeyInfo)))
		if (sameName || sameKey || isBareKey(known)) && c.SignedBy(known.PublicKey) {
			signers = append(signers, known)
		}
		keyKnown = keyKnown || sameKey
	}
	return signers, keyKnown
}

// pathOf returns the certificates from a signer up to a trusted one.
func (t *Trust) pathOf(signer *x509.Certificate, at time.Time) ([]*x509.Certificate, error) {
	if isBareKey(signer) {
		return []*x509.Certificate{signer}, nil
	}
	if !maySign(signer) {
		return nil, lang.Errorf("its certificate is not for signing", "o certificado dele não serve para assinar")
	}
	paths, err := signer.Verify(x509.VerifyOptions{
		Roots: poolOf(t.trusted), Intermediates: poolOf(t.untrusted), CurrentTime: at, KeyUsages: []x509.ExtKeyUsage{x509.ExtKeyUsageAny},
	})
	switch cause := err.(type) { //nolint:errorlint // Verify returns them bare.
	case nil:
		return paths[0], nil
	case x509.UnknownAuthorityError:
		return nil, lang.Errorf("its chain leads to no trusted certificate", "a cadeia dele não leva a nenhum certificado confiável")
	case x509.CertificateInvalidError:
		if cause.Reason == x509.Expired {
			return nil, lang.Errorf("the certificate of %s is valid only from %s to %s", "o certificado de %s só vale de %s a %s",
				cause.Cert.Subject.CommonName, day(cause.Cert.NotBefore), day(cause.Cert.NotAfter))
		}
	}
	return nil, err
}

// poolOf is never nil, which would stand for the system's roots.
func poolOf(certificates []*x509.Certificate) *x509.CertPool {
	pool := x509.NewCertPool()
	for _, c := range certificates {
		if !isBareKey(c) {
			pool.AddCert(c)
		}
	}
	return pool
}
