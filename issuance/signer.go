package issuance

import (
	"crypto"
	"crypto/ecdsa"
	"crypto/ed25519"
	"crypto/elliptic"
	"crypto/rsa"
	"crypto/x509"
	"encoding/base64"
	"encoding/pem"

	"github.com/go-jose/go-jose/v4"

	"ficha/internal/lang"
	"ficha/internal/loose"
)

const minRSABits = 2048

var algorithms = []jose.SignatureAlgorithm{jose.EdDSA, jose.ES256, jose.RS256}

// Signer signs manifests. Each signature carries the public key, so that a package can be checked on its own.
type Signer struct {
	jose   jose.Signer
	public crypto.PublicKey
}

// NewSigner takes an Ed25519, P-256 or RSA private key.
func NewSigner(key crypto.Signer) (*Signer, error) {
	var algorithm jose.SignatureAlgorithm
	switch k := key.(type) {
	case ed25519.PrivateKey:
		algorithm = jose.EdDSA
	case *ecdsa.PrivateKey:
		if k.Curve == elliptic.P256() {
			algorithm = jose.ES256
		}
	case *rsa.PrivateKey:
		if k.N.BitLen() >= minRSABits {
			algorithm = jose.RS256
		}
	}
	if algorithm == "" {
		return nil, errSigningKey
	}
	signer, err := jose.NewSigner(jose.SigningKey{Algorithm: algorithm, Key: key}, &jose.SignerOptions{EmbedJWK: true})
	return &Signer{signer, key.Public()}, err
}

var errSigningKey = lang.Errorf(
	"the signing key must be an unencrypted PEM private key: Ed25519, P-256, or RSA of 2048 bits or more (openssl genpkey -algorithm ed25519)",
	"a chave de assinatura deve ser uma chave privada PEM sem senha: Ed25519, P-256 ou RSA de 2048 bits ou mais (openssl genpkey -algorithm ed25519)")

// ParseSigner reads a private key in PEM.
func ParseSigner(data []byte) (*Signer, error) {
	for _, der := range pemBlocks(data) {
		key, err := x509.ParsePKCS8PrivateKey(der)
		if err != nil {
			key, err = x509.ParseECPrivateKey(der)
		}
		if err != nil {
			key, err = x509.ParsePKCS1PrivateKey(der)
		}
		if signer, ok := key.(crypto.Signer); ok && err == nil {
			return NewSigner(signer)
		}
	}
	return nil, errSigningKey
}

// ParsePublicKey reads a public key or a certificate, in PEM or DER.
func ParsePublicKey(data []byte) (crypto.PublicKey, error) {
	for _, der := range append(pemBlocks(data), data) {
		if key, err := x509.ParsePKIXPublicKey(der); err == nil {
			return key, nil
		}
		if certificate, err := x509.ParseCertificate(der); err == nil {
			return certificate.PublicKey, nil
		}
	}
	return nil, lang.Errorf("this is neither a public key nor a certificate; get the key with ficha keys public, or from /signing-key.pem",
		"isto não é uma chave pública nem um certificado; obtenha a chave com ficha keys public ou em /signing-key.pem")
}

func pemBlocks(data []byte) (blocks [][]byte) {
	text, _ := loose.Text(data) // What is not text has no blocks.
	for block, rest := pem.Decode([]byte(text)); block != nil; block, rest = pem.Decode(rest) {
		blocks = append(blocks, block.Bytes)
	}
	return blocks
}

// PublicPEM returns the key that checks this signer's packages.
func (s *Signer) PublicPEM() []byte {
	der, _ := x509.MarshalPKIXPublicKey(s.public) // NewSigner admits only kinds that can be.
	return pem.EncodeToMemory(&pem.Block{Type: "PUBLIC KEY", Bytes: der})
}

func (s *Signer) sign(manifest []byte) ([]byte, error) {
	signed, err := s.jose.Sign(manifest)
	if err != nil {
		return nil, err
	}
	compact, err := signed.CompactSerialize()
	return []byte(compact), err
}

// thumbprint names a key as RFC 7638 does.
func thumbprint(key crypto.PublicKey) string {
	sum, _ := (&jose.JSONWebKey{Key: key}).Thumbprint(crypto.SHA256) // A key of an unknown kind has no name.
	return base64.RawURLEncoding.EncodeToString(sum)
}
