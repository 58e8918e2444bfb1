package cie

import (
	"bytes"
	"crypto"
	"crypto/rsa"
	"crypto/x509"
	"errors"
	"slices"
	"strings"

	"software.sslmate.com/src/go-pkcs12"

	"ficha/internal/lang"
	"ficha/issuance/cie/internal/acert"
)

// minKeyBits is DOC-ICP-01.01's. Its only curves are Brainpool's, which Go lacks, so keys are RSA.
const minKeyBits = 2048

// Signer is the issuing entity's key with its certificates.
type Signer struct {
	key crypto.Signer
	// chain begins with the key's own certificate.
	chain []*x509.Certificate
	close func()
}

// NewSigner pairs a key with its certificate, which may stand anywhere among those of its chain.
func NewSigner(key crypto.Signer, certificates []*x509.Certificate) (*Signer, error) {
	public, isRSA := key.Public().(*rsa.PublicKey)
	if !isRSA || public.N.BitLen() < minKeyBits {
		return nil, lang.Errorf("the signing key must be RSA, of %d bits or more", "a chave de assinatura deve ser RSA, de %d bits ou mais", minKeyBits)
	}
	var own *x509.Certificate
	for _, c := range certificates {
		if public.Equal(c.PublicKey) && (own == nil || c.NotAfter.After(own.NotAfter)) {
			own = c
		}
	}
	if own == nil {
		return nil, lang.Errorf("no certificate matches the signing key; give it with --signer-chain",
			"nenhum certificado corresponde à chave de assinatura; informe-o em --signer-chain")
	}
	if !maySign(own) {
		return nil, lang.Errorf("the certificate of %s is not for signing; choose a signature certificate",
			"o certificado de %s não serve para assinar; escolha um certificado de assinatura", own.Subject.CommonName)
	}
	return &Signer{key: key, chain: chainOf(own, certificates)}, nil
}

func maySign(c *x509.Certificate) bool {
	return c.KeyUsage == 0 || c.KeyUsage&(x509.KeyUsageDigitalSignature|x509.KeyUsageContentCommitment) != 0
}

// chainOf leaves out certificates that are not above own: a token may hold other people's, and the chain is published.
func chainOf(own *x509.Certificate, others []*x509.Certificate) []*x509.Certificate {
	chain := []*x509.Certificate{own}
	for i := 0; i < len(chain); i++ {
		for _, c := range others {
			if c.IsCA && bytes.Equal(c.RawSubject, chain[i].RawIssuer) && !slices.ContainsFunc(chain, c.Equal) {
				chain = append(chain, c)
			}
		}
	}
	return chain
}

// LoadSigner reads a key and its certificates from a PKCS#12 or PEM file. chain may hold more certificates.
// password is called only if the file needs one.
func LoadSigner(file, chain []byte, password func() (string, error)) (*Signer, error) {
	certificates, err := certificatesIn(chain)
	if err != nil {
		return nil, err
	}
	read := readPEMSigner
	if blocks := blocksIn(file); blocks[0].Type == "" {
		read = func([]byte) (any, []*x509.Certificate, error) { return readPKCS12(blocks[0].Bytes, password) }
	}
	key, own, err := read(file)
	if err != nil {
		return nil, err
	}
	signing, ok := key.(crypto.Signer)
	if !ok {
		return nil, errNoKey
	}
	return NewSigner(signing, append(own, certificates...))
}

var errNoKey = lang.Errorf("the signer's file holds no private key that can be read; give a PKCS#12 file, or PEM with a key that is not encrypted",
	"o arquivo do signatário não tem uma chave privada legível; informe um PKCS#12, ou PEM com a chave sem cifra")

func readPEMSigner(file []byte) (key any, certificates []*x509.Certificate, err error) {
	for _, block := range blocksIn(file) {
		switch block.Type {
		case "PRIVATE KEY":
			key, err = x509.ParsePKCS8PrivateKey(block.Bytes)
		case "RSA PRIVATE KEY":
			key, err = x509.ParsePKCS1PrivateKey(block.Bytes)
		case "EC PRIVATE KEY":
			key, err = x509.ParseECPrivateKey(block.Bytes)
		}
		if err != nil {
			return nil, nil, errNoKey
		}
	}
	certificates, err = certificatesIn(file)
	return key, certificates, err
}

func readPKCS12(file []byte, password func() (string, error)) (any, []*x509.Certificate, error) {
	key, own, others, err := pkcs12.DecodeChain(file, "")
	if errors.Is(err, pkcs12.ErrIncorrectPassword) {
		var secret string
		if secret, err = password(); err != nil {
			return nil, nil, err
		}
		key, own, others, err = pkcs12.DecodeChain(file, secret)
	}
	switch {
	case errors.Is(err, pkcs12.ErrIncorrectPassword):
		return nil, nil, lang.Errorf("the password of the PKCS#12 file is wrong; correct it", "a senha do arquivo PKCS#12 está errada; corrija-a")
	case err != nil:
		return nil, nil, lang.Errorf("the signer's file is neither PEM nor PKCS#12 that can be read (%v); export it again",
			"o arquivo do signatário não é PEM nem PKCS#12 legível (%v); exporte-o de novo", err)
	}
	return key, append(others, own), nil
}

// Close lets go of a token.
func (s *Signer) Close() {
	if s != nil && s.close != nil {
		s.close()
	}
}

func (s *Signer) certificate() *x509.Certificate { return s.chain[0] }

func (s *Signer) keyID() []byte { return acert.KeyID(s.certificate().RawSubjectPublicKeyInfo) }

// entity returns the signer's name without the CNPJ that ICP-Brasil appends to it.
func (s *Signer) entity() string {
	name, _, _ := strings.Cut(s.certificate().Subject.CommonName, ":")
	return name
}
