package acert

import (
	"crypto"
	"crypto/rand"
	"crypto/rsa"
	"crypto/sha256"
	"errors"

	"golang.org/x/crypto/cryptobyte"
	der "golang.org/x/crypto/cryptobyte/asn1"
)

type builder = cryptobyte.Builder

// Sign returns the DER of a certificate signed with SHA-256 and an RSA key.
func Sign(info Info, key crypto.Signer) ([]byte, error) {
	public, isRSA := key.Public().(*rsa.PublicKey)
	if !isRSA {
		return nil, errors.New("the signing key is not an RSA key")
	}
	var body builder
	body.AddASN1(der.SEQUENCE, info.write)
	signed, err := body.Bytes()
	if err != nil {
		return nil, err
	}
	digest := sha256.Sum256(signed)
	signature, err := key.Sign(rand.Reader, digest[:], crypto.SHA256)
	if err != nil {
		return nil, err
	}
	// A token may have been swapped, and a faulty RSA signature gives the key away.
	if rsa.VerifyPKCS1v15(public, crypto.SHA256, digest[:], signature) != nil {
		return nil, errors.New("the signature that the key made does not match its certificate")
	}
	var whole builder
	whole.AddASN1(der.SEQUENCE, func(b *builder) {
		b.AddBytes(signed)
		writeAlgorithm(b)
		b.AddASN1BitString(signature)
	})
	return whole.Bytes()
}

func (i Info) write(b *builder) {
	b.AddASN1Int64(version2)
	b.AddBytes(nest(i.Holder, der.SEQUENCE, tagEntityName, tagDirectoryName))
	b.AddBytes(nest(i.Issuer, tagV2Form, der.SEQUENCE, tagDirectoryName))
	writeAlgorithm(b)
	b.AddASN1BigInt(i.Serial)
	b.AddASN1(der.SEQUENCE, func(b *builder) {
		b.AddASN1GeneralizedTime(i.NotBefore.UTC())
		b.AddASN1GeneralizedTime(i.NotAfter.UTC())
	})
	b.AddASN1(der.SEQUENCE, func(b *builder) {
		for _, a := range i.Attributes {
			b.AddASN1(der.SEQUENCE, a.write)
		}
	})
	if len(i.Extensions) > 0 {
		b.MarshalASN1(i.Extensions)
	}
}

func (a Attribute) write(b *builder) {
	b.AddASN1ObjectIdentifier(a.Type)
	b.AddASN1(der.SET, func(b *builder) {
		for _, v := range a.Values {
			b.AddBytes(nest(v.Content, v.Tag))
		}
	})
}

func writeAlgorithm(b *builder) {
	b.AddASN1(der.SEQUENCE, func(b *builder) {
		b.AddASN1ObjectIdentifier(oidSHA256WithRSA)
		b.AddASN1NULL()
	})
}

// nest wraps content in elements, the outermost first.
func nest(content []byte, tags ...der.Tag) []byte {
	if len(tags) == 0 {
		return content
	}
	var b builder
	b.AddASN1(tags[0], func(b *builder) { b.AddBytes(nest(content, tags[1:]...)) })
	return b.BytesOrPanic() // Only a tag above 30 fails, and ours are constants.
}
